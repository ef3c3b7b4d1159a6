import { applySplices } from "../../core/files/splice.ts";
import { Failure } from "../../core/messages/errors.ts";
import { CHANGE_TYPES, type ChangeType, typeOfHeading } from "./change-types.ts";
import { type Changelog, type Group, parseChangelog, type Section } from "./document.ts";
import { BULLET, entriesOf, keyOf } from "./entries.ts";
import { headingLike } from "./headings.ts";
import { hasBlankLine, linesOf, withLineEnd } from "./markdown.ts";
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
  return last ? linesOf(last, text).end : (group.heading ?? section.heading).end;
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
  const { text, lineEnd, releases, footer } = changelog;
  const heading = headingLike(sectionForm(changelog), unreleasedTitle(changelog), lineEnd);
  const section = heading + gapsOf(changelog).afterSection + newGroup(changelog, type, entry);
  if (!releases[0]) return insertAfter(changelog, text.slice(0, footer).trimEnd().length, lineEnd + lineEnd + section);
  return applySplices(text, [{ start: releases[0].start, text: section + lineEnd + lineEnd }]);
}

/** The text with one more entry under Unreleased, by insertion alone; the same text when the entry is there already. */
export function addEntry(original: string, type: ChangeType, typed: string): string {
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
  const changelog = parseChangelog(original.trim() ? original : NEW_FILE);
  if (has(changelog)) return original;
  const { unreleased } = changelog;
  const result = unreleased ? addToSection(changelog, unreleased, type, entry) : addWithSection(changelog, type, entry);
  if (has(parseChangelog(result))) return result;
  throw new Failure(
    "The entry would not read as a list item there. Look for a code fence or a comment that is never closed.",
  );
}
