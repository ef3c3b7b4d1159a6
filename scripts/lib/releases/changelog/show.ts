import { applySplices } from "../../core/files/splice.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { listSome } from "../../core/messages/words.ts";
import { isStable } from "../versions/version.ts";
import { typeOfHeading } from "./change-types.ts";
import { type Changelog, findRelease } from "./document.ts";
import { emptyGroups } from "./entries.ts";
import { labelsUsed, removal, type Span, withLineEnd } from "./markdown.ts";
import type { Section } from "./section.ts";

/** The section's body, without empty type headings, and with the link definitions it needs to stand alone. */
function notesOf({ text, outline }: Changelog, section: Section): string {
  const source = ({ start, end }: Span) => text.slice(start, end);
  const cuts = emptyGroups(section).flatMap(({ heading }) =>
    heading && typeOfHeading(heading.title) ? removal(text, heading) : [],
  );
  const body = applySplices(text.slice(0, section.end), cuts).slice((section.status ?? section.heading).end);
  const labels = new Set(body.match(/(?<=\[)(?:\\.|[^[\]\\])+(?=\])/g));
  const definitions = [...labels].flatMap((label) => outline.definition(label) ?? []).sort((a, b) => a.start - b.start);
  const used = definitions.length ? labelsUsed(body, definitions.map(source)) : new Set();
  const elsewhere = definitions.filter(
    ({ identifier, start }) => used.delete(identifier) && (start < section.heading.end || start > section.end),
  );
  const parts = [body.replace(/^\s*[\r\n]/, "").trimEnd(), elsewhere.map(source).join("\n")];
  return withLineEnd(parts.filter(Boolean).join("\n\n"), "\n");
}

/** Those of a version, newest first. */
export const candidatesOf = ({ releases }: Changelog, version: string): Section[] =>
  releases.filter(
    ({ version: own = "" }) =>
      own.startsWith(version) && /^[-.]?[a-z]/i.test(own.slice(version.length)) && !isStable(own),
  );

export const sameAs = (candidate: Section): string => `No changes since ${candidate.version}.`;

/** A candidate that became stable as it was has its notes under the candidates' headings. */
function withCandidates(changelog: Changelog, section: Section): string {
  const [notes, candidates] = [notesOf(changelog, section), candidatesOf(changelog, section.version ?? "")];
  if (!candidates[0] || notes !== sameAs(candidates[0])) return notes;
  return [notes, ...candidates.flatMap((each) => [`## ${each.version}`, notesOf(changelog, each)])].join("\n\n");
}

export function showVersion(changelog: Changelog, version: string): string {
  const { unreleased, releases } = changelog;
  if (version.trim().toLowerCase() === "unreleased") return unreleased ? notesOf(changelog, unreleased) : "";
  const section =
    findRelease(changelog, version) ?? findRelease({ ...changelog, releases: changelog.sections }, version);
  if (section) return withCandidates(changelog, section);
  const known = ["unreleased", ...releases.flatMap((release) => release.version ?? [])];
  throw new UsageError(`The changelog has no version ${version}. It has ${listSome(known, 12)}.`);
}
