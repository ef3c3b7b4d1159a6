import { type Bump, bumped, compareVersions } from "../versions/version.ts";
import { isBreakingHeading, isMarkedBreaking, isMinorHeading, typeOfLabel } from "./change-types.ts";
import { type Changelog, latestVersion } from "./document.ts";
import { type Entry, meaningfulEntries } from "./entries.ts";

interface NextVersion {
  version: string;
  bump: Bump;
  why: string;
}

function bumpFor({ key, group }: Entry): Bump {
  const type = group.type ?? typeOfLabel(key);
  if (type === "removed" || type === "deprecated") return "major";
  if (isMarkedBreaking(key) || group.path.some(isBreakingHeading)) return "major";
  return type === "added" || type === "changed" || group.path.some(isMinorHeading) ? "minor" : "patch";
}

/** A line in bold may serve as a heading, and then says nothing unless an entry follows. */
const isEmptyHeading = ({ kind, key }: Entry, next: Entry | undefined) =>
  kind === "prose" && /^([*_]{2})[\w :]+\1:?$/.test(key) && next?.kind !== "item";

export function nextVersion(changelog: Changelog): NextVersion {
  const entries = meaningfulEntries(changelog.unreleased, changelog.text);
  const byBump = Map.groupBy(
    entries.filter((entry, at) => !isEmptyHeading(entry, entries[at + 1])),
    bumpFor,
  );
  const bump = (["major", "minor"] as const).find((level) => byBump.has(level)) ?? "patch";
  const latest = latestVersion(changelog) ?? "0.0.0";
  const version = bumped(latest, bump);
  const planned = changelog.unreleased?.version;
  if (planned && compareVersions(planned, version) > 0)
    return { version: planned, bump, why: "The heading plans this version." };
  const [cause] = byBump.get(bump) ?? [];
  const entry = cause && `${[...cause.group.path, cause.key.slice(0, 80)].join(": ")}`;
  return {
    version,
    bump,
    why: `A ${bump} step from ${latest}, ${entry ? `for ${JSON.stringify(entry)}` : "though Unreleased is empty"}.`,
  };
}
