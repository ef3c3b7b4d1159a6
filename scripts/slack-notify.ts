import { dryRun, positive, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Announce a merged pull request in Slack, once.",
  token: "Reads the pull request, and marks its merge commit as announced.",
  inputs: {
    pr: positive("The pull request. By default the event's, or those that the push merged."),
    "webhook-url": text("A Slack incoming webhook. Pass it by its variable.", { placeholder: "URL" }),
    "skip-label": text("A pull request with this label is not announced.", { default: "do-not-notify" }),
    "dry-run": dryRun,
  },
  outputs: { sent: "Whether this run sent a message." },
  run: async (options) => (await import("./lib/pulls/slack.ts")).notify(options),
});
