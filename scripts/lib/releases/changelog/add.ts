import { applySplices } from "../../core/files/splice.ts";
import { Failure } from "../../core/messages/errors.ts";
import { CHANGE_TYPES, type ChangeType, typeOfHeading } from "./change-types.ts";
import { type Changelog, footerOf, parseChangelog, type Reading } from "./document.ts";
import { BULLET, entriesOf, isPlaceholder, keyOf } from "./entries.ts";
import { headingLike } from "./headings.ts";
import { hasBlankLine, linesOf, removal, withLineEnd } from "./markdown.ts";
import type { Group, Section } from "./section.ts";
import { bulletOf, gapsOf, sectionForm, typeHeading, unreleasedTitle } from "./style.ts";

const NEW_FILE =
  "# Changelog\n\nWhat changed in each release, in the form of [Keep a Changelog](https://keepachangelog.com/en/1.1.0/).\n";

function item(bullet: string, text: string, lineEnd: string): string {
  const indent = " ".repeat(bullet.length);
  return bullet + withLineEnd(text.replace(/\n(?=.)/g, `\n${indent}`), lineEnd);
}

/** Inserts at the end of a line. What follows without a blank line would otherwise become part of the new item. */
function insertAfter({ text, lineEnd }: Changelog, at: number, addition: string): string {
  const [, gap = "", next = ""] = /^(\s*)(\S?)/.exec(text.slice(at)) ?? [];
  const runsOn = next && !hasBlankLine(gap) && !/^\s*#{1,6}\s/.test(text.slice(at, at + 80));
  return applySplices(text, [{ start: at, text: addition + (runsOn ? lineEnd : "") }]);
}

function endOf(group: Group, section: Section, text: string): number {
  const last = group.blocks.at(-1);
  return last ? linesOf(last, text).end : (group.heading ?? section.status ?? section.heading).end;
}

function addToGroup(changelog: Changelog, section: Section, group: Group, entry: string): string {
  const { text, lineEnd } = changelog;
  const list = group.blocks.findLast((node) => node.type === "list");
  const last = list?.children.at(-1);
  if (!list || !last) {
    const gap = group.blocks.length ? lineEnd + lineEnd : gapsOf(changelog).afterType;
    return insertAfter(changelog, endOf(group, section, text), gap + item(bulletOf(changelog), entry, lineEnd));
  }
  const { start, end } = linesOf(last, text);
  const typed = BULLET.exec(text.slice(start, end))?.[0] ?? "- ";
  const bullet = typed.replace(/\d+/, (number) => String(Number(number) + 1)).replace(/(?<=\S)$/, " ");
  return insertAfter(changelog, end, (list.spread ? lineEnd + lineEnd : lineEnd) + item(bullet, entry, lineEnd));
}

function newGroup(changelog: Changelog, type: ChangeType, entry: string): string {
  const heading = typeHeading(changelog, type, sectionForm(changelog).depth);
  return heading + gapsOf(changelog).afterType + item(bulletOf(changelog), entry, changelog.lineEnd);
}

function addToSection(changelog: Changelog, section: Section, type: ChangeType, entry: string): string {
  const rank = ({ heading, path }: Group) =>
    heading && path.length === 1 ? CHANGE_TYPES.indexOf(typeOfHeading(heading.title) as ChangeType) : -1;
  const existing = section.groups.find((group) => rank(group) === CHANGE_TYPES.indexOf(type));
  if (existing) return addToGroup(changelog, section, existing, entry);

  const later = section.groups.findIndex((group) => rank(group) > CHANGE_TYPES.indexOf(type));
  const at = later < 0 ? section.end : endOf(section.groups[later - 1] as Group, section, changelog.text);
  const gap = at === section.heading.end ? gapsOf(changelog).afterSection : changelog.lineEnd.repeat(2);
  return insertAfter(changelog, at, gap + newGroup(changelog, type, entry));
}

function addWithSection(changelog: Changelog, type: ChangeType, entry: string): string {
  const { text, lineEnd, releases } = changelog;
  const heading = headingLike(sectionForm(changelog), unreleasedTitle(changelog), lineEnd);
  const section = heading + gapsOf(changelog).afterSection + newGroup(changelog, type, entry);
  if (!releases[0])
    return insertAfter(
      changelog,
      text.slice(0, footerOf(changelog).start).trimEnd().length,
      lineEnd + lineEnd + section,
    );
  return applySplices(text, [{ start: releases[0].start, text: section + lineEnd + lineEnd }]);
}

/** "Nothing yet" is no longer true of the section, nor of the type's own heading. */
function withoutPlaceholders(changelog: Changelog, type: ChangeType): Changelog {
  const { unreleased, text } = changelog;
  const gone = entriesOf(unreleased, text).filter(
    (entry) => isPlaceholder(entry) && (!entry.group.heading || entry.group.type === type),
  );
  return gone.length
    ? reread(
        changelog,
        applySplices(
          text,
          gone.map((entry) => removal(text, entry)),
        ),
      )
    : changelog;
}

const reread = ({ tags }: Changelog & Reading, text: string) => ({ ...parseChangelog(text, { tags }), tags });

/** The text with one more entry under Unreleased; the same text when the entry is there already. */
export function addEntry(given: string | (Changelog & Reading), type: ChangeType, typed: string): string {
  const original = typeof given === "string" ? parseChangelog(given) : given;
  const entry = withLineEnd(typed.trim(), "\n").replace(/^[-*+][ \t]+/, "");
  const has = ({ unreleased, text }: Changelog) => {
    const entries = entriesOf(unreleased, text);
    const endOfItem = (at: number) =>
      entries[entries.findIndex((next, after) => after > at && !next.parent) - 1]?.end ?? entries.at(-1)?.end;
    return entries.some(
      ({ parent, start, key }, at) =>
        !parent && [key, keyOf(text.slice(start, endOfItem(at)))].includes(keyOf(`- ${entry}`)),
    );
  };
  if (has(original)) return original.text;
  const changelog = original.text.trim() ? withoutPlaceholders(original, type) : parseChangelog(NEW_FILE);
  const { unreleased } = changelog;
  const result = unreleased ? addToSection(changelog, unreleased, type, entry) : addWithSection(changelog, type, entry);
  if (has(reread(original, result))) return result;
  throw new Failure(
    "The entry would not read as a list item there. Look for a code fence or a comment that is never closed.",
  );
}
