import { choice, dryRun, flag, list, pullRequest as pr } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { file } from "./lib/releases/changelog/inputs.ts";

export default await defineScript(import.meta, {
  description: "Approve Dependabot's pull requests, and have the small ones merge themselves.",
  token: "Approves, and turns auto-merge on.",
  inputs: {
    pr,
    "update-types": list("Which of patch, minor and major may merge.", { default: "patch\nminor" }),
    groups: list("Only updates in these groups merge. By default any do."),
    "merge-method": choice("How to merge.", ["squash", "merge", "rebase"], { default: "squash" }),
    approve: flag("Approve, whether or not it may merge.", { default: true }),
    "changelog-file": {
      ...file["changelog-file"],
      description: "The changelog, to which Slipway may have added the entry.",
    },
    "dry-run": dryRun,
  },
  outputs: { approved: "Whether it is approved.", "auto-merge": "Whether it merges once its checks pass." },
  run: async (options) => (await import("./lib/pulls/dependabot.ts")).automate(options),
});
