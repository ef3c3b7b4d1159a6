import { compareVersions, isStable } from "./version.ts";

export interface VersionTag {
  name: string;
  version: string;
}

/** The tags that are exactly the prefix and a version of three parts or more, lowest first. A floating tag is none. */
export function versionTags(names: Iterable<string>, prefix: string): VersionTag[] {
  return [...names]
    .filter((name) => name.startsWith(prefix) && /^\d+\.\d+\.\d+[\w.+-]*$/.test(name.slice(prefix.length)))
    .map((name) => ({ name, version: name.slice(prefix.length) }))
    .sort((a, b) => compareVersions(a.version, b.version));
}

/** Whether the version is stable, and no stable tag is above it. */
export function isLatest(version: string, tags: readonly VersionTag[]): boolean {
  return isStable(version) && !tags.some((tag) => isStable(tag.version) && compareVersions(tag.version, version) > 0);
}

/** Those of X.Y and X that should point at the version: a float moves only forward, and only to a stable version. */
export function floatsOf(version: string, tags: readonly VersionTag[]): string[] {
  const [major = "", minor] = version.split(".");
  return [`${major}.${minor}`, major].filter((float) =>
    isLatest(
      version,
      tags.filter((tag) => tag.version.startsWith(`${float}.`)),
    ),
  );
}
