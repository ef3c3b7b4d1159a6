// What the workflows of the image family share.
import { type Expression, expr } from "./expression.ts";
import { input } from "./inputs.ts";
import { signInInputs, signInSecrets } from "./registry.ts";

export const attest = input("Attest provenance. Private repositories need GitHub Enterprise Cloud for it.", true);

export const imageInputs = { ...signInInputs, attest };

export const imageSecrets = {
  build_secrets: "Build secrets, as id=value lines or a JSON object.",
  source_token: "Reads source_repo when that is private.",
  ...signInSecrets,
};

export const orUsualRunner = (label: Expression) => expr`${label} || 'ubuntu-24.04'`;
