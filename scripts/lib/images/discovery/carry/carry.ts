// From what the old workflows do to an images file and a caller that do the same.

import { textAt } from "../../../core/files/data.ts";
import { eventsOf } from "../../../projects/workflows/events.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { workflowEventOf } from "../../specs/trigger.ts";
import { settingsWithDefaults } from "../replay/contexts.ts";
import type { Ledger, Publication } from "../replay/ledger.ts";
import { manualInputsIn } from "../replay/manual-inputs.ts";
import type { Replay } from "../replay/replay.ts";
import type { StandIn } from "../replay/replayer.ts";
import { listensForSample } from "../replay/sample-refs.ts";
import { SAMPLE } from "../replay/sample-values.ts";
import type { Home, Sample } from "../replay/samples.ts";
import { type Caller, callerFor } from "./caller.ts";
import { Conditions } from "./conditions.ts";
import { copyingOf } from "./copying.ts";
import { type CarriedImage, entryFor } from "./entry.ts";
import type { Gap } from "./gap.ts";
import { scriptBefore } from "./prepare.ts";
import {
  contestedTags,
  lastingPublications,
  publicationGaps,
  rebuildsEarlierRelease,
  workflowOf,
} from "./publications.ts";
import { tracksOf } from "./tracks.ts";
import { CARRIED_EVENTS, triggersFor } from "./triggers.ts";
import { variablesIn } from "./variables.ts";

export interface Carried {
  images: CarriedImage[];
  caller: Caller;
  /** What each event published, less what only served a merge. */
  published: Map<Ledger, Publication[]>;
  /** The workflows that the caller takes the place of. */
  workflows: string[];
  gaps: Gap[];
  /** The ids of the steps that the caller has too. */
  repeatedSteps: string[];
  relay?: Relay;
}

/** The names of the workflows that make releases of their own, and the filters for those tags. */
export interface Relay {
  workflows: string[];
  tags: string[];
}

const FOR_TRYING = /\b(dev|test|nightly|custom|edge|beta|preview)\b/;

const isManual = ({ sample }: Ledger) => sample.trigger.event === "workflow_dispatch" && !sample.isRelayed;

/** One that only a person starts is a tool of its own, unless it is how releases are published, or anything is. */
function workflowsToCarry(published: Map<Ledger, Publication[]>): string[] {
  const automatic = [...published].filter(([ledger, publications]) => !isManual(ledger) && publications.length);
  const carried = automatic.flatMap(([, publications]) => publications.map(workflowOf));
  const publishesReleases = automatic.some(([{ sample }]) => sample.trigger.tag);
  const isForReleases = (workflow: string, publications: Publication[]) =>
    !publishesReleases &&
    !FOR_TRYING.test(workflow) &&
    publications.some(({ tag }) => tag.includes(SAMPLE.typedVersion));
  const [manual] = [...Map.groupBy([...published.values()].flat(), workflowOf)]
    .filter(([workflow, publications]) => !carried.length || isForReleases(workflow, publications))
    .sort(([, a], [, b]) => b.length - a.length)
    .sort(([a], [b]) => Number(FOR_TRYING.test(a)) - Number(FOR_TRYING.test(b)))
    .map(([workflow]) => workflow);
  return [...new Set([...(manual ? [manual] : []), ...carried])];
}

/** The caller has one button, which cannot do two things to one image. */
function ofWorkflows(all: Map<Ledger, Publication[]>, workflows: string[]) {
  const manual = [...all].flatMap(([ledger, publications]) => (isManual(ledger) ? publications : []));
  const byWorkflow = Map.groupBy(manual, workflowOf);
  const namesOf = (workflow: string) => new Set(byWorkflow.get(workflow)?.map(({ name }) => name));
  const kept: string[] = [];
  const gaps: Gap[] = [];
  for (const workflow of workflows) {
    const rival = kept.find((other) => !namesOf(other).isDisjointFrom(namesOf(workflow)));
    if (rival) gaps.push({ workflow, text: `A manual run does what that of ${rival} did.` });
    else kept.push(workflow);
  }
  const isCarried = (ledger: Ledger) => (each: Publication) =>
    (isManual(ledger) ? kept : workflows).includes(workflowOf(each));
  const published = new Map([...all].map(([ledger, publications]) => [ledger, publications.filter(isCarried(ledger))]));
  return { published, gaps };
}

