// For each old workflow: what it published beside what Slipway will, and what else it does.

import { newTextFile } from "../../../core/files/text-file.ts";
import { UsageError } from "../../../core/messages/errors.ts";
import { firstUnknown, isKnown } from "../../../projects/shell/unknown.ts";
import { type Catalog, parseCatalog } from "../../plan/catalog.ts";
import { CONFIG_NAMES } from "../../plan/inputs.ts";
import { resolveImages } from "../../specs/resolve.ts";
import { NO_SETTINGS } from "../../specs/settings.ts";
import { referencesOf } from "../../specs/spec.ts";
import { workflowEventOf } from "../../specs/trigger.ts";
import { inOneSpelling } from "../replay/engine.ts";
import type { Ledger, Publication } from "../replay/ledger.ts";
import type { Replay } from "../replay/replay.ts";
import { listensForSample } from "../replay/sample-refs.ts";
import type { Sample } from "../replay/samples.ts";
import type { Carried } from "./carry.ts";
import { leftoversOf } from "./leftovers.ts";
import { inWords, Templates } from "./templates.ts";
import { unreadCalls, whyNotCarried } from "./unfollowed.ts";

/** References, for the events that have the same ones. */
export interface EventComparison {
  events: string[];
  kept: string[];
  lost: string[];
  added: string[];
}

export interface Comparison {
  workflow: string;
  events: EventComparison[];
  /** Jobs and steps that have no counterpart. */
  leftovers: string[];
  /** What else is not as it was. */
  gaps: string[];
}

/** The references, or why the run would fail. */
function newReferences(
  catalog: Catalog,
  { trigger }: Sample,
  { caller }: Carried,
  { versions }: Replay,
): string[] | UsageError {
  if (!catalog.targets.length || !listensForSample(caller, workflowEventOf(trigger))) return [];
  try {
    const { specs } = resolveImages(catalog, { ...trigger, files: versions.texts }, NO_SETTINGS);
    return specs.flatMap(referencesOf).map(inOneSpelling);
  } catch (error) {
    if (error instanceof UsageError) return error;
    throw error;
  }
}

function grouped(rows: EventComparison[]): EventComparison[] {
  const groups = Map.groupBy(rows, ({ kept, lost, added }) => JSON.stringify([kept, lost, added]));
  return [...groups.values()].flatMap((same) =>
    same[0] ? { ...same[0], events: same.flatMap(({ events }) => events) } : [],
  );
}

function compareEvents(workflow: string, carried: Carried, replay: Replay, catalog: Catalog) {
  const templates = new Templates(replay.versions, 7);
  const gaps: string[] = [];
  function compare({ sample }: Ledger, publications: Publication[]) {
    const referenceOf = ({ name, tag }: Publication) => inOneSpelling(templates.concrete(`${name}:${tag}`, sample));
    const own = publications.filter(({ step }) => step.job.workflow === workflow);
    const result = newReferences(catalog, sample, carried, replay);
    if (result instanceof UsageError)
      gaps.push(`On ${sample.label} Slipway would fail: ${inWords(result.message, replay.versions)}`);
    const now = result instanceof UsageError ? [] : result;
    const shown = (some: Publication[]) =>
      some.map(({ name, tag }) => inWords(`${name}:${isKnown(tag) ? tag : `<${firstUnknown(tag)}>`}`, replay.versions));
    const added = now.filter((reference) => !publications.some((each) => referenceOf(each) === reference));
    return {
      events: [sample.label],
      kept: shown(own.filter((each) => now.includes(referenceOf(each)))),
      lost: shown(own.filter((each) => !now.includes(referenceOf(each)))),
      added: workflow === carried.workflows[0] ? added.map((each) => inWords(each, replay.versions)) : [],
    };
  }
  const rows = [...carried.published].map(([ledger, publications]) => compare(ledger, publications));
  return { events: grouped(rows.filter(({ kept, lost, added }) => kept.length + lost.length + added.length)), gaps };
}

function compareOne(
  workflow: string,
  carried: Carried,
  replay: Replay,
  catalog: Catalog,
  ofImages: string[],
): Comparison {
  const { events, gaps } = compareEvents(workflow, carried, replay, catalog);
  const stated = carried.gaps.filter((gap) => gap.workflow === workflow).map(({ text }) => text);
  const preparingSteps = carried.images.flatMap((image) => image.preparingSteps);
  const leftovers = leftoversOf(workflow, replay, preparingSteps, carried.repeatedSteps);
  return {
    workflow,
    events,
    leftovers,
    gaps: [...new Set([...ofImages, ...stated, ...gaps, ...unreadCalls(replay.workflows.get(workflow))])],
  };
}

/** `file` is the text of the new images file, and `gapsOf` gives what could not be carried over of a workflow's images. */
export async function compare(
  replay: Replay,
  carried: Carried | undefined,
  file: string,
  gapsOf: (workflow: string) => string[],
): Promise<Comparison[]> {
  const catalog = await parseCatalog(newTextFile(CONFIG_NAMES[0], file));
  const ofCarried =
    carried?.workflows.map((workflow) => compareOne(workflow, carried, replay, catalog, gapsOf(workflow))) ?? [];
  const others = [...replay.workflows.values()].filter(({ path }) => !carried?.workflows.includes(path));
  const ofOthers = others
    .map((workflow) => ({ workflow: workflow.path, events: [], leftovers: [], gaps: whyNotCarried(workflow, replay) }))
    .filter(({ gaps }) => gaps.length);
  return [...ofCarried, ...ofOthers];
}
