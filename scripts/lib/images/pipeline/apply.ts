// Stage 4, step by step. `images build` takes these steps in one process, and images.yaml in several jobs.
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { splitPair } from "../../core/messages/words.ts";
import type { RunOptions } from "../../core/system/process.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";
import { type Image, imageIn, indexOf, labelOf } from "../../hosts/registry/images.ts";
import type { Built } from "../building/build.ts";
import { ociLabels } from "../building/labels.ts";
import type { Publisher } from "../publishing/publisher.ts";
import { pushedIndex } from "../publishing/pushed-index.ts";
import type { ImageSpec } from "../specs/spec.ts";
import { bookkeepingTags, type Parts, recordAnnotations } from "./bookkeeping.ts";
import { annotationsFor, type Building, requestOf, secretsNamed } from "./build-request.ts";
import { compare } from "./comparison.ts";
import type { Outcome } from "./outcome.ts";
import { RELEASED_BEFORE } from "./verdicts.ts";
import type { Work } from "./work.ts";

interface Preparing extends Pick<RunOptions, "onOutput"> {
  buildSecrets: Record<string, string>;
}

/** Makes what the Dockerfile copies. With `prepare_once`, the first platform's run serves them all. */
export async function prepare({ spec }: Work, platform: string, { buildSecrets, onOutput }: Preparing): Promise<void> {
  if (!spec.prepare) return;
  const { runPrepare } = await import("../building/prepare-command.ts");
  const { command, once, secrets = [] } = spec.prepare;
  await runPrepare({
    command,
    platform: once ? undefined : platform,
    version: spec.version,
    env: spec.source.env,
    secrets: secretsNamed("prepare_secrets", secrets, buildSecrets),
    context: spec.source.context,
    onOutput,
  });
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

/** The revision and the date are those of the job that built it. */
function indexAnnotations(spec: ImageSpec, image: Image | undefined): Record<string, string> {
  const own = annotationsFor("index", spec.annotations);
  if (!own.length) return {};
  const ofBuild = ociLabels({ revision: labelOf(image, "revision"), created: labelOf(image, "created") });
  return Object.fromEntries([...ofBuild, ...own].map(splitPair).map(([name, value = ""]) => [name, value]));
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
  const annotations = { ...indexAnnotations(spec, images[0]), ...recordAnnotations(work, parts) };
  const index = await indexOf(repository, manifests, Object.keys(annotations).length ? annotations : undefined);
  if (!dryRun) await repository.put(index.digest, index);
  return index;
}

/** Another ref of this repository has a commit of its own, which only its image can tell. */
async function tagsFor(spec: ImageSpec, image: string, index: Manifest): Promise<ImageSpec["tags"]> {
  if (!spec.source.sourceRef || spec.source.sourceRepo) return spec.tags;
  const commit = labelOf(await imageIn(openImage(image), index), "revision") ?? spec.commit;
  return spec.tags.map((tag) => (tag.name === spec.commit ? { ...tag, name: commit } : tag));
}

/** Where tags are immutable, an expired record cannot be renewed, and the image is simply built each time. */
async function record(work: Work, index: Manifest): Promise<void> {
  const { name, workingImage } = work.spec;
  const warn = (error: Error) => log.warning(`${name} has no record. ${error.message}`);
  for (const tag of bookkeepingTags(work, index.digest)) await openImage(workingImage).put(tag, index).catch(warn);
}

/** For an index that has passed every check, now or before: records it, and publishes it. */
export async function publish(work: Work, index: Manifest, publisher: Publisher, dryRun: boolean): Promise<Outcome> {
  const { spec, verdict } = work;
  const { name, workingImage } = spec;
  const image = verdict.kind === "reuse" ? verdict.existing.image : workingImage;
  const comparison = verdict.kind === "build" ? await compare(spec, index) : undefined;
  if (!dryRun && image === workingImage) await record(work, index);

  const tags = await tagsFor(spec, image, index);
  const published = await publisher.publish({ ...spec, tags, index: pushedIndex(image, index) });
  const reference = `${(published.tags.length && spec.names[0]) || image}@${published.digest}`;
  if (published.digest !== index.digest)
    return { name, status: "reused", ...published, reference, asBase: reference, why: RELEASED_BEFORE };
  return {
    name,
    status: verdict.kind === "build" ? "built" : "reused",
    ...published,
    reference,
    asBase: `${image}@${index.digest}`,
    why: tags.length ? verdict.reason : `${verdict.reason}; it gets no tag in this run`,
    comparison,
  };
}

export async function publishReused(work: Work, publisher: Publisher, dryRun: boolean): Promise<Outcome> {
  if (work.verdict.kind !== "reuse") throw new Error(`${work.spec.name} has to be built first.`);
  const { image, digest } = work.verdict.existing;
  return publish(work, await openImage(image).require(digest), publisher, dryRun);
}
