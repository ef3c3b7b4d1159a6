import { expr, isSet, type Value } from "./expression.ts";
import { input } from "./inputs.ts";
import { named, uses } from "./step.ts";
import type { Context } from "./workflow.ts";

export const appId = {
  "app-client-id": input(
    "A GitHub App to act as. Unlike the workflow token's, its pushes and pull requests start workflows.",
  ),
};

const WORKFLOWS = "Ask for the App's Workflows permission, which a push across a change in .github/workflows needs.";

export const appInputs = { ...appId, "app-workflows-permission": input(WORKFLOWS, false) };

/** For the workflows whose callers rely on having it unasked. */
export const appInputsWithWorkflows = { ...appId, "app-workflows-permission": input(WORKFLOWS, true) };

export const appSecrets = { "app-private-key": "That App's private key." };

type Access = Partial<Record<"actions" | "contents" | "pull-requests" | "workflows", Value>>;

/** The step that signs in as the caller's App, if there is one. Its `token` is the App's, or else the workflow's. */
export function appToken({ inputs, secrets }: Context<"app-client-id", "app-private-key">, permissions: Access) {
  const { "app-client-id": id } = inputs;
  const { "app-private-key": key } = secrets;
  const asked = Object.entries(permissions).map(([scope, access]) => [`permission-${scope}`, access]);
  const settings = { "client-id": id, "private-key": key, ...Object.fromEntries(asked) };
  const step = named("app", uses("actions/create-github-app-token", settings, { HAS_KEY: isSet(key) }));
  // Dependabot's runs have only Dependabot secrets, and without the key go on with the workflow token.
  const canSignIn = expr`${isSet(id)} && (env.HAS_KEY == 'true' || github.actor != 'dependabot[bot]')`;
  return { ...step, if: canSignIn, token: expr`${step.outputs.token} || github.token` };
}

/** The same, for a job that moves a tag or a branch, and so may cross a change of the workflows. */
export function movingAppToken(context: Context<keyof typeof appInputs, "app-private-key">, permissions: Access) {
  const workflows = expr`${context.inputs["app-workflows-permission"]} && 'write' || ''`;
  return appToken(context, { ...permissions, workflows });
}
