// Stage 1. Defaults, the workflow's inputs and an entry's fields meet here and nowhere else. No network, no git.

import { UsageError } from "../../core/messages/errors.ts";
import { hostOfImage } from "../../hosts/registry/client.ts";
import { ociLabels } from "../building/labels.ts";
import { readToolchain } from "../building/toolchains.ts";
import { imageTag } from "../docker/names.ts";
import { readPlatforms } from "../docker/platforms.ts";
import { USUAL_PLATFORMS } from "../dockerfile/platforms.ts";
import { readEntry } from "../inference/entry.ts";
import { type Catalog, FORMAT_KEY, hasTagRules, sharedPatterns } from "../plan/catalog.ts";
import { PIPELINE_FIELDS, SIGN_IN_FIELDS } from "../plan/format-2-schema.ts";
import { asReleased } from "../plan/release-plan.ts";
import { type Releasing, releaseFor } from "../plan/release-tag.ts";
import { basesOf, suiteContextOf } from "../plan/target.ts";
import type { Signing } from "../publishing/signing.ts";
import { gitTagOf } from "../tags/occasion.ts";
import { severitiesFrom } from "../testing/scan.ts";
import { refuseConflicts } from "./conflicts.ts";
import { destinationOf } from "./destination.ts";
import { inField, isOn, type Stated, statedOf, unreadFields, type Warning } from "./own-fields.ts";
import { runValuesOf } from "./run-values.ts";
import type { Settings } from "./settings.ts";
import { type Checks, type Destination, type ImageSpec, lastBuildTag, type Prepare } from "./spec.ts";
import { occasionOf, tagsOf } from "./tagging.ts";
import { asPushTo, isPullRequest, isQueued, type Trigger } from "./trigger.ts";

/** Known not to change an image, or hashed in another way. Any other field counts, also one that Slipway does not know. */
const NOT_HASHED = new Set<string>([
  ...["paths", "type", "workspace", "go_packages", "depends_on", "build_args", "env", "skip_arm64"],
  ...["tests", "smoke", "test_context", "reference_image", "registry", "runner_amd64", "runner_arm64"],
  ...SIGN_IN_FIELDS,
  ...Object.keys(PIPELINE_FIELDS).filter((field) => !["prepare", "prepare_once", "toolchains"].includes(field)),
]);

function platformsOf(stated: Stated, trigger: Trigger, settings: Settings) {
  const typed = stated.own.platforms;
  const own = typed ? inField(stated, "platforms", () => readPlatforms(`${typed}`, "platforms")) : [];
  const asked = [own, settings.platforms].find(({ length }) => length > 0) ?? USUAL_PLATFORMS;
  const skipsArm = isOn(stated.fields.skip_arm64) && asked.length > 1;
  const allPlatforms = asked.filter((platform) => !(skipsArm && platform === "linux/arm64"));
  const fewer = allPlatforms.filter((platform) => settings.pullRequestPlatforms.includes(platform));
  return { allPlatforms, platforms: isPullRequest(trigger) && fewer.length ? fewer : allPlatforms };
}

function checksOf(stated: Stated, settings: Settings): Checks {
  const { fields, own } = stated;
  return {
    smoke: fields.smoke ?? [],
    suites: fields.tests ?? [],
    suiteContext: suiteContextOf(stated),
    referenceImage: fields.reference_image ? `${fields.reference_image}` : undefined,
    scan:
      own.scan == null ? settings.scan : inField(stated, "scan", () => severitiesFrom(own.scan || undefined, "scan")),
  };
}

function prepareOf(stated: Stated): Prepare | undefined {
  const { own } = stated;
  if (!own.prepare) return undefined;
  inField(stated, "toolchains", () => own.toolchains?.map(readToolchain));
  return { command: own.prepare, once: own.prepare_once ?? false, toolchains: own.toolchains ?? undefined };
}

