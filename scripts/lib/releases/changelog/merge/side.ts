import { headingWords, typeOfHeading } from "../change-types.ts";
import type { Changelog } from "../document.ts";
import { type Entry, entriesOf, entriesOfGroup } from "../entries.ts";
import type { Group } from "../section.ts";

export interface Line extends Entry {
  /** The id, told apart from an earlier entry with the same one. */
  unique: string;
  /** The heading it stands under, by a name that is the same on all sides. */
  place: string;
  /** The white space before it, and the entry before that. */
  gap: string;
  follows?: string;
}

/** One version of the file, as the merge of Unreleased needs it. */
export interface Side {
  changelog: Changelog;
  lines: Map<string, Line>;
  groups: Map<string, Group>;
  /** The ids of the entries in releases that the base does not have. */
  released: Set<string>;
}

/** Where the definitions and rules after the last entry stand. */
export const TAIL = "\n";

const placeOf = ({ path }: Group) => path.map((title) => typeOfHeading(title) ?? headingWords(title)).join("\n");

export function gapBefore(text: string, at: number): string {
  let start = at;
  while (start > 0 && /\s/.test(text[start - 1] as string)) start--;
  return text.slice(start, at).replace(/^[ \t]+/, "");
}

export function readSide(changelog: Changelog, base: Changelog): Side {
  const { text, unreleased, releases } = changelog;
  const tail: Group = { path: [], blocks: unreleased?.trailing ?? [] };
  const lines = new Map<string, Line>();
  const uniqueOf = new Map<Entry | undefined, Line>();
  let previous: Line | undefined;
  for (const entry of [...entriesOf(unreleased, text), ...entriesOfGroup(tail, text)]) {
    const parent = uniqueOf.get(entry.parent);
    let unique = parent ? `${parent.unique}\n${entry.key}` : entry.id;
    while (lines.has(unique)) unique += "\0";
    const place = entry.group === tail ? TAIL : placeOf(entry.group);
    const follows = previous?.group === entry.group ? previous.unique : undefined;
    previous = { ...entry, parent, unique, place, gap: gapBefore(text, entry.start), follows };
    lines.set(unique, previous);
    uniqueOf.set(entry, previous);
  }

  const old = new Set(base.releases.map(({ version }) => version));
  const fresh = releases.filter(({ version }) => !old.has(version));
  const released = fresh.flatMap((release) => [
    ...entriesOf(release, text),
    ...entriesOfGroup({ path: [], blocks: release.trailing }, text),
  ]);
  const groups = new Map<string, Group>();
  for (const group of unreleased?.groups ?? []) groups.getOrInsert(placeOf(group), group);
  return { changelog, lines, groups, released: new Set(released.map(({ id }) => id)) };
}
