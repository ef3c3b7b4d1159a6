import { dryRun, path, positive, ref } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";
import { file } from "./lib/releases/changelog/inputs.ts";

export default await defineScript(import.meta, {
  description: "Merge the base into pull requests that conflict only in the changelog and the wiki pointer.",
  token: "Lists the pull requests and pushes to their branches.",
  inputs: {
    pr: positive("Only this pull request. By default the event's, if it has one."),
    "base-branch": ref("Only pull requests into this branch. On a push, by default those into or from the pushed one."),
    ...file,
    "submodule-path": path("The submodule whose pointer the pull request keeps.", { default: ".github/wiki" }),
    remote,
    "dry-run": dryRun,
  },
  outputs: {
    resolved: "A list of the pull requests that were merged and pushed.",
    skipped: "A list of those left for a person: forks, and other conflicts.",
    untouched: "A list of those with no conflict.",
  },
  run: async (options) =>
    (await import("./lib/releases/changelog/commands/resolve-conflicts.ts")).resolveConflicts(options),
});
