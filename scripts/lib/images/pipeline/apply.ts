// Stage 4, step by step. `images build` takes these steps in one process, and images.yaml in several jobs.
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { splitPair } from "../../core/messages/words.ts";
import type { RunOptions } from "../../core/system/process.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";
import { imageIn, indexOf, labelOf } from "../../hosts/registry/images.ts";
import type { Built } from "../building/build.ts";
import { checkoutLabels } from "../building/labels.ts";
import type { BuildRequest } from "../building/request.ts";
import { shortHash } from "../docker/names.ts";
import { BASES, BUILT, CACHE, FRESH } from "../keys/records.ts";
import { commitRecord } from "../publishing/commit-records.ts";
import type { Publisher } from "../publishing/publisher.ts";
import { pushedIndex } from "../publishing/pushed-index.ts";
import { type ImageSpec, lastBuildTag } from "../specs/spec.ts";
import { compare } from "./comparison.ts";
import type { Outcome } from "./outcome.ts";
import { recordingOf, type Work } from "./work.ts";

export interface Building extends Pick<RunOptions, "onOutput"> {
  /** The reference of each base that this run has built or reused. */
  bases: Record<string, string>;
  buildSecrets: Record<string, string>;
  /** One for all the builds of a process. */
  freshStages: Set<string>;
  archive?: string;
  layout?: string;
  dryRun: boolean;
}

/** An annotation may name its level, as in `index:name=value`. Without one it is for both. */
function annotationsFor(level: "index" | "manifest", lines: string[]): string[] {
  return lines.flatMap((line) => {
    const [, levels, pair = line] = /^((?:(?:index|manifest),?)+):(.*)$/s.exec(line) ?? [];
    return !levels || levels.includes(level) ? pair : [];
  });
}

/** Names an image that is loaded into Docker. Images may share a name, and a job may hold several platforms. */
export function localTagOf({ name, commit, workingImage, platforms, push }: ImageSpec, platform: string): string {
  const ofImage = workingImage.endsWith(`/${name.trim().toLowerCase()}`) ? commit : `${commit}-${shortHash(name)}`;
  const isMain = push || platform === mainPlatformOf(platforms);
  return isMain ? ofImage : `${ofImage}-${platform.split("/").slice(1).join("-")}`;
}

/** The one that the suites get. */
export const mainPlatformOf = (platforms: string[]): string | undefined =>
  ["linux/amd64", "linux/arm64"].find((each) => platforms.includes(each)) ?? platforms[0];

let askedLabels: Promise<string[]> | undefined;

/** Asked once, so that all of a run's builds name one commit. */
function labelsOfCheckout(): Promise<string[]> {
  askedLabels ??= checkoutLabels();
  return askedLabels;
}

async function requestOf(work: Work, platform: string, building: Building): Promise<BuildRequest> {
  const { spec } = work;
  const recording = recordingOf(work);
  const ofCheckout = await labelsOfCheckout();
  const annotations = annotationsFor("manifest", spec.annotations);
  return {
    source: spec.source,
    image: spec.workingImage,
    platform,
    push: spec.push,
    localTag: localTagOf(spec, platform),
    labels: lastOfEachName([...spec.labels.usual, ...ofCheckout, ...spec.labels.own]),
    annotations: annotations.length ? lastOfEachName([...ofCheckout, ...annotations]) : [],
    sbom: spec.sbom,
    cache: { ...spec.cache, bypass: recording !== undefined && !recording.cache.freshSince },
    // A prepare changes what stages copy, and an unknown base may add steps of its own.
    freshStages: spec.prepare || !recording?.record ? undefined : building.freshStages,
    secrets: building.buildSecrets,
    bases: spec.dependsOn.flatMap((base) => {
      const reference = building.bases[base.name];
      return reference ? { ...base, reference } : [];
    }),
    pins: recording?.pins ?? {},
    layout: building.layout,
    archive: building.archive,
    onOutput: building.onOutput,
  };
}

const lastOfEachName = (lines: string[]) => [...new Map(lines.map((line) => [splitPair(line)[0], line])).values()];

/** Makes what the Dockerfile copies. With `prepare_once`, the first platform's run serves them all. */
export async function prepare({ spec }: Work, platform: string, onOutput?: RunOptions["onOutput"]): Promise<void> {
  if (!spec.prepare) return;
  const { runPrepare } = await import("../building/prepare-command.ts");
  const { command, once } = spec.prepare;
  const { env, context } = spec.source;
  await runPrepare({ command, platform: once ? undefined : platform, version: spec.version, env, context, onOutput });
}

/** Builds for one platform, and runs its smoke checks. */
export async function buildPlatform(work: Work, platform: string, building: Building): Promise<Built> {
  const { buildImage, describeBuild } = await import("../building/build.ts");
  const request = await requestOf(work, platform, building);
  if (building.dryRun) return describeBuild(request);
  const built = await buildImage(request);
  const { name, checks } = work.spec;
  if (checks.smoke.length)
    await (await import("../testing/smoke.ts")).runSmoke(name, built.reference, platform, checks.smoke);
  return built;
}

/** What the platforms' builds have left. */
export interface Parts {
  digests: string[];
  bases: Building["bases"];
  hasLostCache: boolean;
}

