import { dryRun, flag, ref, text } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";
import { npmInputs } from "./lib/releases/packages/inputs.ts";

export default await defineVerbs(import.meta, {
  description: "Require changesets on pull requests, and release npm packages with them.",
  token: "Fetches history and comments; for release, also pushes and publishes.",
  commands: {
    check: command({
      description: "Fail when the branch changes a package and adds no changeset.",
      inputs: {
        against: ref("The branch's base. By default the pull request's, or the default branch."),
        "dry-run": dryRun,
      },
      outputs: { status: "passed, skipped or failed.", packages: "A list of the changed packages' names." },
      run: async (options) => (await import("./lib/releases/changesets/check.ts")).check(options),
    }),
    release: command({
      description: "Open the version pull request while changesets wait; otherwise publish, tag and release.",
      inputs: {
        snapshot_tag: text("Publish a snapshot under this dist-tag instead.", { placeholder: "TAG" }),
        "version-command": text("Runs in place of `changeset version`."),
        "build-command": text("Runs before publishing. By default the root's build script, if it has one."),
        "sign-commits": flag("Have GitHub sign the version commit, as a branch's rules may demand."),
        ...npmInputs,
        remote,
        "dry-run": dryRun,
      },
      outputs: {
        published: "Whether anything was published.",
        packages: "A list of the published packages, as {name, version}.",
        "pull-request-url": "The version pull request's address.",
      },
      run: async (options) => (await import("./lib/releases/changesets/release.ts")).release(options),
    }),
  },
});
