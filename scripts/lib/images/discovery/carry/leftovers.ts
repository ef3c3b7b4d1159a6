// The jobs and steps of a workflow that have no counterpart in Slipway's.
import { recordAt } from "../../../core/files/data.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import type { Build, Ledger, Leftover } from "../replay/ledger.ts";
import type { Replay } from "../replay/replay.ts";
import { inWords } from "./templates.ts";

const sourceOf = ({ dockerfile, target }: Build) => `${dockerfile} ${target}`;

/** A build of what is published elsewhere, as for a pull request, has its counterpart. */
function unpublishedBuilds(ledgers: Ledger[], published: Build[]): Leftover[] {
  const sources = new Set(published.map(sourceOf));
  const others = ledgers.flatMap(({ builds }) => builds).filter((build) => !sources.has(sourceOf(build)));
  return others.map(({ step }) => ({ step, why: "it builds an image that is not published" }));
}

function unreachedSteps(ledgers: Ledger[]): Leftover[] {
  const reached = new Set(ledgers.flatMap(({ reachedSteps }) => [...reachedSteps]));
  const skipped = ledgers.flatMap(({ skippedSteps }) => skippedSteps).filter(({ id }) => !reached.has(id));
  return skipped.map((step) => ({ step, why: "no sample event reaches it" }));
}

function unreachedJobs(workflow: string, { ledgers, workflows }: Replay): string[] {
  const jobs = ledgers.flatMap((ledger) => ledger.jobs).filter((job) => job.workflow === workflow);
  const started = new Set(jobs.map(({ id }) => id.split(" / ")[0]));
  const others = Object.keys(recordAt(workflows.get(workflow)?.document, "jobs")).filter((id) => !started.has(id));
  return others.map((id) => `the job ${id}: no sample event reaches it`);
}

/** A job that has nothing to do with the images is named as a whole. */
function described({ step: { label, job }, why }: Leftover, imageSteps: Step[]): string {
  if (imageSteps.some((step) => step.job.id === job.id))
    return `the step "${label}" of ${job.id}${why ? `: ${why}` : ""}`;
  return `the job ${job.id}${why?.startsWith("it publishes") ? `: ${why}` : ""}`;
}

export function leftoversOf(
  workflow: string,
  replay: Replay,
  preparingSteps: string[],
  repeatedSteps: string[],
): string[] {
  const { ledgers, versions } = replay;
  const isOwn = ({ step }: { step: Step }) => step.job.workflow === workflow;
  const isInPrepare = ({ step, mayPrepare }: Leftover) => mayPrepare && preparingSteps.includes(step.id);
  const publications = ledgers.flatMap((ledger) => ledger.publications).filter(isOwn);
  const published = publications.flatMap(({ builds }) => builds);
  const imageSteps = [...publications, ...published].map(({ step }) => step);
  const leftovers = [
    ...ledgers.flatMap((ledger) => ledger.leftovers).filter((each) => !isInPrepare(each)),
    ...unpublishedBuilds(ledgers, published),
    ...unreachedSteps(ledgers),
  ];
  const lines = [
    ...leftovers
      .filter(isOwn)
      .filter(({ step }) => !repeatedSteps.includes(step.id))
      .map((each) => described(each, imageSteps)),
    ...unreachedJobs(workflow, replay),
  ];
  return [...new Set(lines.map((line) => inWords(line, versions)))];
}
