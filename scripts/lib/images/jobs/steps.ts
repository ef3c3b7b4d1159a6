// Drives stage 4 for images.yaml: each function is one step of an image's jobs.

import { UsageError } from "../../core/messages/errors.ts";
import { mustRun } from "../../core/system/process.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { toolchainsFor } from "../building/toolchains.ts";
import { imageOf, shortHash } from "../docker/names.ts";
import { readPlatforms } from "../docker/platforms.ts";
import { assemble, buildPlatform, prepare, publish, publishReused } from "../pipeline/apply.ts";
import type { TagOptions } from "../pipeline/inputs.ts";
import { explainOutcomes } from "../pipeline/report.ts";
import { Publisher } from "../publishing/publisher.ts";
import { floatingTagsOf } from "../tags/built-in.ts";
import { trivyCommand } from "../testing/scan.ts";
import { basesOf, type JobWork, keepPart, keepResult, readParts } from "./handover.ts";
import { putBack, setAside } from "./prepared-files.ts";

interface Step {
  work: JobWork;
  dryRun: boolean;
}

/** Those of one job, joined by commas. */
function platformsIn(typed: string): string[] {
  const platforms = readPlatforms(typed, "--platform");
  if (!platforms.length) throw new UsageError("--platform names no platform. Write one such as linux/arm64.");
  return platforms;
}

export async function listToolchains({ work: { spec } }: Pick<Step, "work">) {
  const toolchains = spec.prepare ? await toolchainsFor(spec.prepare.toolchains, spec.source.context) : [];
  const named = toolchains.map(({ language, version }) => `${language} ${version}`);
  return {
    outputs: {
      versions_json: Object.fromEntries(toolchains.map(({ language, version }) => [language, version])),
      python_folder: toolchains.find(({ language }) => language === "python")?.folder ?? "",
      cache_paths: toolchains.flatMap(({ cache }) => cache.folders).join("\n"),
      cache_family: shortHash(JSON.stringify([spec.name, named])),
      cache_key: shortHash(JSON.stringify(toolchains.map(({ cache }) => cache.key))),
    },
    report: `prepare gets ${named.join(" and ") || "the runner's own tools"}.`,
  };
}

interface Preparing extends Step {
  platform: string;
  buildSecrets: Record<string, string>;
  preparedDir?: string;
}

export async function prepareInJob({ work, platform, buildSecrets, preparedDir, dryRun }: Preparing) {
  const { name, prepare: settings, source } = work.spec;
  const platforms = platformsIn(platform).slice(0, settings?.once ? 1 : undefined);
  if (!settings || dryRun)
    return { outputs: {}, report: settings ? `Would run: ${settings.command}` : `${name} has no prepare.` };
  if (platforms.length > 1 && !preparedDir)
    throw new UsageError("Preparing for several platforms needs --prepared-dir.");
  for (const each of platforms) {
    await prepare(work, each, { buildSecrets });
    if (platforms.length > 1 && preparedDir) await setAside(source, each, preparedDir);
  }
  return { outputs: {}, report: `Prepared ${name}.` };
}

interface Building extends Preparing {
  cache: boolean;
  digestDir: string;
  resultDir: string;
  archive?: string;
}

export async function buildInJob({ work: given, platform, cache, preparedDir, ...options }: Building) {
  const { spec } = given;
  const work: JobWork = cache ? given : { ...given, spec: { ...spec, cache: { ...spec.cache, access: "off" } } };
  const bases = basesOf(work, options.resultDir);
  const freshStages = new Set<string>();
  const built = [];
  for (const each of platformsIn(platform)) {
    if (preparedDir && !options.dryRun) putBack(each, preparedDir);
    const archive = built.length ? undefined : options.archive;
    const part = await buildPlatform(work, each, { ...options, bases, archive, freshStages });
    await keepPart(options.digestDir, each, part);
    built.push({ ...part, platform: each });
  }
  const [first, ...others] = built;
  return {
    outputs: {
      digest: first?.digest,
      image_ref: first?.reference,
      others: others.map((each) => `${each.platform}=${each.reference}`).join("\n"),
    },
    report: built.map(({ report }) => report).join("\n"),
  };
}

/** Trivy's action takes one image, and leaves its program behind for these. */
export async function scanInJob({ work, images }: Pick<Step, "work"> & { images: Record<string, string> }) {
  for (const [platform, reference] of Object.entries(images))
    await mustRun(trivyCommand(reference, platform, work.spec.checks.scan));
  return {
    outputs: {},
    report: `Trivy finds nothing for ${Object.keys(images).join(" and ") || "no further platform"}.`,
  };
}

export async function assembleInJob({
  work,
  digestDir,
  resultDir,
  dryRun,
}: Step & { digestDir: string; resultDir: string }) {
  const { image, digest } =
    work.verdict.kind === "reuse"
      ? work.verdict.existing
      : { image: work.spec.workingImage, ...(await assemble(work, readParts(work, digestDir, resultDir), dryRun)) };
  return { outputs: { digest, image }, report: `The index is ${image}@${digest}.` };
}

/** The step has inputs of its own for the floating tags and the copies, which add to what the plan was told. */
function withStepInputs(work: JobWork, { floatingTags, extraRegistries }: TagOptions): JobWork {
  const { spec } = work;
  const copies = extraRegistries.map((registry) => imageOf({ registry, imageName: spec.name }));
  const lacksFloats =
    floatingTags &&
    spec.tags.some(({ name }) => name === spec.commit) &&
    !spec.tags.some(({ kind }) => kind === "floating");
  const floats = lacksFloats ? floatingTagsOf(spec.version) : [];
  return {
    ...work,
    spec: { ...spec, names: [...new Set([...spec.names, ...copies])], tags: [...spec.tags, ...floats] },
  };
}

export async function finishInJob({
  work: planned,
  digest,
  resultDir,
  ...options
}: Step & TagOptions & { digest: string; resultDir: string }) {
  const work = withStepInputs(planned, options);
  const publisher = new Publisher(options);
  const outcome =
    work.verdict.kind === "reuse"
      ? await publishReused(work, publisher, options.dryRun)
      : await publish(work, await openImage(work.spec.workingImage).require(digest), publisher, options.dryRun);
  if (!options.dryRun) await keepResult(resultDir, work.id, outcome);
  return explainOutcomes([outcome]);
}
