// Which packages are due, and as which versions.
import { count } from "../../core/messages/words.ts";
import type { Change } from "./changes.ts";
import { type Links, notesFor } from "./notes.ts";
import { USUAL_SECTIONS } from "./sections.ts";
import type { Standing } from "./standing.ts";
import { isSnapshot } from "./version.ts";
import { javaVersionAfter, snapshotAfter, versionAfter } from "./versioning.ts";

export interface Candidate {
  standing: Standing;
  version: string;
  /** Without their heading. */
  notes: string;
  /** Why it is due, in a few words. */
  reason: string;
  /** The pull request that it shares with others, whatever separate-pull-requests says. Unnamed for the common one. */
  group?: { name?: string };
}

const hasOwnNotes = ({ settings }: Standing) => settings["changelog-type"] === "github";

export function nextVersion({ version, settings, type }: Standing, changes: readonly Change[]): string {
  const asked = settings["release-as"] || changes.find(({ releaseAs }) => releaseAs)?.releaseAs;
  if (asked) return asked.replace(/^v/, "");
  if (!version) return settings["initial-version"] ?? type.firstVersion ?? "1.0.0";
  return (type.hasSnapshots ? javaVersionAfter : versionAfter)(version, changes, settings);
}

export function notesOf({ settings, type }: Standing, changes: readonly Change[], links: Links): string {
  const sections = settings["changelog-sections"] ?? type.sections ?? USUAL_SECTIONS;
  return notesFor(changes, sections, { ...links, host: settings["changelog-host"] ?? links.host });
}

/** Between two releases, a Java project's files carry the next patch as a snapshot. */
export function snapshotFor(standing: Standing, changes: readonly Change[]): Candidate | undefined {
  const { type, settings, version } = standing;
  if (!type.hasSnapshots || settings["skip-snapshot"] || !version || isSnapshot(version)) return undefined;
  if (changes.some(({ subject }) => /\brelease\b.*\d-[\w.-]*SNAPSHOT/.test(subject))) return undefined;
  return { standing, version: snapshotAfter(version, settings), notes: "", reason: "the snapshot after a release" };
}

/** A package whose notes would be empty is not due. */
export function releaseFor(standing: Standing, changes: readonly Change[], links: Links): Candidate | undefined {
  const notes = notesOf(standing, changes, links);
  if (!notes && !(hasOwnNotes(standing) && changes.length)) return undefined;
  const commits = new Set(changes.map(({ commit }) => commit)).size;
  return { standing, version: nextVersion(standing, changes), notes, reason: count(commits, "commit") };
}
