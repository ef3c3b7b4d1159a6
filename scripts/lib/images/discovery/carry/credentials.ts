// The sign-ins and secrets that the new caller passes on.
import { hostOfImage } from "../../../hosts/registry/client.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import { expression } from "../../../projects/workflows/expressions.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { textOf } from "../documents.ts";
import { AWS_ACCOUNT } from "../replay/helper-actions.ts";
import type { Build, Ledger, Publication, SignIn } from "../replay/ledger.ts";
import { hasSymbol, startsWithVariable, symbolFor, withoutSymbols } from "../replay/symbols.ts";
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

/** `typedName` has the secret or the variable that the host was guessed for. */
function signInFor(host: string, typedName: string, signIns: SignIn[]): SignIn | undefined {
  const isForHost = (each: SignIn) =>
    hostOf(each) === host || (hasSymbol(each.host) && typedName.includes(hostOf(each)));
  const cloud = /\.ecr[.-]|ecr\.aws/.test(host) ? "ecr" : /pkg\.dev$|gcr\.io$/.test(host) ? "gcp" : undefined;
  const byOidc = signIns.find((each) => each.host === cloud && Object.keys(each.inputs ?? {}).length > 1);
  const usable = signIns.filter(({ username, password }) => username && password && isKnown(username + password));
  // A variable may hold any host, or a user of Docker Hub.
  const forAnyHost = startsWithVariable(host) ? usable.find(({ password }) => !isRunsToken(password)) : undefined;
  return byOidc ?? usable.find(isForHost) ?? forAnyHost;
}

const loginLine = (host: string, { username, password }: SignIn) => `${host}=${username}:${password}`;

/** A caller's own job is in no environment, and so cannot pass on that one's secrets. */
function environmentGaps(host: string, { password, step: { job } }: SignIn): Gap[] {
  if (!job.environment || !hasSymbol(password)) return [];
  const where = `If ${withoutSymbols(password)} is a secret of the environment ${job.environment}`;
  return [
    { workflow: job.workflow, text: `${where}, give that the secret registry_logins, as ${host}=user:password.` },
  ];
}

/** By host, those of a build's job that its Dockerfile names. */
function signInsForBases(publications: Publication[], ledgers: Ledger[], checkout: Checkout): Map<string, SignIn> {
  const builds = publications.flatMap((each) => each.builds);
  const isForBase = (signIn: SignIn) =>
    builds.some(
      ({ step, dockerfile }) =>
        step.job === signIn.step.job && textOf(checkout, dockerfile).includes(`${hostOf(signIn)}/`),
    );
  const usable = ledgers
    .flatMap(({ signIns }) => signIns)
    .filter(({ username, password }) => username && password && isKnown(username + password) && !isRunsToken(password));
  return new Map(usable.filter(isForBase).map((signIn) => [hostOf(signIn), signIn]));
}

export function forRegistries(publications: Publication[], ledgers: Ledger[], checkout: Checkout): Credentials {
  const named = publications.filter(({ name }) => isKnown(name));
  const inputs: Record<string, string> = {};
  const logins: string[] = [];
  const gaps: Gap[] = [];
  for (const [host, [first]] of Map.groupBy(named, ({ name }) =>
    startsWithVariable(name) ? (name.split("/")[0] ?? "") : hostOfImage(name),
  )) {
    const workflow = first?.step.job.workflow ?? "";
    const signIns = ledgers.flatMap((ledger) => ledger.signIns).filter(({ step }) => step.job.workflow === workflow);
    const signIn = signInFor(host, first?.typedName ?? "", signIns);
    // The variable may be a host, and only its sign-in tells.
    const isInVariable = startsWithVariable(first?.name ?? "");
    if (
      isInVariable &&
      signIns.some(({ password }) => isRunsToken(password)) &&
      (!signIn || isRunsToken(signIn.password))
    )
      continue;
    if (host === "ghcr.io" && (!signIn || isRunsToken(signIn.password))) continue;
    if (!signIn) {
      const text = `Its sign-in to ${withoutSymbols(host)} is not carried over. See "Signing in" in docs/containers.md.`;
      gaps.push({ workflow, text });
    } else if (!signIn.inputs) {
      logins.push(loginLine(isInVariable ? hostOf(signIn) : host, signIn));
      gaps.push(...environmentGaps(host, signIn));
    }
    if (withoutSymbols(host).includes(AWS_ACCOUNT))
      gaps.push({
        workflow,
        text: `Its registry's host holds the AWS account's id. Set the variable ${AWS_ACCOUNT} to it.`,
      });
    // Without it, images.yaml does not sign in to Google.
    if (signIn?.host === "gcp") inputs.gcp_project_id = withoutSymbols(first?.name.split("/")[1] ?? "");
    for (const [name, typed] of Object.entries(signIn?.inputs ?? {})) {
      const value = withoutSymbols(typed);
      const earlier = inputs[name];
      inputs[name] = value.replaceAll("secrets.", "vars.");
      if (earlier && earlier !== inputs[name])
        gaps.push({
          workflow,
          text: `The caller has one ${name}, so ${inputs[name]} must also do what ${earlier} did.`,
        });
      if (inputs[name] !== value)
        gaps.push({
          workflow,
          text: `An input cannot read a secret, so ${name} reads a variable of that name. Set it.`,
        });
    }
  }
  const hosts = named.map(({ name }) => hostOfImage(name));
  const forBases = [...signInsForBases(publications, ledgers, checkout)].filter(([host]) => !hosts.includes(host));
  logins.push(...forBases.map(([host, signIn]) => loginLine(host, signIn)));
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
