// What the workflows of the image family share.

import dockerBuild from "../../../scripts/docker-build.ts";
import { codeInputs } from "./checkout.ts";
import { isPrivate } from "./events.ts";
import type { References } from "./expression.ts";
import { type Expression, expr, isSet } from "./expression.ts";
import type { WorkflowInput } from "./inputs.ts";
import { input, inputsOf } from "./inputs.ts";
import { extraInputs, extraSecrets, loginSecrets, signInInputs, signInSecrets } from "./registry.ts";
import { notice, type Step, uses, when } from "./step.ts";

const attestInput: WorkflowInput = {
  description:
    "Attest provenance. A private repository needs GitHub Enterprise Cloud for it, so there it is off by default.",
  type: "boolean",
  default: `${expr`!${isPrivate}`}`,
};

export const imageInputs = {
  ...signInInputs,
  ...extraInputs,
  attest: attestInput,
  ...inputsOf(dockerBuild.commands.tag, "allow_rollback"),
  ...codeInputs,
};

export const imageSecrets = {
  build_secrets: "Build secrets, as id=value lines or a JSON object.",
  source_token: "Reads source_repo when that is private.",
  ...signInSecrets,
  ...extraSecrets,
};

/** What only the images file can ask for. */
export const pipelineSecrets = {
  ...imageSecrets,
  ...loginSecrets,
  cosign_private_key: "The key that `sign` names as env://COSIGN_PRIVATE_KEY.",
  cosign_password: "That key's password.",
};

export const installCosign = uses("sigstore/cosign-installer", { "cosign-release": "v3.1.1" });

/** A run has one namespace for artifacts, which the caller's own jobs share. */
export const RESULT_ARTIFACT = "slipway-image-result";
export const PLAN_ARTIFACT = "slipway-image-plan";

export const orUsualRunner = (label: Expression) => expr`${label} || 'ubuntu-24.04'`;

export const suiteInputs = {
  stay_signed_in: input("Leave the registry's credential with the suites, which can then pull and may push.", false),
};

/** For handing `attest` to another workflow. act hands a default's expression on as text, which would count as true. */
export const attestation = ({ attest }: References<"attest">) => ({
  attest: expr`${attest} == true || (${attest} != false && !${isPrivate})`,
});

/** Buildx, or Go and ko. */
export function setUpBuilder(
  entry: References<"mode" | "image" | "ko_go_version_file" | "ko_working_directory">,
): Step[] {
  const isKo = expr`${entry.mode} == 'ko'`;
  const goVersionFile = expr`${entry.ko_go_version_file} || format('{0}/go.mod', ${entry.ko_working_directory} || '.')`;
  return [
    when(expr`${entry.mode} != 'ko'`, uses("docker/setup-buildx-action")),
    when(isKo, uses("actions/setup-go", { "go-version-file": goVersionFile, cache: false })),
    // Without a repository it signs in to GHCR by itself, on a fork's pull request too.
    when(isKo, uses("ko-build/setup-ko", { version: "v0.19.1" }, { KO_DOCKER_REPO: entry.image })),
  ];
}

export const ignoreUnfixed = input("Let a scan pass over the vulnerabilities that have no fix yet.", false);

/** Without the platform, Trivy looks for linux/amd64. The action has no input for it. */
export function scanImage(
  severity: Expression,
  image: Expression,
  { platform, ignoresUnfixed }: { platform?: Expression; ignoresUnfixed?: Expression },
): Step {
  const settings = { "image-ref": image, scanners: "vuln", severity, "ignore-unfixed": ignoresUnfixed, "exit-code": 1 };
  return when(isSet(severity), uses("aquasecurity/trivy-action", settings, { TRIVY_PLATFORM: platform }));
}

export function attest(inputs: References<"attest">, name: Expression, digest: Expression): Step[] {
  // A storage record would take a permission more.
  const subject = {
    "subject-name": name,
    "subject-digest": digest,
    "push-to-registry": true,
    "create-storage-record": false,
  };
  const advice =
    "Provenance is not attested. A private repository needs GitHub Enterprise Cloud for that; if you have it, pass attest: true.";
  return [
    when(inputs.attest, uses("actions/attest", subject)),
    when(expr`!${inputs.attest} && ${isPrivate}`, notice(advice)),
  ];
}
