// What the new caller needs beside its triggers: its inputs, its secrets and its condition.

import { isKnown } from "../../../projects/shell/unknown.ts";
import { expression } from "../../../projects/workflows/expressions.ts";
import type { Checkout } from "../../inference/checkout.ts";
import type { Ledger, Publication } from "../replay/ledger.ts";
import { withoutSymbols } from "../replay/symbols.ts";
import { fetchesSubmodules, forBuilds, forRegistries, forSigning, forSubmodules } from "./credentials.ts";
import type { Gap } from "./gap.ts";

export interface Caller {
  on: Record<string, unknown>;
  if?: string;
  /** By their ids, the jobs whose outputs it reads. */
  earlierJobs?: Record<string, Record<string, unknown>>;
  with: Record<string, string | boolean>;
  secrets: Record<string, string>;
}

/** Tests that keep a fork, or a failed run, from publishing. */
const GUARD = /github\.repository(_owner)? *== *'[^']+'|github\.event\.workflow_run\.conclusion *== *'success'/g;

const AFTER_SUCCESS = "(github.event_name != 'workflow_run' || github.event.workflow_run.conclusion == 'success')";

function conditionFor(on: Caller["on"], publications: Publication[]): string | undefined {
  const guardsOf = ({ step }: Publication) =>
    step.job.conditions
      .filter((each) => each.includes("workflow_run") || !each.includes("||"))
      .flatMap((each) => each.match(GUARD) ?? []);
  const all = [...new Set(publications.flatMap(guardsOf))];
  const ofRepository = all.filter(
    (guard) => !guard.includes("workflow_run") && publications.every((each) => guardsOf(each).includes(guard)),
  );
  // A condition that only a run knows is most likely whether the first workflow has passed.
  const waitsForSuccess =
    all.some((guard) => guard.includes("workflow_run")) || publications.some(({ doubt }) => doubt);
  const ofRun = "workflow_run" in on && waitsForSuccess ? [AFTER_SUCCESS] : [];
  return [...ofRepository, ...ofRun].join(" && ") || undefined;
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
  const hasSubmodules = builds.some((build) => build.isFromServer || fetchesSubmodules(build));
  const credentials = [
    forRegistries(publications, ledgers, checkout),
    forSubmodules(builds),
    forBuilds(builds, prepareSecrets),
    forSigning(ledgers),
  ];
  const secrets = credentials
    .flatMap((each) => Object.entries(each.secrets))
    .filter(([, value]) => value && isKnown(value));
  const caller: Caller = {
    on,
    if: conditionFor(on, publications),
    with: {
      // A schedule is there to pick up new packages, which a reused image would not.
      reuse: "schedule" in on ? expression("github.event_name != 'schedule'") : true,
      ...(isAttested ? {} : { attest: false }),
      ...(builds.some(({ checkout }) => checkout.lfs === "true") && { lfs: true }),
      ...(checkout.files.has(".gitmodules") && !hasSubmodules && { submodules: "false" }),
      ...Object.fromEntries(credentials.flatMap(({ inputs = {} }) => Object.entries(inputs))),
    },
    secrets: Object.fromEntries(secrets.map(([name, value]) => [name, withoutSymbols(value)])),
  };
  return { caller, gaps: credentials.flatMap(({ gaps }) => gaps) };
}
