// Stage 1. Defaults, the workflow's inputs and an entry's fields meet here and nowhere else. No network, no git.

import { UsageError } from "../../core/messages/errors.ts";
import { hostOfImage } from "../../hosts/registry/client.ts";
import { imageTag } from "../docker/names.ts";
import { readPlatforms } from "../docker/platforms.ts";
import { USUAL_PLATFORMS } from "../dockerfile/platforms.ts";
import { type Catalog, FORMAT_KEY, hasTagRules } from "../plan/catalog.ts";
import { asReleased } from "../plan/release-plan.ts";
import { type Releasing, releaseFor } from "../plan/release-tag.ts";
import { basesOf, suiteContextOf } from "../plan/target.ts";
import type { Signing } from "../publishing/signing.ts";
import { gitTagOf, variablesOf } from "../tags/occasion.ts";
import { isTrue } from "../tags/rule-lines.ts";
import type { Tag } from "../tags/tag.ts";
import { fill } from "../tags/template.ts";
import { severitiesFrom } from "../testing/scan.ts";
import { refuseConflicts } from "./conflicts.ts";
import { destinationOf } from "./destination.ts";
import { withExpressions } from "./expressions.ts";
import { ingredientsOf } from "./ingredients.ts";
import { inField, isOn, type Stated, statedOf, unreadFields, type Warning } from "./own-fields.ts";
import type { Settings } from "./settings.ts";
import { type Checks, type Destination, type ImageSpec, type JobSettings, lastBuildTag } from "./spec.ts";
import { tagsOf } from "./tagging.ts";
import { asPushTo, isPullRequest, isQueued, type Trigger } from "./trigger.ts";

function platformsOf(stated: Stated, trigger: Trigger, settings: Settings) {
  const typed = stated.own.platforms;
  const read = () => readPlatforms(withExpressions(`${typed}`, trigger, "value"), "platforms");
  const own = typed ? inField(stated, "platforms", read) : [];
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

function isEnabled(enable: string | null | undefined, trigger: Trigger): boolean {
  return !enable || isTrue(fill(withExpressions(enable, trigger, "rule"), variablesOf(trigger)), "enable", enable);
}

function environmentOf(stated: Stated, trigger: Trigger): string | undefined {
  const { environment } = stated.own;
  if (!environment || typeof environment === "string") return (gitTagOf(trigger) && environment) || undefined;
  return inField(stated, "environment", () => {
    if (!environment.name) throw new UsageError('An environment needs its name, as in { "name": "production" }.');
    const name = withExpressions(environment.name, trigger, "value");
    return (isEnabled(environment.enable, trigger) && name) || undefined;
  });
}

function signingOf(stated: Stated, trigger: Trigger): Signing | undefined {
  const { sign } = stated.own;
  if (!sign) return undefined;
  const { key, format, enable, transparency_log: hasLog } = sign === true ? ({} as Exclude<typeof sign, true>) : sign;
  return inField(stated, "sign", () => {
    if (hasLog === false && !key)
      throw new UsageError("A keyless signature cannot be verified without the transparency log.");
    if (!isEnabled(enable, trigger)) return undefined;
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
  // The cache holds every stage, also one that sees a secret which the image does not.
  const seesSecrets = Boolean(own.secret_args?.length || own.prepare_secrets?.length);
  const isUsed = push && (own.cache ?? (!seesSecrets && (settings.cache ?? true)));
  const allowed = trigger.isTrusted || !trigger.event ? "write" : "read";
  // Images that share a name must not share a cache.
  const maySharePlace = own.names && !own.working_registry;
  return {
    access: isUsed ? allowed : "off",
    tag: maySharePlace ? `buildcache-${imageTag(name).slice(0, 80)}` : "buildcache",
  };
}

/** The event whose image this run builds, where that is not the run's own. */
function standIn(trigger: Trigger, release: Releasing | undefined): Trigger | undefined {
  // A queued commit is about to be pushed to its base, whose run can then reuse it.
  if (isQueued(trigger)) return asPushTo(trigger.baseBranch ?? trigger.defaultBranch, trigger);
  // An image that the tag is not for is needed as a base at most.
  return trigger.tag && !release ? asPushTo(trigger.defaultBranch, trigger) : undefined;
}

/** A merge queue's branch is gone in a minute, and would leave its tags behind. Only the built-in tag of its commit stays. */
function tagsOfStandIn(stated: Stated, trigger: Trigger): Tag[] {
  const keepsCommit = isQueued(trigger) && !hasTagRules(stated, stated.catalog);
  return keepsCommit ? [{ kind: "commit", name: trigger.commit }] : [];
}

/** Where its earlier builds can be found. Only the built-in tags are sure to be in the working repository. */
function historyOf(stated: Stated, { defaultBranch }: Trigger, version: string, cache: ImageSpec["cache"]) {
  const lastBuild = lastBuildTag(cache);
  if (hasTagRules(stated, stated.catalog) || stated.own.working_registry)
    return { earlierTags: [lastBuild], baseline: { tag: lastBuild, description: "its last build" } };
  const earlierTags = [...new Set([imageTag(version), imageTag(defaultBranch), lastBuild])];
  return { earlierTags, baseline: { tag: imageTag(defaultBranch), description: defaultBranch } };
}

function jobSettingsOf({ fields, catalog }: Stated, environment: string | undefined): JobSettings {
  // A runner may be named by one label, several, or a group.
  const runnerOf = (value: unknown) => (value || undefined) as string | undefined;
  return {
    runners: { amd64: runnerOf(fields.runner_amd64), arm64: runnerOf(fields.runner_arm64) },
    mayShareJobs: catalog.format === 2,
    environment,
  };
}

type Alone = Omit<ImageSpec, "dependsOn">;

/** `release` is set where the trigger releases this image. */
function resolveImage(stated: Stated, trigger: Trigger, release: Releasing | undefined, settings: Settings) {
  const builtFor = standIn(trigger, release) ?? trigger;
  const tagging = tagsOf(stated, builtFor, release, settings);
  const tags = builtFor === trigger ? tagging.tags : tagsOfStandIn(stated, trigger);
  const destination = destinationOf(stated, trigger, settings);
  const cache = cacheOf(stated, destination, trigger, settings);
  const isPublished = destination.push && tags.length > 0 && destination.names.length > 0;
  // A signature vouches for code that has been merged.
  const isSigned = isPublished && !isPullRequest(trigger) && !isQueued(trigger);
  const signing = signingOf(stated, trigger);
  const environment = environmentOf(stated, trigger);
  const spec: Alone = {
    name: stated.name,
    commit: trigger.commit,
    version: tagging.version,
    ...ingredientsOf(stated, builtFor, release, tagging),
    ...platformsOf(stated, builtFor, settings),
    checks: checksOf(stated, settings),
    ...destination,
    cache,
    tags,
    ...historyOf(stated, trigger, tagging.version, cache),
    signing: isSigned ? signing : undefined,
    jobs: jobSettingsOf(stated, isPublished ? environment : undefined),
  };
  return { spec, bases: basesOf(stated), warnings: [...unreadFields(stated), ...tagging.warnings] };
}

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
