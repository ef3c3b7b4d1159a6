// What the builder is asked for one image and one platform.
import { UsageError } from "../../core/messages/errors.ts";
import type { RunOptions } from "../../core/system/process.ts";
import { architectureOf } from "../building/build-command.ts";
import { checkoutLabels } from "../building/labels.ts";
import type { BuildRequest } from "../building/request.ts";
import { shortHash } from "../docker/names.ts";
import { lastOfEachName } from "../inference/entry.ts";
import type { ImageSpec } from "../specs/spec.ts";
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
export function annotationsFor(level: "index" | "manifest", lines: string[]): string[] {
  return lines.flatMap((line) => {
    const [, levels, pair = line] = /^((?:(?:index|manifest),?)+):(.*)$/s.exec(line) ?? [];
    return !levels || levels.includes(level) ? pair : [];
  });
}

/** Names an image that is loaded into Docker. Images may share a name, and a job may hold several platforms. */
export function localTagOf({ name, commit, workingImage, platforms, push }: ImageSpec, platform: string): string {
  const ofImage = workingImage.endsWith(`/${name.trim().toLowerCase()}`) ? commit : `${commit}-${shortHash(name)}`;
  const isMain = push || platform === mainPlatformOf(platforms);
  return isMain ? ofImage : `${ofImage}-${architectureOf(platform)}`;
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

/** One may be empty, as in a fork's pull request. One that was never passed is a mistake. */
export function secretsNamed(field: string, ids: string[], buildSecrets: Record<string, string>) {
  const missing = ids.find((id) => !Object.hasOwn(buildSecrets, id));
  if (missing) throw new UsageError(`${field} has ${missing}, and build_secrets does not. Pass it there.`);
  return Object.fromEntries(Object.entries(buildSecrets).filter(([id]) => ids.includes(id)));
}

/** A secret argument is a bare name, whose value the builder takes from its environment, so no command line shows it. */
function sourceFor(spec: ImageSpec, platform: string, { buildSecrets }: Building): ImageSpec["source"] {
  const { source, secretArgs = [] } = spec;
  const ownArgs = [...(spec.platformArgs?.[platform] ?? []), ...secretArgs];
  if (!ownArgs.length) return source;
  const secrets = Object.entries(secretsNamed("secret_args", secretArgs, buildSecrets));
  return {
    ...source,
    buildArgs: lastOfEachName([...source.buildArgs, ...ownArgs]),
    env: [...source.env, ...secrets.map(([name, value]) => `${name}=${value}`)],
  };
}

export async function requestOf(work: Work, platform: string, building: Building): Promise<BuildRequest> {
  const { spec } = work;
  const recording = recordingOf(work);
  const ofCheckout = await labelsOfCheckout();
  const annotations = annotationsFor("manifest", spec.annotations);
  return {
    source: sourceFor(spec, platform, building),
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
