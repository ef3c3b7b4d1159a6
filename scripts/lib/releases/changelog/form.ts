// What stands under Unreleased for those who will write there, and so is no part of a release.
import type { Splice } from "../../core/files/splice.ts";
import { typeOfHeading } from "./change-types.ts";
import type { Changelog } from "./document.ts";
import { type Entry, entriesOfGroup, isMeaningful, isPlaceholder } from "./entries.ts";
import { isComment, linesOf, removal, type Span } from "./markdown.ts";
import type { Group, Section } from "./section.ts";

interface Form {
  /** The blocks that stay under Unreleased, as they are written. */
  kept: string[];
  /** Takes them, and placeholders, out of the release. */
  removals: Splice[];
}

const isGuidance = ({ kind, source }: Entry) => kind === "filler" && source.trimStart().startsWith("<!--");

/** A comment between two entries is about them. */
function guidanceIn(entries: Entry[]): Entry[] {
  const [first, last] = [entries.findIndex(isMeaningful), entries.findLastIndex(isMeaningful)];
  return entries.filter((entry, at) => isGuidance(entry) && (first < 0 || at < first || at > last));
}

export function formOf({ text, outline }: Changelog, section: Section): Form {
  const { groups } = section;
  const entries = new Map(groups.map((group) => [group, entriesOfGroup(group, text)]));
  const own = (group: Group) => entries.get(group) ?? [];
  const isWithin = (inner: Group, outer: Group) => outer.path.every((title, at) => inner.path[at] === title);
  // A heading of its own kind, with nothing under it, may be the entry itself.
  const isUsual = ({ heading }: Group) =>
    heading &&
    (typeOfHeading(heading.title) ||
      outline.headings.some((other) => other !== heading && other.title === heading.title));
  const isBlank = (group: Group) =>
    Boolean(isUsual(group)) &&
    groups.every(
      (inner) => !isWithin(inner, group) || own(inner).every((entry) => isGuidance(entry) || isPlaceholder(entry)),
    );
  const hasForm = groups.some(isBlank);

  const [kept, removed]: [Span[], Span[]] = [[], []];
  for (const group of groups) {
    const [guidance, placeholders] = [guidanceIn(own(group)), own(group).filter(isPlaceholder)];
    const heading = group.heading ? [group.heading] : [];
    if (isBlank(group)) removed.push(...heading);
    if (guidance.length || isBlank(group) || (hasForm && group.path.length === 1 && isUsual(group)))
      kept.push(...heading, ...(isBlank(group) ? own(group) : guidance));
    removed.push(...guidance, ...placeholders);
  }
  const closing = section.trailing.filter(isComment).map((node) => linesOf(node, text));
  return {
    kept: [...kept, ...closing].map(({ start, end }) => text.slice(start, end)),
    removals: [...removed, ...closing].map((span) => removal(text, span)),
  };
}
