// Stage 1. Defaults, the workflow's inputs and an entry's fields meet here and nowhere else. No network, no git.
import { imageOf } from "../docker/names.ts";
import { USUAL_PLATFORMS } from "../dockerfile/platforms.ts";
import { readEntry } from "../inference/entry.ts";
import type { Catalog } from "../plan/catalog.ts";
import { planRelease } from "../plan/release-plan.ts";
import { basesOf, type Target } from "../plan/target.ts";
import { builtInTags } from "../tags/built-in.ts";
import type { ImageSpec } from "./spec.ts";
import { isPullRequest, type Trigger } from "./trigger.ts";

/** The workflow's inputs that shape an image. */
export interface Settings {
  registry?: string;
  extraRegistries: string[];
  platforms: string[];
  pullRequestPlatforms: string[];
  push: boolean;
  scan: string;
  floatingTags: boolean;
}

/** Names an image that has no registry. */
const LOCAL = "localhost";

/** An entry may hold a switch as text. */
const isOn = (value: unknown): boolean => `${value}` === "true";

export function platformsOf({ fields }: Target, asked: string[]): string[] {
  const all = asked.length ? asked : USUAL_PLATFORMS;
  return isOn(fields.skip_arm64) && all.length > 1 ? all.filter((each) => each !== "linux/arm64") : all;
}

function resolveImage(target: Target, version: string, trigger: Trigger, settings: Settings): ImageSpec {
  const { name, fields } = target;
  const registry = (fields.registry as string | undefined) || settings.registry;
  const hasRegistry = Boolean(registry || trigger.repository);
  const workingImage = imageOf({ registry: hasRegistry ? registry : LOCAL, imageName: name });
  const allPlatforms = platformsOf(target, settings.platforms);
  const fewer = allPlatforms.filter((each) => isPullRequest(trigger) && settings.pullRequestPlatforms.includes(each));
  // A merge queue's branch is gone in a minute, and would leave its tag behind.
  const isQueued = trigger.event === "merge_group";
  return {
    name,
    fields,
    source: readEntry(fields),
    dependsOn: basesOf(target),
    platforms: fewer.length ? fewer : allPlatforms,
    allPlatforms,
    sbom: isOn(fields.sbom),
    checks: {
      smoke: fields.smoke ?? [],
      suites: fields.tests ?? [],
      suiteContext: `${fields.test_context || fields.context || fields.ko_working_directory || "."}`,
      referenceImage: (fields.reference_image as string | undefined) || undefined,
      scan: settings.scan,
    },
    push: settings.push && hasRegistry && !trigger.isFromFork,
    commit: trigger.commit,
    version: isQueued ? trigger.commit : version,
    workingImage,
    names: [workingImage, ...settings.extraRegistries.map((each) => imageOf({ registry: each, imageName: name }))],
    tags: builtInTags({
      commit: trigger.commit,
      name: isQueued ? undefined : version,
      isRelease: Boolean(trigger.tag),
      withFloatingTags: settings.floatingTags,
    }),
  };
}

export function resolveImages(catalog: Catalog, trigger: Trigger, settings: Settings): ImageSpec[] {
  const release = trigger.tag ? planRelease(catalog, trigger.tag) : undefined;
  const targets = release?.decisions.map(({ target }) => target) ?? catalog.targets;
  return targets
    .filter(({ section }) => section === "images")
    .map((target) => resolveImage(target, release?.tag ?? trigger.refName, trigger, settings));
}