/** What a later run has to know to reuse the index, or its cache. */
function recordAnnotations(work: Work, { bases, hasLostCache }: Parts): Record<string, string> {
  const recording = recordingOf(work);
  if (!recording) return {};
  const now = new Date().toISOString();
  const { id, freshSince } = recording.cache;
  const digests = Object.entries(bases).map(([name, reference]) => [name, reference.split("@")[1]]);
  // A build that bypassed the cache and did not replace it has left an older one there.
  const isCacheAsFresh = freshSince !== undefined || (work.spec.cache.access !== "read" && !hasLostCache);
  return {
    ...recording.record?.annotations,
    [BUILT]: now,
    [FRESH]: freshSince ?? now,
    ...(isCacheAsFresh && { [CACHE]: id }),
    ...(digests.length > 0 && { [BASES]: JSON.stringify(Object.fromEntries(digests)) }),
  };
}

/** Pushes the index of the platforms' images, by its digest alone. */
export async function assemble(work: Work, parts: Parts, dryRun = false): Promise<Manifest> {
  const { spec } = work;
  if (parts.digests.length !== spec.platforms.length)
    throw new Failure(`${parts.digests.length} of ${spec.platforms.join(" and ")} were built.`);
  const repository = openImage(spec.workingImage);
  const manifests = await Promise.all(parts.digests.map((digest) => repository.require(digest)));
  const images = await Promise.all(manifests.map((manifest) => imageIn(repository, manifest)));
  if (new Set(images.map((image) => labelOf(image, "revision"))).size > 1)
    throw new Failure("Its source moved between the platforms' builds. Run them all again.");
  const own = annotationsFor("index", spec.annotations).map(splitPair);
  const ofCheckout = own.length
    ? ["revision", "created"].map((name) => [`org.opencontainers.image.${name}`, labelOf(images[0], name)])
    : [];
  const annotations = { ...Object.fromEntries([...ofCheckout, ...own]), ...recordAnnotations(work, parts) };
  const index = await indexOf(repository, manifests, Object.keys(annotations).length ? annotations : undefined);
  if (!dryRun) await repository.put(index.digest, index);
  return index;
}

/** The tags that only Slipway reads. */
function bookkeepingTags({ spec, verdict }: Work, { digest }: Manifest): string[] {
  const workingTags = spec.names.includes(spec.workingImage) ? spec.tags : [];
  const tags = [verdict.kind === "build" ? verdict.recording?.record?.tag : verdict.existing.recordTag];

  const hasOwnRevision = spec.labels.own.some((label) => label.startsWith("org.opencontainers.image.revision="));
  const namesItsCommit =
    verdict.kind === "build" && !spec.source.sourceRef && !spec.source.sourceRepo && !hasOwnRevision;
  const hasCommitTag = workingTags.some(({ name }) => name === spec.commit);
  // The commit's tag may move later, and a version has to be known for this commit's for ever.
  const needsWitness = spec.tags.some(({ kind }) => kind === "version" || (kind === "branch" && !hasCommitTag));
  if (needsWitness && !namesItsCommit) tags.push(commitRecord(spec.commit, digest));

  const isFoundByBranch = workingTags.some(({ kind, name }) => kind === "branch" && spec.earlierTags.includes(name));
  const hasWrittenCache = verdict.kind === "build" && verdict.recording !== undefined && spec.cache.access !== "read";
  if (hasWrittenCache && !isFoundByBranch) tags.push(lastBuildTag(spec.cache));
  return tags.filter((tag) => tag !== undefined);
}

/** Another ref of this repository has a commit of its own, which only its image can tell. */
async function tagsFor(spec: ImageSpec, image: string, index: Manifest): Promise<ImageSpec["tags"]> {
  if (!spec.source.sourceRef || spec.source.sourceRepo) return spec.tags;
  const commit = labelOf(await imageIn(openImage(image), index), "revision") ?? spec.commit;
  return spec.tags.map((tag) => (tag.name === spec.commit ? { ...tag, name: commit } : tag));
}

/** For an index that has passed every check, now or before: records it, and publishes it. */
export async function publish(work: Work, index: Manifest, publisher: Publisher, dryRun: boolean): Promise<Outcome> {
  const { spec, verdict } = work;
  const { name, workingImage } = spec;
  const image = verdict.kind === "reuse" ? verdict.existing.image : workingImage;
  const comparison = verdict.kind === "build" ? await compare(spec, index) : undefined;
  if (!dryRun && image === workingImage) {
    // Where tags are immutable, an expired record cannot be renewed, and the image is simply built each time.
    for (const tag of bookkeepingTags(work, index))
      await openImage(image)
        .put(tag, index)
        .catch((error) => log.warning(`${name} has no record. ${error.message}`));
  }

  const tags = await tagsFor(spec, image, index);
  const published = await publisher.publish({ ...spec, tags, index: pushedIndex(image, index) });
  const publicName = published.tags.length ? spec.names[0] : undefined;
  const isOwnBuild = verdict.kind === "build" && published.digest === index.digest;
  const why = published.digest === index.digest ? verdict.reason : "this release has been published before";
  return {
    name,
    status: isOwnBuild ? "built" : "reused",
    ...published,
    reference: `${publicName ?? image}@${published.digest}`,
    asBase: `${published.digest === index.digest ? image : publicName}@${published.digest}`,
    why: spec.tags.length ? why : `${why}; it gets no tag in this run`,
    comparison: isOwnBuild ? comparison : undefined,
  };
}

export async function publishReused(work: Work, publisher: Publisher, dryRun: boolean): Promise<Outcome> {
  if (work.verdict.kind !== "reuse") throw new Error(`${work.spec.name} has to be built first.`);
  const { image, digest } = work.verdict.existing;
  return publish(work, await openImage(image).require(digest), publisher, dryRun);
}
