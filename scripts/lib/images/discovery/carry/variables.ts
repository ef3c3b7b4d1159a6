// What the caller passes as `variables`: the repository's own, and the values that jobs before it work out.
import { expression } from "../../../projects/workflows/expressions.ts";
import type { Replay } from "../replay/replay.ts";
import type { RunValue } from "../replay/run-values.ts";
import type { Surroundings } from "./draft.ts";

export interface Variables {
  /** Each as NAME=expression. */
  lines: string[];
  /** By their ids in the caller. */
  jobs: Record<string, Record<string, unknown>>;
  /** The ids of the old steps that those jobs repeat. */
  repeatedSteps: string[];
}

/** The values come from one old job. */
function jobFor(values: RunValue[], { ledgers }: Replay, { conditions, started }: Surroundings) {
  const [longest] = values.toSorted((a, b) => b.steps.size - a.steps.size);
  const steps = new Map(values.flatMap((value) => [...value.steps]).sort(([a], [b]) => a - b));
  const ran = ledgers
    .filter(({ jobs }) => jobs.some(({ workflow, id }) => workflow === longest?.workflow && id === longest.jobId))
    .map(({ sample }) => sample);
  const others = started.filter((sample) => !ran.includes(sample));
  return {
    if: others.length ? conditions.expressionFor(ran, others) : undefined,
    ...longest?.settings,
    outputs: Object.fromEntries(values.map(({ name, source }) => [name, expression(source)])),
    steps: [...steps.values()],
  };
}

/** `entries` is the images file's text. */
export function variablesIn(entries: string, replay: Replay, around: Surroundings): Variables {
  const names = new Set(entries.match(/(?<=\bvars\.)\w+/g));
  const sources = new Map([...names].map((name) => [name, `vars.${name}`]));
  const used = replay.runValues.filter(({ name }) => names.has(name));
  const byJob = [...Map.groupBy(used, ({ workflow, jobId }) => `${workflow} ${jobId}`).values()];
  const jobs: Variables["jobs"] = {};
  for (const [at, values] of byJob.entries()) {
    const id = at ? `values-${at + 1}` : "values";
    jobs[id] = jobFor(values, replay, around);
    for (const { name } of values) sources.set(name, `needs.${id}.outputs.${name}`);
  }
  return {
    lines: [...sources].map(([name, source]) => `${name}=${expression(source)}`),
    jobs,
    repeatedSteps: used.flatMap(({ workflow, jobId, steps }) =>
      [...steps.keys()].map((at) => `${workflow} ${jobId} ${at}`),
    ),
  };
}
