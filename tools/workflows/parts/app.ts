import { expr, isSet, type Value } from "./expression.ts";
import { input } from "./inputs.ts";
import { named, uses, when } from "./step.ts";
import type { Context } from "./workflow.ts";

export const appInputs = {
  "app-client-id": input(
    "A GitHub App to act as. Unlike the workflow token's, its pushes and pull requests start workflows.",
  ),
};

export const appSecrets = { "app-private-key": "That App's private key." };

/** The step that signs in as the caller's App, if there is one. Its `token` is the App's, or else the workflow's. */
export function appToken(
  { inputs, secrets }: Context<"app-client-id", "app-private-key">,
  permissions: Partial<Record<"actions" | "contents" | "pull-requests" | "workflows", Value>>,
) {
  const asked = Object.entries(permissions).map(([scope, access]) => [`permission-${scope}`, access]);
  const step = named(
    "app",
    uses("actions/create-github-app-token", {
      "client-id": inputs["app-client-id"],
      "private-key": secrets["app-private-key"],
      ...Object.fromEntries(asked),
    }),
  );
  return { ...when(isSet(inputs["app-client-id"]), step), token: expr`${step.outputs.token} || github.token` };
}