function signingOf(stated: Stated): Signing | undefined {
  const { sign } = stated.own;
  if (!sign) return undefined;
  const { key, format, transparency_log: hasLog } = sign === true ? ({} as Exclude<typeof sign, true>) : sign;
  return inField(stated, "sign", () => {
    if (hasLog === false && !key)
      throw new UsageError("A keyless signature cannot be verified without the transparency log.");
    return { key: key ?? undefined, format: format ?? "bundle", transparencyLog: hasLog ?? true };
  });
}

/** What any branch can build must never become the cache of a release. */
function cacheOf(
  { name, own }: Stated,
  { push }: Destination,
  trigger: Trigger,
  settings: Settings,
): ImageSpec["cache"] {
  const isOwnCode = trigger.isTrusted || !trigger.event;
  const access = !push || !(own.cache ?? settings.cache ?? true) ? "off" : isOwnCode ? "write" : "read";
  // Images that share a name must not share a cache.
  const maySharePlace = own.names && !own.working_registry;
  return { access, tag: maySharePlace ? `buildcache-${imageTag(name).slice(0, 80)}` : "buildcache" };
}

/** With tag rules, those of docker/metadata-action. The build adds the revision and the date of what it has checked out. */
function usualLabels(stated: Stated, trigger: Trigger, version: string): string[] {
  const repository = stated.fields.source_repo ? `${stated.fields.source_repo}` : trigger.repository;
  const source = repository && `${trigger.serverUrl}/${repository}`;
  if (!hasTagRules(stated, stated.catalog)) return ociLabels({ title: stated.name, version, source });
  const { description, licence: licenses } = trigger.about;
  const title = repository?.split("/")[1] ?? stated.name;
  return ociLabels({ title, description, url: source, source, version, licenses });
}

function hashedFields({ fields }: Stated): Record<string, string> {
  const shaping = Object.entries(fields).filter(([field]) => !NOT_HASHED.has(field));
  return Object.fromEntries(shaping.map(([field, value]) => [`the field ${field}`, JSON.stringify(value)]));
}

/** The event whose image this run builds, where that is not the run's own. */
function standIn(trigger: Trigger, release: Releasing | undefined): Trigger | undefined {
  // A queued commit is about to be pushed to its base, whose run can then reuse it.
  if (isQueued(trigger)) return asPushTo(trigger.baseBranch ?? trigger.defaultBranch, trigger);
  // An image that the tag is not for is needed as a base at most.
  return trigger.tag && !release ? asPushTo(trigger.defaultBranch, trigger) : undefined;
}

