// Release Please's strategies for the next version. Unlike semver's own steps, they keep a prerelease as it is.
import type { Bump } from "../versions/version.ts";
import type { Change } from "./changes.ts";
import type { Settings } from "./settings.ts";
import { formatVersion, isSnapshot, partsOf, type Version } from "./version.ts";

function stepped(version: Version, bump: Bump): Version {
  if (bump === "major") return { ...version, major: version.major + 1, minor: 0, patch: 0 };
  if (bump === "minor") return { ...version, minor: version.minor + 1, patch: 0 };
  return { ...version, patch: version.patch + 1 };
}

function bumpFor(version: Version, changes: readonly Change[], settings: Settings): Bump {
  const isYoung = version.major === 0;
  if (changes.some(({ breaking }) => breaking)) return isYoung && settings["bump-minor-pre-major"] ? "minor" : "major";
  const hasFeature = changes.some(({ type }) => type === "feat" || type === "feature");
  return hasFeature && !(isYoung && settings["bump-patch-for-minor-pre-major"]) ? "minor" : "patch";
}

/** Its last number goes up, and keeps its width. */
function nextPrerelease(prerelease: string): string {
  const lastNumber = /\d+(?=\D*$)/;
  if (!lastNumber.test(prerelease)) return `${prerelease}.1`;
  return prerelease.replace(lastNumber, (digits) => `${Number(digits) + 1}`.padStart(digits.length, "0"));
}

function steppedAsPrerelease(version: Version, bump: Bump, settings: Settings): Version {
  const { minor, patch, prerelease } = version;
  const coversBump = bump === "patch" || (patch === 0 && (bump === "minor" || minor === 0));
  const next =
    prerelease && coversBump
      ? { ...version, prerelease: nextPrerelease(prerelease) }
      : { ...stepped(version, bump), prerelease: prerelease ?? settings["prerelease-type"] ?? undefined };
  return settings.prerelease ? next : { ...next, prerelease: undefined, build: undefined };
}

export function versionAfter(current: string, changes: readonly Change[], settings: Settings): string {
  const version = partsOf(current);
  const strategy = settings.versioning ?? "default";
  if (strategy === "service-pack") {
    const last = Number(/sp\.(\d+)/.exec(version.prerelease ?? "")?.[1] ?? 0);
    return formatVersion({ ...version, prerelease: `sp.${last + 1}` });
  }
  const fixed = /^always-bump-(.+)/.exec(strategy)?.[1] as Bump | undefined;
  const bump = fixed ?? bumpFor(version, changes, settings);
  return formatVersion(
    strategy === "prerelease" ? steppedAsPrerelease(version, bump, settings) : stepped(version, bump),
  );
}

/** A snapshot stands for the patch that it precedes. */
export function javaVersionAfter(current: string, changes: readonly Change[], settings: Settings): string {
  const next = versionAfter(current, changes, settings);
  const isOnlyAPatch = isSnapshot(current) && next === versionAfter(current, [], settings);
  return (isOnlyAPatch ? current : next).replace("-SNAPSHOT", "");
}

export function snapshotAfter(current: string, settings: Settings): string {
  const next = partsOf(versionAfter(current, [], settings));
  return formatVersion({ ...next, prerelease: next.prerelease ? `${next.prerelease}-SNAPSHOT` : "SNAPSHOT" });
}
