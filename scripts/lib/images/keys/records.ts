// A record is a tag that says: these inputs gave this index, and it passed these checks.
import type { ImageRepository, Manifest } from "../../hosts/registry/client.ts";
import { platformOf } from "../../hosts/registry/images.ts";
import { hashOf } from "./keys.ts";

export const KEY = "slipway.key";
export const PARTS = "slipway.inputs";
export const BUILT = "slipway.built";

/** The tags that this run may read, and last the one that it writes. Only the default branch and tags write a shared one. */
export function recordTags(key: string, checks: string, run: { isTrusted: boolean; scope: unknown[] }): string[] {
  const shared = `key-${hashOf(key, checks).slice(0, 48)}`;
  return run.isTrusted ? [shared] : [shared, `${shared}-${hashOf(...run.scope).slice(0, 12)}`];
}

interface Wanted {
  key: string;
  tag: string;
  platforms: readonly string[];
  maxAgeDays: number;
}

/** The recorded index, or what is wrong with the record; `undefined` where there is none. */
export async function readRecord(
  repository: ImageRepository,
  { key, tag, platforms, maxAgeDays }: Wanted,
): Promise<Manifest | string | undefined> {
  const index = await repository.manifest(tag);
  if (!index) return undefined;
  const { manifests = [], annotations = {} } = index;
  if (annotations[KEY] !== key) return "its record names an image of other inputs";
  if (!(Date.now() - Date.parse(annotations[BUILT] ?? "") < maxAgeDays * 86_400_000)) return "its record has expired";
  const parts = await Promise.all(
    platforms.map((platform) => {
      const listed = manifests.find((each) => platformOf(each) === platform);
      return listed && repository.manifest(listed.digest);
    }),
  );
  return parts.every(Boolean) ? index : `its recorded image has lost ${platforms[parts.findIndex((part) => !part)]}`;
}

/** The names of the inputs that differ from those of an earlier index; `undefined` where that tells none. */
export function differences(parts: Record<string, string>, earlier: Manifest | undefined): string[] | undefined {
  const recorded = earlier?.annotations?.[PARTS];
  if (!recorded) return undefined;
  const before: Record<string, string> = JSON.parse(recorded);
  return Object.keys({ ...parts, ...before }).filter((name) => parts[name] !== before[name]);
}
