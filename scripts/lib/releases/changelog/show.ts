import { applySplices } from "../../core/files/splice.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { listSome } from "../../core/messages/words.ts";
import { type Changelog, findRelease, type Section } from "./document.ts";
import { emptyGroups } from "./entries.ts";
import { labelsUsed, removal, type Span, withLineEnd } from "./markdown.ts";

/** The section's body, without empty headings, and with the link definitions it needs to stand alone. */
function notesOf({ text, definitions }: Changelog, section: Section): string {
  const source = ({ start, end }: Span) => text.slice(start, end);
  const cuts = emptyGroups(section).map(({ heading }) => removal(text, heading as Span));
  const body = applySplices(text.slice(0, section.end), cuts).slice(section.heading.end);
  const used = labelsUsed(body, definitions.map(source));
  // Where a label is defined twice, the first one counts.
  const first = definitions.filter(({ identifier }) => used.delete(identifier));
  const elsewhere = first.filter(({ start }) => start < section.heading.end || start > section.end);
  const parts = [body.replace(/^\s*[\r\n]/, "").trimEnd(), elsewhere.map(source).join("\n")];
  return withLineEnd(parts.filter(Boolean).join("\n\n"), "\n");
}

export function showVersion(changelog: Changelog, version: string): string {
  const { unreleased, releases } = changelog;
  if (version.trim().toLowerCase() === "unreleased") return unreleased ? notesOf(changelog, unreleased) : "";
  const section =
    findRelease(changelog, version) ?? findRelease({ ...changelog, releases: changelog.sections }, version);
  if (section) return notesOf(changelog, section);
  const known = ["unreleased", ...releases.flatMap((release) => release.version ?? [])];
  throw new UsageError(`The changelog has no version ${version}. It has ${listSome(known, 12)}.`);
}
