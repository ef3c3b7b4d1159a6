import prContext from "../../../scripts/pr-context.ts";
import { checkout } from "./checkout.ts";
import { expr, isTrue, type References, token, type Values } from "./expression.ts";
import { input } from "./inputs.ts";
import { named, run, type Step, uses, when } from "./step.ts";

export const claudeInputs = { "claude-args": input("More arguments for the vendor's action.") };
export const claudeSecrets = { "claude-api-key": "An Anthropic API key." };

/** Only for someone who may write, and never on a fork's pull request. */
export function askClaude(secrets: References<"claude-api-key">, settings: Values): Step[] {
  const pull = named("pull", run(prContext, { token }));
  const isAllowed = expr`${isTrue(pull.outputs["can-write"])} && ${pull.outputs["is-fork"]} != 'true'`;
  const claude = uses("anthropics/claude-code-action", {
    anthropic_api_key: secrets["claude-api-key"],
    github_token: token,
    ...settings,
  });
  // The action fetches before it signs git in. The token cannot write contents, and the action is given it anyway.
  const source = checkout({ ref: expr`github.event.repository.default_branch`, "persist-credentials": true });
  return [pull, when(isAllowed, source), when(isAllowed, claude)];
}
