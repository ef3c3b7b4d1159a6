// What the workflows of the image family share.

import dockerBuild from "../../../scripts/docker-build.ts";
import { codeInputs } from "./checkout.ts";
import { isPrivate } from "./events.ts";
import type { References } from "./expression.ts";
import { type Expression, expr } from "./expression.ts";
import type { WorkflowInput } from "./inputs.ts";
import { input, inputsOf } from "./inputs.ts";
import { signInInputs, signInSecrets } from "./registry.ts";

const attest: WorkflowInput = {
  description:
    "Attest provenance. A private repository needs GitHub Enterprise Cloud for it, so there it is off by default.",
  type: "boolean",
  default: `${expr`!${isPrivate}`}`,
};

export const imageInputs = {
  ...signInInputs,
  attest,
  ...inputsOf(dockerBuild.commands.tag, "allow_rollback"),
  ...codeInputs,
};

export const imageSecrets = {
  build_secrets: "Build secrets, as id=value lines or a JSON object.",
  source_token: "Reads source_repo when that is private.",
  ...signInSecrets,
};

export const orUsualRunner = (label: Expression) => expr`${label} || 'ubuntu-24.04'`;

export const suiteInputs = {
  stay_signed_in: input("Leave the registry's credential with the suites, which can then pull and may push.", false),
};

/** For handing `attest` to another workflow. act hands a default's expression on as text, which would count as true. */
export const attestation = ({ attest }: References<"attest">) => ({
  attest: expr`${attest} == true || (${attest} != false && !${isPrivate})`,
});