function triggerGaps(path: string, { workflows, standIns }: Replay, usedInputs: string[]): string[] {
  const workflow = workflows.get(path)?.document;
  const events = eventsOf(workflow);
  const own = standIns.filter((each) => each.workflow === path);
  const replaced = ["workflow_call", ...(own.length ? ["create", "pull_request_target"] : [])];
  const others = Object.keys(events).filter((event) => ![...CARRIED_EVENTS, ...replaced].includes(event));
  // One that makes the releases stays, and with it its button.
  const asked = own.some(({ sample }) => sample.isRelayed) ? [] : Object.keys(manualInputsIn(workflow));
  const inputs = asked.filter((name) => !usedInputs.includes(name));
  const settings = settingsWithDefaults(workflows.get(path)?.text ?? "");
  return [
    ...others.map((event) => `Its trigger ${event} is not carried over.`),
    ...(inputs.length ? [`A manual run no longer takes the inputs ${inputs.join(", ")}.`] : []),
    ...(settings.length ? [`It has the default for ${settings.join(", ")}. Check that no other value is set.`] : []),
    ...own.flatMap(({ note }) => note ?? []),
  ];
}

/** The rules also hold for the events that a team may well add to its caller, which must not publish all of a sudden. */
function samplesToHold(all: Sample[], started: Sample[]): Sample[] {
  const isLikely = ({ trigger }: Sample) => /^(push|pull_request)$/.test(trigger.event ?? "");
  const isStartedRelease = ({ trigger }: Sample) =>
    trigger.tag !== undefined && started.some((other) => other.trigger.tag === trigger.tag);
  return all.filter((sample) => started.includes(sample) || (isLikely(sample) && !isStartedRelease(sample)));
}

function relayFor(standIns: StandIn[], { workflows }: Replay): Relay | undefined {
  const relayed = standIns.filter(({ sample }) => sample.isRelayed);
  const names = relayed.map(({ workflow }) => textAt(workflows.get(workflow)?.document, "name") ?? workflow);
  const tags = relayed.map(({ sample }) => `${sample.refPrefix}[0-9]*`);
  return relayed.length ? { workflows: [...new Set(names)], tags: [...new Set(tags)] } : undefined;
}

/** `undefined` where no workflow publishes an image. */
export function carryOver(replay: Replay, checkout: Checkout, home: Home): Carried | undefined {
  const all = new Map(replay.ledgers.map((ledger) => [ledger, lastingPublications(ledger, checkout, home)]));
  const workflows = workflowsToCarry(all).filter((path) => !rebuildsEarlierRelease(path, replay.ledgers));
  if (!workflows.length) return undefined;
  const { published, gaps: ofButtons } = ofWorkflows(all, workflows);
  const documents = workflows.map((path) => replay.workflows.get(path)?.document);
  const standIns = replay.standIns.filter(({ workflow }) => workflows.includes(workflow));
  const on = triggersFor([...documents, ...standIns], home.defaultBranch);
  const samples = replay.ledgers.map(({ sample }) => sample);
  const started = samples.filter(({ trigger }) => listensForSample({ on }, workflowEventOf(trigger)));
  const conditions = new Conditions(samples);
  const tracks = tracksOf(published, (build) => scriptBefore(build, copyingOf(checkout, build, replay.versions)));
  const around = {
    checkout,
    home,
    versions: replay.versions,
    conditions,
    samples: samplesToHold(samples, started),
    started,
  };
  const images = tracks.map((track) => entryFor(track, tracks, around));

  const entries = JSON.stringify(images.map(({ statement }) => statement));
  const variables = variablesIn(entries, replay, around);
  const usedInputs = (entries + JSON.stringify(variables.jobs)).match(/(?<=\binputs\.)[\w-]+/g) ?? [];
  const inputs = documents
    .flatMap((each) => Object.entries(manualInputsIn(each)))
    .filter(([name]) => usedInputs.some((used) => used === name));
  if (inputs.length) on.workflow_dispatch = { inputs: Object.fromEntries(inputs) };
  const prepareSecrets = images.flatMap((image) => image.prepareSecrets);
  const { caller, gaps: ofCaller } = callerFor(on, published, checkout, prepareSecrets);
  if (variables.lines.length) caller.with.variables = variables.lines.join("\n");
  caller.earlierJobs = variables.jobs;
  const gaps = [
    ...[...published.values()].flat().flatMap((publication) => publicationGaps(publication, replay)),
    ...contestedTags(replay),
    ...ofCaller,
    ...ofButtons,
    ...workflows.flatMap((workflow) => triggerGaps(workflow, replay, usedInputs).map((text) => ({ workflow, text }))),
  ];
  const { repeatedSteps } = variables;
  return { images, caller, published, workflows, gaps, repeatedSteps, relay: relayFor(standIns, replay) };
}
