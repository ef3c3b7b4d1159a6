// What one image goes through. `images build` takes these steps in one process, and images.yaml in several jobs.

import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import type { RunOptions } from "../../core/system/process.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";
import { imageIn, indexOf, labelOf } from "../../hosts/registry/images.ts";
import { build } from "../building/build.ts";
import { readEntry } from "../inference/entry.ts";
import { BUILT } from "../keys/records.ts";
import { runSmoke } from "../testing/smoke.ts";
import { compare } from "./comparison.ts";
import { isOn } from "./platforms.ts";
import type { tagger } from "./tagging.ts";
import type { Outcome, Work } from "./work.ts";

export interface Building extends Pick<RunOptions, "onOutput"> {
  /** The reference of each base that this run has built or reused. */
  bases: Map<string, string>;
  buildSecrets: Record<string, string>;
  cache: boolean;
  archive?: string;
  layout?: string;
  dryRun: boolean;
}

/** Builds for one platform, and runs its smoke checks. */
export async function buildPlatform(work: Work, platform: string, building: Building) {
  const { name, image, fields, pins } = work;
  const entry = readEntry(fields);
  const isKo = entry.mode === "ko";
  const { outputs, report } = await build({
    ...entry,
    ...building,
    mode: entry.mode,
    registry: image.slice(0, -name.trim().length - 1),
    imageName: name,
    tag: work.tag,
    commit: work.commit,
    push: work.push,
    platform,
    env: [...entry.env, ...(isKo ? Object.values(pins).map((pin) => `KO_DEFAULTBASEIMAGE=${pin}`) : [])],
    buildContexts: {
      ...Object.fromEntries(entry.namedContexts),
      ...Object.fromEntries(Object.entries(isKo ? {} : pins).map(([typed, pin]) => [typed, `docker-image://${pin}`])),
    },
    koWorkingDirectory: entry.koFolder,
    koImportpath: entry.koImportPath,
    sbom: isOn(fields.sbom),
    sourceRepo: (fields.source_repo as string | undefined) || undefined,
    builtBases: [],
  });
  if (!building.dryRun) await runSmoke(name, outputs.image_ref, platform, fields.smoke ?? []);
  return { outputs, report };
}

/** Pushes the index of the platforms' images, by its digest alone. */
export async function assemble(
  { image, platforms, record }: Work,
  digests: string[],
  dryRun = false,
): Promise<Manifest> {
  if (digests.length !== platforms.length)
    throw new Failure(`${digests.length} of ${platforms.join(" and ")} were built.`);
  const repository = openImage(image);
  const parts = await Promise.all(digests.map((digest) => repository.require(digest)));
  const revisions = new Set(
    await Promise.all(parts.map(async (part) => labelOf(await imageIn(repository, part), "revision"))),
  );
  if (revisions.size > 1) throw new Failure("Its source moved between the platforms' builds. Run them all again.");
  const index = await indexOf(
    repository,
    parts,
    record && { ...record.annotations, [BUILT]: new Date().toISOString() },
  );
  if (!dryRun) await repository.put(index.digest, index);
  return index;
}

/** For an index that has passed every check: records it, and gives it its tags. */
export async function finish(
  work: Work,
  index: Manifest,
  tag: ReturnType<typeof tagger>,
  dryRun = false,
): Promise<Outcome> {
  const { name, image, fields, record, why } = work;
  const repository = openImage(image);
  const comparison = await compare(image, index, work.platforms[0]);
  const source =
    fields.source_ref && !fields.source_repo ? labelOf(await imageIn(repository, index), "revision") : undefined;
  const tags = await tag({ ...work, commit: source ?? work.commit }, index);
  // Where tags are immutable, an expired record cannot be renewed, and the image is simply built each time.
  if (record && !dryRun)
    await repository.put(record.tag, index).catch((error) => log.warning(`${name} has no record. ${error.message}`));
  return { name, status: "built", digest: index.digest, reference: `${image}@${index.digest}`, tags, why, comparison };
}
