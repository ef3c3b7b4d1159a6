import slackNotify from "../../scripts/slack-notify.ts";
import { expr, inputsOf, job, run, token, workflow } from "./parts/basics.ts";

export default workflow(import.meta, {
  name: "Slack",
  about: "Announces a merged pull request in Slack.",
  inputs: inputsOf(slackNotify, "skip-label"),
  secrets: { "webhook-url": "A Slack incoming webhook." },
  jobs: ({ inputs, secrets }) => [
    job("slack-notify", {
      name: "Slack",
      if: expr`github.event.pull_request.merged`,
      timeout: 10,
      permissions: { contents: "read", "pull-requests": "read", statuses: "write" },
      steps: [run(slackNotify, { ...inputs, ...secrets, token })],
    }),
  ],
});
