// The reading half of stage 3: what the registry holds for each image's inputs.
import { Failure } from "../../core/messages/errors.ts";
import { listSome } from "../../core/messages/words.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";
import { platformOf } from "../../hosts/registry/images.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import { hashOf, type Inputs, type Keys, keyOf } from "../keys/keys.ts";
import {
  type Age,
  basesIn,
  cacheFreshSince,
  differences,
  hasExpired,
  KEY,
  PARTS,
  recordTags,
} from "../keys/records.ts";
import { earlierRelease, TakenVersion } from "../publishing/versions.ts";
import type { ImageSpec } from "../specs/spec.ts";
import type { Trigger } from "../specs/trigger.ts";
import type { Finding } from "./verdicts.ts";

interface Lookup {
  keys: Keys;
  trigger: Trigger;
  maxAgeDays: number;
  salt?: string;
  dryRun: boolean;
}

type Reading =
  | { kind: "absent" }
  | { kind: "expired" }
  | { kind: "unfit"; reason: string }
  | { kind: "fit"; index: Manifest; tag: string };

async function readRecord(spec: ImageSpec, tag: string, key: string, age: Age): Promise<Reading> {
  const repository = openImage(spec.workingImage);
  const index = await repository.manifest(tag);
  if (!index) return { kind: "absent" };
  if (index.annotations?.[KEY] !== key) return { kind: "unfit", reason: "its record names an image of other inputs" };
  if (hasExpired(index, age)) return { kind: "expired" };
  const parts = await Promise.all(
    spec.platforms.map((platform) => {
      const listed = index.manifests?.find((each) => platformOf(each) === platform);
      return listed && repository.digestOf(listed.digest);
    }),
  );
  const lost = spec.platforms.find((_, at) => !parts[at]);
  return lost ? { kind: "unfit", reason: `its recorded image has lost ${lost}` } : { kind: "fit", index, tag };
}

/** What was built for every platform will do for a pull request that asks for fewer. */
function readRecords(
  spec: ImageSpec,
  inputs: Inputs,
  checks: string,
  { trigger, maxAgeDays }: Lookup,
): Promise<Reading[]> {
  const keys = new Set([keyOf(inputs, spec.platforms), keyOf(inputs, spec.allPlatforms)]);
  const age = { now: trigger.now, maxAgeDays };
  return Promise.all(
    [...keys].flatMap((key) => recordTags(key, checks, trigger).read.map((tag) => readRecord(spec, tag, key, age))),
  );
}

async function earlierImages({ workingImage, earlierTags }: ImageSpec): Promise<Manifest[]> {
  const found = await Promise.all(earlierTags.map((tag) => openImage(workingImage).manifest(tag)));
  return found.filter((index) => index !== undefined);
}

function whyNoRecord(readings: Reading[], parts: Record<string, string>, earlier: Manifest[]): string {
  if (readings.some(({ kind }) => kind === "expired")) return "its record has expired";
  const unfit = readings.find((reading) => reading.kind === "unfit");
  if (unfit) return unfit.reason;
  const changed = differences(parts, earlier[0]);
  if (!changed) return "it has no earlier record";
  if (!changed.length) return "no record of these inputs counts here";
  return `changed since its last record: ${listSome(changed, 5)}`;
}

/** `undefined` where its suites cannot be read. */
function checksHash({ checks }: ImageSpec, keys: Keys): string | undefined {
  const files = checks.suites.length ? unlessUnresolved(() => keys.suitesIn(checks.suiteContext)) : "";
  return files === undefined
    ? undefined
    : hashOf(checks.smoke, checks.suites, files, checks.referenceImage, checks.scan);
}

async function findRecords(spec: ImageSpec, lookup: Lookup, cacheId: string): Promise<Finding> {
  const { keys, trigger } = lookup;
  const found = await keys.of(spec.name);
  const checks = checksHash(spec, keys);
  const readings = found.kind === "keyed" && checks ? await readRecords(spec, found, checks, lookup) : [];
  const fit = readings.filter((reading) => reading.kind === "fit");
  const keyed = fit.length ? found : await keys.confirmed(spec.name);

  // With a record it is built only if a base of its own is.
  const earlier = fit.length && !spec.dependsOn.length ? [] : await earlierImages(spec);
  const wanted = { now: trigger.now, maxAgeDays: lookup.maxAgeDays, cacheId, platforms: spec.platforms };
  const isRenewal = !fit.length && readings.some(({ kind }) => kind === "expired");
  const cache = { id: cacheId, freshSince: isRenewal ? undefined : cacheFreshSince(earlier, wanted) };
  if (keyed.kind === "unkeyed" || !checks) {
    const reason = `it has no key: ${keyed.kind === "unkeyed" ? keyed.reason : "its suites cannot be read"}`;
    return { recorded: [], reason, recording: { pins: {}, cache } };
  }

  const key = keyOf(keyed, spec.platforms);
  const parts = { ...keyed.parts, "its platforms": `${spec.platforms}`, "its checks": checks.slice(0, 8) };
  const { written } = recordTags(key, checks, trigger);
  // This job is signed in to the shared registry alone. Pushing what is there already tells whether it could tag.
  if (fit[0] && spec.signIn.registry && !lookup.dryRun)
    await openImage(spec.workingImage).put(fit[0].index.digest, fit[0].index);
  return {
    recorded: fit.map(({ index, tag }) => ({
      image: spec.workingImage,
      digest: index.digest,
      bases: basesIn(index),
      recordTag: trigger.isTrusted && tag !== written ? written : undefined,
    })),
    reason: whyNoRecord(readings, parts, earlier),
    recording: {
      pins: keyed.pins,
      record: { tag: written, annotations: { [KEY]: key, [PARTS]: JSON.stringify(parts) } },
      cache,
    },
  };
}

/** The publisher asks again when it moves the tags. Asking now saves the build, and stops a release before any of its images is out. */
async function findRelease(spec: ImageSpec, { recorded }: Finding): Promise<Finding["released"]> {
  try {
    return await earlierRelease({ ...spec, digest: recorded[0]?.digest, commits: async () => [spec.commit] });
  } catch (error) {
    // The sign-in for its names may be another job's.
    if (error instanceof TakenVersion || !(error instanceof Failure)) throw error;
    return undefined;
  }
}

async function find(spec: ImageSpec, lookup: Lookup): Promise<Finding> {
  const cacheId = hashOf(lookup.salt, spec.cache.access === "off").slice(0, 12);
  const finding = await findRecords(spec, lookup, cacheId).catch((error): Finding => {
    if (!(error instanceof Failure)) throw error;
    return {
      recorded: [],
      reason: `its records are out of reach: ${error.message}`,
      recording: { pins: {}, cache: { id: cacheId } },
    };
  });
  // What is checked out here is not its source, so only its build can tell the commit.
  if (spec.source.sourceRef || spec.source.sourceRepo) return finding;
  return { ...finding, released: await findRelease(spec, finding) };
}

export async function lookUp(specs: ImageSpec[], lookup: Lookup): Promise<Map<string, Finding>> {
  return new Map(await mapLimited(specs, 16, async (spec) => [spec.name, await find(spec, lookup)] as const));
}
