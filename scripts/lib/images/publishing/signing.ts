// https://docs.sigstore.dev/cosign/signing/signing_with_containers/
import { join } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { serverUrl } from "../../core/system/environment.ts";
import { mustRun, run } from "../../core/system/process.ts";
import { identityToken } from "../../hosts/github/oidc.ts";
import { withRegistry } from "../docker/cli.ts";

export interface Signing {
  /** As cosign names a key. Without one, the job's own identity signs. */
  key?: string;
  format: "bundle" | "sig";
  transparencyLog: boolean;
}

export interface SigningSecrets {
  cosignPrivateKey?: string;
  cosignPassword?: string;
}

interface Signatory {
  env: Record<string, string | undefined>;
  /** What `cosign verify` needs to know them by, here and for a reader. Unknown for a person who signs in a browser. */
  verifyFlags?: { here: string[]; shown: string[] };
}

/** A provenance attestation of the same workflow verifies too, and is no signature. */
const SIGNATURE_TYPES = { bundle: "https://sigstore.dev/cosign/sign/v1", sig: "cosign container image signature" };

async function keyHolder(key: string, { cosignPrivateKey, cosignPassword }: SigningSecrets): Promise<Signatory> {
  const env = {
    COSIGN_PRIVATE_KEY: cosignPrivateKey ?? process.env.COSIGN_PRIVATE_KEY,
    COSIGN_PASSWORD: cosignPassword ?? process.env.COSIGN_PASSWORD ?? "",
  };
  if (key === "env://COSIGN_PRIVATE_KEY" && !env.COSIGN_PRIVATE_KEY)
    throw new UsageError("There is no key to sign with. Pass the secret cosign_private_key.");
  const publicKey = join(temporaryFolder(), "cosign.pub");
  await Bun.write(publicKey, await mustRun(["cosign", "public-key", `--key=${key}`], { env, quiet: true }));
  const isInService = /^(?!env:)\w+:\/\//.test(key);
  return { env, verifyFlags: { here: [`--key=${publicKey}`], shown: [`--key=${isInService ? key : "cosign.pub"}`] } };
}

/** The certificate names the innermost workflow, which is Slipway's for every caller, so the repository has to be checked too. */
export function keylessFlags(claims: { iss: string; job_workflow_ref: string; repository: string }): string[] {
  const file = `${serverUrl()}/${claims.job_workflow_ref.replace(/@.*/, "")}`;
  // A built image is signed in one of the two, and a reused one in the other.
  const identity = file.replaceAll(".", "\\.").replace(/\/images(-one)?\\\.yaml$/, "/images(-one)?\\.yaml");
  return [
    `--certificate-oidc-issuer=${claims.iss}`,
    `--certificate-identity-regexp=^${identity}@`,
    `--certificate-github-workflow-repository=${claims.repository}`,
  ];
}

async function jobIdentity(): Promise<Signatory> {
  if (!process.env.GITHUB_ACTIONS) return { env: {} };
  const token = await identityToken("sigstore");
  const flags = keylessFlags(JSON.parse(Buffer.from(token.split(".")[1] ?? "", "base64url").toString()));
  return { env: { SIGSTORE_ID_TOKEN: token }, verifyFlags: { here: flags, shown: flags } };
}

function signFlags({ key, format, transparencyLog }: Signing): string[] {
  const flags = key ? [`--key=${key}`] : [];
  if (format === "sig") flags.push("--new-bundle-format=false");
  if (!transparencyLog) flags.push("--tlog-upload=false");
  if (format === "sig" || !transparencyLog) flags.push("--use-signing-config=false");
  return flags;
}

/** Signs the digest unless it has this signatory's signature, since cosign would add a second. Gives the command that verifies it. */
export async function signOnce(
  reference: string,
  signing: Signing,
  secrets: SigningSecrets,
): Promise<string | undefined> {
  const { env, verifyFlags } = await (signing.key ? keyHolder(signing.key, secrets) : jobIdentity());
  const verify = ["cosign", "verify"];
  if (signing.format === "sig") verify.push("--new-bundle-format=false");
  if (!signing.transparencyLog) verify.push("--insecure-ignore-tlog");

  const found = verifyFlags && (await run([...verify, ...verifyFlags.here, reference], { quiet: true }));
  if (found?.code === 0 && found.stdout.includes(SIGNATURE_TYPES[signing.format]))
    log.info(`${reference} is signed already.`);
  else await withRegistry(["cosign", "sign", "--yes", ...signFlags(signing), reference], { env });
  const quoted = (word: string) => (/^[\w=@:/.-]+$/.test(word) ? word : `'${word}'`);
  return verifyFlags && [...verify, ...verifyFlags.shown, reference].map(quoted).join(" ");
}
