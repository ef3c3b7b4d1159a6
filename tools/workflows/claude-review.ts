import { expr, input, job, workflow } from "./parts/basics.ts";
import { askClaude, claudeInputs, claudeSecrets } from "./parts/claude.ts";

const TOOLS = '--allowedTools "Bash(gh pr diff:*),Bash(gh pr view:*),Bash(gh pr comment:*)"';
const TASK =
  `Review pull request ${expr`github.event.pull_request.number`} of ${expr`github.repository`}. ` +
  "Read it with `gh pr diff`, and answer in one comment with `gh pr comment`.";

export default workflow(import.meta, {
  name: "Claude review",
  about: "Has Claude review a writer's pull request from its diff.",
  inputs: {
    prompt: input("What to look for.", "Look for defects, security faults and missing tests."),
    ...claudeInputs,
  },
  secrets: claudeSecrets,
  jobs: ({ inputs, secrets }) => [
    job("claude-review", {
      name: "Claude review",
      if: expr`!github.event.pull_request.draft`,
      timeout: 30,
      permissions: { contents: "read", "pull-requests": "write" },
      steps: askClaude(secrets, {
        prompt: `${TASK} ${inputs.prompt}`,
        claude_args: `${TOOLS} ${inputs["claude-args"]}`,
      }),
    }),
  ],
});
