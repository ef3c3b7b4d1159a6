import slackNotify from "../../scripts/slack-notify.ts";
import { expr, input, inputsOf, job, run, token, workflow } from "./parts/basics.ts";
import { isEvent } from "./parts/events.ts";

export default workflow(import.meta, {
  name: "Slack",
  about: "Announces a merged pull request in Slack.",
  inputs: {
    ...inputsOf(slackNotify, "skip-label"),
    "on-push": input("On a push, announce the pull requests that it merged. That works for forks' too.", false),
  },
  secrets: { "webhook-url": "A Slack incoming webhook." },
  jobs: ({ inputs, secrets }) => [
    job("slack-notify", {
      name: "Slack",
      if: expr`github.event.pull_request.merged || (${inputs["on-push"]} && ${isEvent("push")})`,
      timeout: 10,
      permissions: { contents: "read", "pull-requests": "read", statuses: "write" },
      steps: [run(slackNotify, { ...inputs, ...secrets, token })],
    }),
  ],
});