/** `release` is set where the trigger releases this image. */
function resolveImage(stated: Stated, trigger: Trigger, release: Releasing | undefined, settings: Settings) {
  const { name, fields, own, catalog } = stated;
  const hasRules = hasTagRules(stated, catalog);
  const other = standIn(trigger, release);
  const tagging = tagsOf(stated, other ?? trigger, release, settings);
  // A merge queue's branch is gone in a minute, and would leave its tags behind.
  const tags = other
    ? tagging.tags.filter(({ kind }) => isQueued(trigger) && !hasRules && kind === "commit")
    : tagging.tags;

  const filled = runValuesOf(stated, other ?? trigger, occasionOf(stated, other ?? trigger, release), tagging);
  const buildArgs = filled("build_args", fields.build_args);
  const env = filled("env", fields.env);
  const labels = filled("labels", own.labels);
  const annotations = filled("annotations", own.annotations);
  const prepare = prepareOf(stated);
  const settingsToHash = hashedFields(stated);
  if (labels.lines.length) settingsToHash["its labels"] = JSON.stringify(labels.hashed);
  if (annotations.lines.length) settingsToHash["its annotations"] = JSON.stringify(annotations.hashed);
  if (prepare && !(tagging.isVersionAStamp && !own.exact_stamps)) settingsToHash["the version"] = tagging.version;

  const destination = destinationOf(stated, trigger, settings);
  const cache = cacheOf(stated, destination, trigger, settings);
  const usual = usualLabels(stated, trigger, tagging.version);
  const branchTags =
    hasRules || own.working_registry ? [] : [imageTag(tagging.version), imageTag(trigger.defaultBranch)];
  const isPublished = destination.push && tags.length > 0 && destination.names.length > 0;
  const signing = signingOf(stated);
  const spec: Alone = {
    name,
    source: { ...readEntry(fields), buildArgs: buildArgs.lines, env: env.lines },
    ...platformsOf(stated, trigger, settings),
    prepare,
    commit: trigger.commit,
    version: tagging.version,
    labels: { usual, own: labels.lines },
    annotations: [...(hasRules ? usual : []), ...annotations.lines],
    stamps: [buildArgs, env, labels, annotations].flatMap(({ stamps }) => stamps),
    hashed: {
      buildArgs: buildArgs.hashed,
      env: env.hashed,
      settings: settingsToHash,
      ownPaths: fields.paths ?? undefined,
      sharedPaths: sharedPatterns(catalog, stated).map(({ patterns }) => patterns),
    },
    sbom: isOn(fields.sbom),
    cache,
    checks: checksOf(stated, settings),
    ...destination,
    tags,
    earlierTags: [...new Set([...branchTags, lastBuildTag(cache)])],
    baseline: branchTags[1]
      ? { tag: branchTags[1], description: trigger.defaultBranch }
      : { tag: lastBuildTag(cache), description: "its last build" },
    // A signature vouches for code that has been merged.
    signing: isPublished && !isPullRequest(trigger) && !isQueued(trigger) ? signing : undefined,
    jobs: {
      runners: {
        amd64: fields.runner_amd64 ? (fields.runner_amd64 as string) : undefined,
        arm64: fields.runner_arm64 ? (fields.runner_arm64 as string) : undefined,
      },
      mayShareJobs: catalog.format === 2,
      environment: (isPublished && gitTagOf(trigger) && own.environment) || undefined,
    },
  };
  return { spec, bases: basesOf(stated), warnings: [...unreadFields(stated), ...tagging.warnings] };
}

type Alone = Omit<ImageSpec, "dependsOn">;

function withBases(spec: Alone, bases: Alone[]): ImageSpec {
  const ofBases = bases.flatMap(({ hosts }) => hosts);
  const hosts = ofBases.length ? [...new Set([hostOfImage(spec.workingImage), ...spec.hosts, ...ofBases])] : spec.hosts;
  return {
    ...spec,
    hosts,
    dependsOn: bases.map(({ name, workingImage, names }) => ({ name, images: [workingImage, ...names] })),
  };
}

function unreadDefaults({ format, source }: Catalog): Warning[] {
  if (format === 2 || !Object.hasOwn(source.value as object, "defaults")) return [];
  const message = `defaults is read only with "${FORMAT_KEY}": 2 at the top.`;
  return [{ message, location: source.locate(["defaults"], "key") }];
}

export function resolveImages(catalog: Catalog, trigger: Trigger, settings: Settings) {
  const release = trigger.tag ? releaseFor(trigger.tag, catalog, true) : undefined;
  const resolved = catalog.targets
    .filter(({ section }) => section === "images")
    .map((target) => {
      const own = release?.includes(target) ? release : undefined;
      return resolveImage(statedOf(own ? asReleased(target, own, catalog) : target, catalog), trigger, own, settings);
    });
  const byName = new Map(resolved.map(({ spec }) => [spec.name, spec]));
  const specs = resolved.map(({ spec, bases }) =>
    withBases(
      spec,
      bases.flatMap((name) => byName.get(name) ?? []),
    ),
  );
  refuseConflicts(specs, catalog);
  return { specs, warnings: [...unreadDefaults(catalog), ...resolved.flatMap(({ warnings }) => warnings)] };
}
