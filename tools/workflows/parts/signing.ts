// What the workflows that build, sign and deploy artifacts share.
import artifacts from "../../../scripts/artifacts.ts";
import { type Expression, expr, type References } from "./expression.ts";
import { input, inputsOf } from "./inputs.ts";
import { named, run, type Step, uses, when } from "./step.ts";

const { collect, sign, deploy } = artifacts.commands;

export const retentionInput = { "gh-retention-days": input("How long workflow artifacts are kept.", 7) };

export const signingSecrets = {
  "gpg-private-key": "The armored signing key.",
  "gpg-passphrase": "Its passphrase.",
  "es-username": "The SSL.com account, for NuGet packages.",
  "es-password": "Its password.",
  "es-credential-id": "Its certificate.",
  "es-totp-secret": "Its one-time-password secret.",
};

export const deployInputs = {
  ...inputsOf(deploy, "version", "jf-url", "jf-project", "oidc-provider-name", "oidc-audience"),
  "jf-build-name": input("The build's name. By default the repository's."),
  ...inputsOf(deploy, "jf-build-id", "jf-repositories", "deb-distribution", "deb-component"),
  ...inputsOf(deploy, "jar-group-id", "overwrite"),
};

export const deploySecrets = { "jf-token": "A JFrog access token, in place of OIDC." };

export const buildName = (inputs: References<"jf-build-name">) => ({
  "jf-build-name": expr`${inputs["jf-build-name"]} || github.event.repository.name`,
});

/** From the sub-folders of `legs` into `folder`. */
export const collectInto = (folder: string) =>
  named(
    "collect",
    run(collect, {
      source: "legs",
      target: `${folder}/files`,
      "legs-file": `${folder}/legs.json`,
      "nuget-target": `${folder}/nuget`,
    }),
  );

/** From what was collected into `unsigned`, into signed/files. */
export function signFiles(
  secrets: References<keyof typeof signingSecrets>,
  signsNuget: Expression,
  dryRun?: Expression,
): Step[] {
  const eSigner = uses("sslcom/esigner-codesign", {
    command: "batch_sign",
    username: secrets["es-username"],
    password: secrets["es-password"],
    credential_id: secrets["es-credential-id"],
    totp_secret: secrets["es-totp-secret"],
    dir_path: `${expr`github.workspace`}/unsigned/nuget`,
    output_path: `${expr`github.workspace`}/signed-nuget`,
  });
  const folders = { source: "unsigned/files", target: "signed/files", "signed-nuget": "signed-nuget" };
  const env = { GPG_PRIVATE_KEY: secrets["gpg-private-key"], GPG_PASSPHRASE: secrets["gpg-passphrase"] };
  return [
    when(signsNuget, { run: "mkdir signed-nuget" }),
    when(signsNuget, eSigner),
    run(sign, { ...(dryRun && { "dry-run": dryRun }), ...folders }, { env }),
  ];
}
