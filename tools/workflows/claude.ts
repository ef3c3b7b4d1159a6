import { expr, job, workflow } from "./parts/basics.ts";
import { askClaude, claudeInputs, claudeSecrets } from "./parts/claude.ts";

export default workflow(import.meta, {
  name: "Claude",
  about: "Has Claude answer a writer who mentions @claude. It cannot push.",
  inputs: claudeInputs,
  secrets: claudeSecrets,
  jobs: ({ inputs, secrets }) => [
    job("claude", {
      name: "Claude",
      if: expr`contains(github.event.comment.body || github.event.review.body || github.event.issue.body, '@claude')`,
      timeout: 30,
      permissions: { contents: "read", issues: "write", "pull-requests": "write" },
      steps: askClaude(secrets, { claude_args: inputs["claude-args"] }),
    }),
  ],
});
