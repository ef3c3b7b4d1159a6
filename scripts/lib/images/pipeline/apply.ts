// Stage 4. `images build` takes these steps in one process, and images.yaml in several jobs.
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import type { RunOptions } from "../../core/system/process.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";
import { imageIn, indexOf, labelOf } from "../../hosts/registry/images.ts";
import { BUILT } from "../keys/records.ts";
import type { Publisher } from "../publishing/publisher.ts";
import { pushedIndex } from "../publishing/pushed-index.ts";
import { compare } from "./comparison.ts";
import type { Outcome } from "./outcome.ts";
import type { ImageSpec } from "./spec.ts";
import type { Work } from "./work.ts";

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
export async function buildPlatform({ spec, recording: { pins } }: Work, platform: string, building: Building) {
  const { name, workingImage, source } = spec;
  const isKo = source.mode === "ko";
  const { outputs, report } = await (await import("../building/build.ts")).build({
    ...source,
    ...building,
    registry: workingImage.slice(0, -name.trim().length - 1),
    imageName: name,
    tag: spec.version,
    commit: spec.commit,
    push: spec.push,
    platform,
    env: [...source.env, ...(isKo ? Object.values(pins).map((pin) => `KO_DEFAULTBASEIMAGE=${pin}`) : [])],
    buildContexts: {
      ...Object.fromEntries(source.namedContexts),
      ...Object.fromEntries(Object.entries(isKo ? {} : pins).map(([typed, pin]) => [typed, `docker-image://${pin}`])),
    },
    koWorkingDirectory: source.koFolder,
    koImportpath: source.koImportPath,
    sbom: spec.sbom,
    sourceRepo: (spec.fields.source_repo as string | undefined) || undefined,
    builtBases: [],
  });
  if (!building.dryRun)
    await (await import("../testing/smoke.ts")).runSmoke(name, outputs.image_ref, platform, spec.checks.smoke);
  return { outputs, report };
}

/** Pushes the index of the platforms' images, by its digest alone. */
export async function assemble({ spec, recording }: Work, digests: string[], dryRun = false): Promise<Manifest> {
  if (digests.length !== spec.platforms.length)
    throw new Failure(`${digests.length} of ${spec.platforms.join(" and ")} were built.`);
  const repository = openImage(spec.workingImage);
  const parts = await Promise.all(digests.map((digest) => repository.require(digest)));
  const images = await Promise.all(parts.map((part) => imageIn(repository, part)));
  if (new Set(images.map((image) => labelOf(image, "revision"))).size > 1)
    throw new Failure("Its source moved between the platforms' builds. Run them all again.");
  const annotations = recording.record && { ...recording.record.annotations, [BUILT]: new Date().toISOString() };
  const index = await indexOf(repository, parts, annotations);
  if (!dryRun) await repository.put(index.digest, index);
  return index;
}

/** For an index that has passed every check: gives it its tags, and records it. */
export async function publishBuilt(
  work: Work,
  index: Manifest,
  publisher: Publisher,
  dryRun = false,
): Promise<Outcome> {
  const { name, workingImage, fields, names } = work.spec;
  const repository = openImage(workingImage);
  const comparison = await compare(workingImage, index, work.spec.platforms[0]);
  const source =
    fields.source_ref && !fields.source_repo ? labelOf(await imageIn(repository, index), "revision") : undefined;
  const tags = work.spec.tags.map((tag) => (tag.kind === "commit" && source ? { ...tag, name: source } : tag));
  const published = await publisher.publish({ index: pushedIndex(workingImage, index), names, tags });
  const { record } = work.recording;
  // Where tags are immutable, an expired record cannot be renewed, and the image is simply built each time.
  if (record && !dryRun)
    await repository.put(record.tag, index).catch((error) => log.warning(`${name} has no record. ${error.message}`));
  const reference = `${workingImage}@${published.digest}`;
  return { name, status: "built", ...published, reference, why: work.reason, comparison };
}

export async function publishReused(
  { name, workingImage, names, tags }: ImageSpec,
  { digest, reason }: { digest: string; reason: string },
  publisher: Publisher,
): Promise<Outcome> {
  const index = pushedIndex(workingImage, await openImage(workingImage).require(digest));
  const published = await publisher.publish({ index, names, tags });
  return { name, status: "reused", ...published, reference: `${workingImage}@${published.digest}`, why: reason };
}
