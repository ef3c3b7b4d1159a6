// A record is a tag that says: these inputs gave this index, and it passed these checks.
import type { Manifest } from "../../hosts/registry/client.ts";
import { platformOf } from "../../hosts/registry/images.ts";
import { hashOf } from "./keys.ts";

/** An index's annotations. */
export const KEY = "slipway.key";
export const PARTS = "slipway.inputs";
export const BUILT = "slipway.built";
/** When its oldest step may have run, which with a cache is before it was built. */
export const FRESH = "slipway.fresh";
/** Present where the cache that later builds read is no older than FRESH. It says which cache that is. */
export const CACHE = "slipway.cache";
/** The digest of each image of the repository that it was built on. */
export const BASES = "slipway.bases";

interface Run {
  event?: string;
  commit: string;
  isTrusted: boolean;
  scope: string;
}

/** Only the default branch and tags write a shared record. What a merge queue built counts for that very commit. */
export function recordTags(key: string, checks: string, run: Run): { written: string; read: string[] } {
  const shared = `key-${hashOf(key, checks).slice(0, 48)}`;
  const scoped = (...scope: string[]) => `${shared}-${hashOf(...scope).slice(0, 12)}`;
  const queued = scoped("merge queue", run.commit);
  if (run.isTrusted) return { written: shared, read: [shared, queued] };
  const own = run.event === "merge_group" ? queued : scoped(run.scope);
  return { written: own, read: [shared, own] };
}

export interface Age {
  now: Date;
  maxAgeDays: number;
}

const isYoung = (time: string | undefined, { now, maxAgeDays }: Age) =>
  now.getTime() - Date.parse(time ?? "") < maxAgeDays * 86_400_000;

export function hasExpired({ annotations = {} }: Manifest, age: Age): boolean {
  return !isYoung(annotations[BUILT], age) || !isYoung(annotations[FRESH] ?? annotations[BUILT], age);
}

/** Since when the cache has been kept, if a build may still use it. `earlier` are the images that last wrote it. */
export function cacheFreshSince(
  earlier: Manifest[],
  wanted: Age & { cacheId: string; platforms: string[] },
): string | undefined {
  const hasPlatforms = ({ manifests = [] }: Manifest) =>
    wanted.platforms.every((platform) => manifests.some((each) => platformOf(each) === platform));
  return earlier
    .filter(
      (index) => index.annotations?.[CACHE] === wanted.cacheId && !hasExpired(index, wanted) && hasPlatforms(index),
    )
    .map(({ annotations }) => annotations?.[FRESH])
    .sort()
    .at(-1);
}

function objectIn(index: Manifest | undefined, annotation: string): Record<string, string> | undefined {
  try {
    return JSON.parse(index?.annotations?.[annotation] ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

export const basesIn = (index: Manifest): Record<string, string> => objectIn(index, BASES) ?? {};

/** The names of the inputs that differ from those of an earlier index; `undefined` where that tells none. */
export function differences(parts: Record<string, string>, earlier: Manifest | undefined): string[] | undefined {
  const before = objectIn(earlier, PARTS);
  return before && Object.keys({ ...parts, ...before }).filter((name) => parts[name] !== before[name]);
}
