// Jobs hand each other small files: a runner drops an output that holds a secret's value, and a variable holds 128 KiB.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import type { Built } from "../building/build.ts";
import { architectureOf } from "../building/build-command.ts";
import { shortHash } from "../docker/names.ts";
import type { Parts } from "../pipeline/bookkeeping.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import type { Work } from "../pipeline/work.ts";

/** Before an image has a result, it stands in the plan with this. */
export type Planned = Outcome & { id?: string; push?: boolean };

/** Work as a job gets it. Its `id` names its files and artifacts, apart from those of another call in the same run. */
export type JobWork = Work & { id: string; baseIds: Record<string, string> };

const PLAN = "plan";
/** Sorts after the digests' files. */
const LOST_CACHE = "~lost-cache";

export const idOf = ({ spec }: Work, config: string): string =>
  shortHash(JSON.stringify([config, spec.name, spec.workingImage, spec.version]));

const readJson = <Value>(file: string): Value | undefined =>
  existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;

export const keepPlan = (folder: string, planned: Planned[]) => Bun.write(join(folder, PLAN), JSON.stringify(planned));
export const readPlan = (folder: string) => readJson<Planned[]>(join(folder, PLAN));

export const keepResult = (folder: string, id: string, outcome: Outcome) =>
  Bun.write(join(folder, id), JSON.stringify(outcome));

/** A plan without ids, which a caller may have kept, has its results told by their names. */
export function resultOf(folder: string, { id, name }: Pick<Planned, "id" | "name">): Outcome | undefined {
  if (id) return readJson<Outcome>(join(folder, id));
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => /^[\da-f]{12}$/.test(file)) : [];
  return files.map((file) => readJson<Outcome>(join(folder, file))).find((outcome) => outcome?.name === name);
}

/** The reference of each base, from the plan or from the job that finished it. */
export function basesOf({ spec, bases, baseIds }: JobWork, resultDir: string): Parts["bases"] {
  const references: Parts["bases"] = {};
  for (const [name, reused] of Object.entries(bases)) {
    const reference = reused ?? resultOf(resultDir, { name, id: baseIds[name] })?.asBase;
    if (reference) references[name] = reference;
    else if (spec.push) throw new Failure(`The base image ${name} did not pass, so nothing is built on it.`);
    else log.notice(`Nothing is pushed, so this builds on the published ${name}.`);
  }
  return references;
}

export async function keepPart(folder: string, platform: string, { digest, hasLostCache }: Built): Promise<void> {
  if (digest) await Bun.write(join(folder, architectureOf(platform)), digest);
  if (hasLostCache) await Bun.write(join(folder, LOST_CACHE), "true");
}

export function readParts(work: JobWork, digestDir: string, resultDir: string): Parts {
  const files = work.spec.platforms.map((platform) => join(digestDir, architectureOf(platform)));
  return {
    digests: files.filter((file) => existsSync(file)).map((file) => readFileSync(file, "utf8").trim()),
    bases: basesOf(work, resultDir),
    hasLostCache: existsSync(join(digestDir, LOST_CACHE)),
  };
}
