// The sign-ins and secrets that the new caller passes on.
import { hostOfImage } from "../../../hosts/registry/client.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import { expression } from "../../../projects/workflows/expressions.ts";
import type { Build, Ledger, Publication, SignIn } from "../replay/ledger.ts";
import { symbolFor, withoutSymbols } from "../replay/symbols.ts";
import type { Gap } from "./gap.ts";
import { operandOf } from "./values.ts";

interface Credentials {
  inputs?: Record<string, string>;
  secrets: Record<string, string>;
  gaps: Gap[];
}

const isRunsToken = (value: string) => /secrets\.github_token/i.test(withoutSymbols(value));

function hostOf({ host }: SignIn): string {
  const bare = host
    .replace(/^https?:\/\//, "")
    .replace(/\/.*/, "")
    .toLowerCase();
  return /^$|docker\.(io|com)$/.test(bare) ? "docker.io" : bare;
}

function signInFor(host: string, signIns: SignIn[]): SignIn | undefined {
  const cloud = /\.ecr[.-]|ecr\.aws/.test(host) ? "ecr" : /pkg\.dev$|gcr\.io$/.test(host) ? "gcp" : undefined;
  const byOidc = signIns.find((each) => each.host === cloud && Object.keys(each.inputs ?? {}).length > 1);
  return (
    byOidc ??
    signIns.find(
      (each) => hostOf(each) === host && each.username && each.password && isKnown(each.username + each.password),
    )
  );
}

export function forRegistries(publications: Publication[], ledgers: Ledger[]): Credentials {
  const named = publications.filter(({ name }) => isKnown(name));
  const inputs: Record<string, string> = {};
  const logins: string[] = [];
  const gaps: Gap[] = [];
  for (const [host, [first]] of Map.groupBy(named, ({ name }) => hostOfImage(name))) {
    const workflow = first?.step.job.workflow ?? "";
    const signIns = ledgers.flatMap((ledger) => ledger.signIns).filter(({ step }) => step.job.workflow === workflow);
    const signIn = signInFor(host, signIns);
    if (host === "ghcr.io" && (!signIn || isRunsToken(signIn.password))) continue;
    if (!signIn) {
      const text = `Its sign-in to ${withoutSymbols(host)} is not carried over. See "Signing in" in docs/containers.md.`;
      gaps.push({ workflow, text });
    } else if (!signIn.inputs) {
      logins.push(`${host}=${signIn.username}:${signIn.password}`);
    }
    for (const [name, typed] of Object.entries(signIn?.inputs ?? {})) {
      const value = withoutSymbols(typed);
      inputs[name] = value.replaceAll("secrets.", "vars.");
      if (inputs[name] !== value)
        gaps.push({
          workflow,
          text: `An input cannot read a secret, so ${name} reads a variable of that name. Set it.`,
        });
    }
  }
  return { inputs, secrets: { registry_logins: logins.join("\n") }, gaps };
}

export const fetchesSubmodules = ({ checkout }: Build): boolean => /true|recursive/.test(checkout.submodules ?? "");

export function forSubmodules(builds: Build[]): Credentials {
  const build = builds.find(fetchesSubmodules);
  const { token = "", "ssh-key": sshKey } = build?.checkout ?? {};
  const isLost = build && (sshKey || !isKnown(token));
  const text = "Its way to sign in for the submodules is not carried over. Pass a token as the secret source_token.";
  return {
    secrets: isRunsToken(token) ? {} : { source_token: token },
    gaps: isLost ? [{ workflow: build.step.job.workflow, text }] : [],
  };
}

/** What a script reads may have several lines, as a certificate does, and only JSON holds those. */
function buildSecretsText(ofBuilds: { id: string; value: string }[], prepareSecrets: string[]): string {
  if (!prepareSecrets.length) return ofBuilds.map(({ id, value }) => `${id}=${value}`).join("\n");
  const ofPrepare = prepareSecrets.map((id) => ({ id, value: symbolFor("secrets", id) }));
  const byId = new Map([...ofBuilds, ...ofPrepare].map(({ id, value }) => [id, value]));
  const members = [...byId].map(([id, value]) => {
    const json = expression(`toJSON(${operandOf(withoutSymbols(value))})`);
    return `  ${JSON.stringify(id)}: ${json}`;
  });
  return `{\n${members.join(",\n")}\n}`;
}

export function forBuilds(builds: Build[], prepareSecrets: string[]): Credentials {
  const all = builds.flatMap(({ secrets = {}, step }) =>
    Object.entries(secrets).map(([id, value]) => ({ id, value, workflow: step.job.workflow })),
  );
  const distinct = [...new Map(all.map((secret) => [secret.id, secret])).values()];
  const known = distinct.filter(({ value }) => isKnown(value));
  const lost = distinct.filter(({ value }) => !isKnown(value));
  return {
    secrets: { build_secrets: buildSecretsText(known, prepareSecrets) },
    gaps: lost.map(({ id, workflow }) => ({
      workflow,
      text: `The build secret ${id} is left out: only a run knows it.`,
    })),
  };
}

export function forSigning(ledgers: Ledger[]): Credentials {
  const signatures = ledgers.flatMap((ledger) => ledger.signatures);
  return { secrets: Object.fromEntries(signatures.flatMap(({ secrets }) => Object.entries(secrets))), gaps: [] };
}
