import { dryRun, pullRequest } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Keep a comment that tells reviewers which surfaces a pull request touches.",
  token: "Reads the changed files and comments.",
  inputs: { "pull-request-number": pullRequest, "dry-run": dryRun },
  outputs: { "comment-url": "The comment's address." },
  run: async (options) => (await import("./lib/pulls/brief.ts")).postBrief(options),
});
