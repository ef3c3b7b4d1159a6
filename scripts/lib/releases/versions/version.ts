import type SemVer from "semver/classes/semver";
import parse from "semver/functions/parse";

export type Bump = "major" | "minor" | "patch";

/** Also reads what only resembles SemVer: `1.2`, `1.16.0.0`, `2024.01.5`, and Python's `2.0.0.dev5` and `1.0rc1`. */
function looseVersion(text: string): SemVer | undefined {
  const [, numbers, rest = ""] = /^v?(\d+(?:\.\d+)*)(.*)$/i.exec(text) ?? [];
  if (!numbers) return undefined;
  const core = [...numbers.split("."), "0", "0"].slice(0, 3).map(Number).join(".");
  const isPrerelease = rest && !/^(\+|[-.]?post)/.test(rest);
  const words = rest.replace(/\+.*/, "").match(/[a-z]+|[1-9]\d*|0+(?!\d)/gi) ?? [];
  return parse(text) ?? parse(isPrerelease ? `${core}-${words.join(".").replace(/\b0+\b/g, "0")}` : core) ?? undefined;
}

const parsed = new Map<string, SemVer | undefined>();

export function compareVersions(a: string, b: string): number {
  const [first, second] = [parsed.getOrInsertComputed(a, looseVersion), parsed.getOrInsertComputed(b, looseVersion)];
  if (!first || !second) return Number(Boolean(first)) - Number(Boolean(second));
  return first.compare(second) || a.localeCompare(b, "en", { numeric: true });
}

export const highest = (versions: readonly string[]): string | undefined =>
  versions.length ? versions.reduce((best, each) => (compareVersions(each, best) >= 0 ? each : best)) : undefined;

export const isStable = (version: string): boolean => looseVersion(version)?.prerelease.length === 0;

export function bumped(version: string, bump: Bump): string {
  return (looseVersion(version) ?? (parse("0.0.0") as SemVer)).inc(bump).version;
}
