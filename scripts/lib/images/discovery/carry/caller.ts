// What the new caller needs beside its triggers: sign-ins, secrets, inputs and its condition.

import { hostOfImage } from "../../../hosts/registry/client.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import { expression } from "../../../projects/workflows/expressions.ts";
import type { Checkout } from "../../inference/checkout.ts";
import type { Ledger, Publication, SignIn } from "../replay/ledger.ts";
import { symbolFor, withoutSymbols } from "../replay/symbols.ts";
import { operandOf } from "./values.ts";

export interface Caller {
  on: Record<string, unknown>;
  if?: string;
  with: Record<string, string | boolean>;
  secrets: Record<string, string>;
}

export interface Gap {
  workflow: string;
  text: string;
}

/** Tests that keep a fork, or a failed run, from publishing. */
const GUARD = /github\.repository(_owner)? *== *'[^']+'|github\.event\.workflow_run\.conclusion *== *'success'/g;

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

function conditionFor(on: Caller["on"], publications: Publication[]): string | undefined {
  const guardsOf = ({ step }: Publication) =>
    step.job.conditions
      .filter((each) => each.includes("workflow_run") || !each.includes("||"))
      .flatMap((each) => each.match(GUARD) ?? []);
  const all = [...new Set(publications.flatMap(guardsOf))];
  const ofRepository = all.filter(
    (guard) => !guard.includes("workflow_run") && publications.every((each) => guardsOf(each).includes(guard)),
  );
  const ofRun = all
    .filter((guard) => guard.includes("workflow_run"))
    .map((guard) => `(github.event_name != 'workflow_run' || ${guard})`);
  return [...ofRepository, ...ofRun.slice(0, "workflow_run" in on ? 1 : 0)].join(" && ") || undefined;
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

export function callerFor(
  on: Caller["on"],
  published: Map<Ledger, Publication[]>,
  checkout: Checkout,
  prepareSecrets: string[],
): { caller: Caller; gaps: Gap[] } {
  const ledgers = [...published.keys()];
  const publications = [...published.values()].flat();
  const builds = publications.flatMap((each) => each.builds);
  const workflows = publications.map(({ step }) => step.job.workflow);
  const isAttested = ledgers
    .flatMap(({ attestations }) => attestations)
    .some(({ job }) => workflows.includes(job.workflow));
  const hasSubmodules = builds.some(
    (build) => build.isFromServer || /true|recursive/.test(build.checkout.submodules ?? ""),
  );
  const gaps: Gap[] = [];
  const inputs: Caller["with"] = {
    // A schedule is there to pick up new packages, which a reused image would not.
    reuse: "schedule" in on ? expression("github.event_name != 'schedule'") : true,
    ...(isAttested ? {} : { attest: false }),
    ...(builds.some(({ checkout }) => checkout.lfs === "true") && { lfs: true }),
    ...(checkout.files.has(".gitmodules") && !hasSubmodules && { submodules: "false" }),
  };

  const logins: string[] = [];
  for (const [host, [first]] of Map.groupBy(
    publications.filter(({ name }) => isKnown(name)),
    ({ name }) => hostOfImage(name),
  )) {
    const workflow = first?.step.job.workflow ?? "";
    const signIn = signInFor(
      host,
      ledgers.flatMap(({ signIns }) => signIns).filter(({ step }) => step.job.workflow === workflow),
    );
    const password = withoutSymbols(signIn?.password ?? "");
    if (host === "ghcr.io" && (!signIn || /secrets\.github_token/i.test(password))) continue;
    if (signIn?.inputs) for (const [name, value] of Object.entries(signIn.inputs)) inputs[name] = withoutSymbols(value);
    else if (signIn) logins.push(`${host}=${withoutSymbols(signIn.username)}:${password}`);
    else
      gaps.push({
        workflow,
        text: `Its sign-in to ${withoutSymbols(host)} is not carried over. See "Signing in" in docs/containers.md.`,
      });
  }
  for (const [name, value] of Object.entries(inputs).filter(([, each]) => `${each}`.includes("secrets."))) {
    inputs[name] = `${value}`.replace("secrets.", "vars.");
    gaps.push({
      workflow: publications[0]?.step.job.workflow ?? "",
      text: `An input cannot read a secret, so ${name} reads a variable of that name. Set it.`,
    });
  }

  const buildSecrets = new Map(
    builds.flatMap(({ secrets = {}, step }) =>
      Object.entries(secrets).map(([id, value]) => [id, { value, step }] as const),
    ),
  );
  for (const [id, { step }] of [...buildSecrets].filter(([, { value }]) => !isKnown(value)))
    gaps.push({ workflow: step.job.workflow, text: `The build secret ${id} is left out: only a run knows it.` });
  const knownSecrets = [...buildSecrets].flatMap(([id, { value }]) => (isKnown(value) ? { id, value } : []));
  const secrets = {
    registry_logins: logins.join("\n"),
    build_secrets: buildSecretsText(knownSecrets, prepareSecrets),
    ...Object.assign({}, ...ledgers.flatMap(({ signatures }) => signatures.map((each) => each.secrets))),
  };
  const given = Object.entries<string>(secrets).filter(([, value]) => value && isKnown(value));
  const caller = {
    on,
    if: conditionFor(on, publications),
    with: inputs,
    secrets: Object.fromEntries(given.map(([name, value]) => [name, withoutSymbols(value)])),
  };
  return { caller, gaps };
}
