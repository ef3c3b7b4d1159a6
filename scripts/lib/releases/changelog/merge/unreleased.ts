import { CHANGE_TYPES, type ChangeType } from "../change-types.ts";
import { emptyGroups } from "../entries.ts";
import type { Group } from "../section.ts";
import { bulletOf, gapsOf } from "../style.ts";
import { gapBefore, type Line, type Side, TAIL } from "./side.ts";
import { survivors } from "./survivors.ts";
import { type Conflicts, changedSide, mapSides, orderedUnion, type Sides } from "./three-way.ts";

/** Our headings in our order. One of theirs goes where its type belongs, or else after its neighbour on their side. */
function orderPlaces({ ours, theirs }: Sides<Side>): string[] {
  const rank = (place: string) => CHANGE_TYPES.indexOf(place as ChangeType);
  const places = orderedUnion(["", ...ours.groups.keys()], ["", ...theirs.groups.keys()]);
  const tops = places.filter((place) => !place.includes("\n"));
  const ordered = tops.filter((place) => ours.groups.has(place) || rank(place) < 0 || ours.groups.size < 2);
  for (const place of tops.filter((top) => !ordered.includes(top))) {
    const later = ordered.findIndex((other) => rank(other) > rank(place));
    ordered.splice(later < 0 ? ordered.length : later, 0, place);
  }
  const withBelow = (place: string): string[] => [
    place,
    ...places
      .filter((other) => place && other.slice(0, Math.max(0, other.lastIndexOf("\n"))) === place)
      .flatMap(withBelow),
  ];
  return ordered.flatMap(withBelow);
}

/** Empty headings that serve as a form to fill in stay, unless a side took them out. */
function keptEmpty(sides: Sides<Side>, place: string): boolean {
  const isEmpty = ({ changelog: { unreleased }, groups }: Side) =>
    unreleased && emptyGroups(unreleased).includes(groups.get(place) as Group);
  const present = changedSide(mapSides(sides, ({ groups }) => groups.has(place)))?.value;
  return Boolean(present && (isEmpty(sides.ours) || isEmpty(sides.theirs)));
}

function renderLines(lines: Line[], firstGap: string, bullet: string, lineEnd: string): string {
  const children = Map.groupBy(lines, ({ parent }) => (parent as Line | undefined)?.unique);
  let [text, previous] = ["", undefined as Line | undefined];
  function write(siblings: Line[]): void {
    // Items with different bullets would be different lists.
    const mark = /^\s*([-*+])/.exec(siblings.find(({ kind }) => kind === "item")?.source ?? "")?.[1] ?? bullet;
    const spacing = siblings.find(
      (line, at) => at && line.kind === "item" && line.follows && siblings[at - 1]?.kind === "item",
    )?.gap;
    for (const line of siblings) {
      const undisturbed = line.follows === previous?.unique;
      const tight = line.kind === previous?.kind && (line.kind === "item" || line.kind === "definition");
      const fitted = !previous ? firstGap : tight ? (spacing ?? lineEnd) : lineEnd + lineEnd;
      const source =
        undisturbed && line.follows
          ? line.source
          : line.source.replace(/^(\s*)[-*+](?=\s)/, line.kind === "item" ? `$1${mark}` : "$&");
      if (source) text += (undisturbed ? line.gap : fitted) + source;
      previous = line;
      write(children.get(line.unique) ?? []);
    }
  }
  write(children.get(undefined) ?? []);
  return text;
}

/** All that follows the Unreleased heading after the merge, starting with its line end. */
export function mergeUnreleased(sides: Sides<Side>, conflicts: Conflicts): string {
  const { ours, theirs } = sides;
  const { lineEnd } = ours.changelog;
  const lines = survivors(sides, conflicts);
  const top = (line: Line): Line =>
    line.parent ? top(lines.find(({ unique }) => unique === (line.parent as Line).unique) as Line) : line;
  const byPlace = Map.groupBy(lines, (line) => top(line).place);
  const gaps = gapsOf(ours.changelog);
  const bullet = bulletOf(ours.changelog).trim();

  let text = "";
  for (const place of [...orderPlaces(sides), TAIL]) {
    const isUsed = [...byPlace.keys()].some((used) => used === place || (place && used.startsWith(`${place}\n`)));
    if (!isUsed && !keptEmpty(sides, place)) continue;
    const { groups, changelog } = ours.groups.has(place) ? ours : theirs;
    const heading = groups.get(place)?.heading;
    if (heading) {
      const wasFirst =
        changelog.unreleased?.groups[1]?.heading === heading && !changelog.unreleased.groups[0]?.blocks.length;
      const gap =
        wasFirst === !text ? gapBefore(changelog.text, heading.start) : text ? lineEnd + lineEnd : gaps.afterSection;
      text += gap + changelog.text.slice(heading.start, heading.end);
    }
    text += renderLines(byPlace.get(place) ?? [], heading ? gaps.afterType : lineEnd + lineEnd, bullet, lineEnd);
  }
  return text;
}
