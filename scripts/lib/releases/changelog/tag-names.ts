import type { Changelog } from "./document.ts";
import { tagPrefixOfLinks } from "./links.ts";

/** The real tag of a version: the expected one, else a plain one, else the only one that ends in the version. */
function realPrefix(version: string, tags: readonly string[], expected: string | undefined): string | undefined {
  const prefixes = tags.filter((tag) => tag.endsWith(version)).map((tag) => tag.slice(0, -version.length));
  const fitting = prefixes.filter((prefix) => !/[\d.]$/.test(prefix));
  return (
    [expected, "v", ""].find((prefix) => prefix !== undefined && fitting.includes(prefix)) ??
    (fitting.length === 1 ? fitting[0] : undefined)
  );
}

/** What stands before the version in this project's tags: as the newest tagged release has it, else as the links do. */
export function tagPrefix(changelog: Changelog, tags: readonly string[], usual?: string): string {
  const linked = tagPrefixOfLinks(changelog) ?? usual;
  for (const { version } of changelog.releases) {
    const prefix = version && realPrefix(version, tags, linked);
    if (prefix !== undefined) return prefix;
  }
  return linked ?? "v";
}

export function tagOf(changelog: Changelog, version: string, tags: readonly string[]): string {
  const usual = tagPrefix(changelog, tags);
  return (realPrefix(version, tags, usual) ?? usual) + version;
}
