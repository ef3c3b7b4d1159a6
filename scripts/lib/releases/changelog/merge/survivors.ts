import type { Line, Side } from "./side.ts";
import { type Conflicts, changedSide, mapSides, orderedUnion, type Sides } from "./three-way.ts";

const wordsOf = ({ key }: Line) => new Set(key.toLowerCase().match(/[\p{L}\p{N}]+/gu));

function resembles(a: Line, b: Line): boolean {
  const [first, second] = [wordsOf(a), wordsOf(b)];
  const shared = first.intersection(second).size;
  const alike =
    shared >= 2 &&
    shared / Math.min(first.size, second.size) >= 0.6 &&
    shared / Math.max(first.size, second.size) >= 0.3;
  return alike && a.kind === b.kind && a.place === b.place && (a.parent as Line)?.unique === (b.parent as Line)?.unique;
}

/** What a side has in the place of an entry that it neither kept nor released. */
function rewording(old: Line, side: Side, base: Side): Line | undefined {
  if (side.lines.has(old.unique) || side.released.has(old.id)) return undefined;
  return [...side.lines.values()].find((line) => !base.lines.has(line.unique) && resembles(old, line));
}

function survives(unique: string, { base, ours, theirs }: Sides<Side>): boolean {
  if (ours.lines.has(unique) && theirs.lines.has(unique)) return true;
  const [holder, other] = ours.lines.has(unique) ? [ours, theirs] : [theirs, ours];
  const { id } = holder.lines.get(unique) as Line;
  // A side that has released an entry and lists it again means a second, new one.
  if (holder.released.has(id)) return true;
  return !base.lines.has(unique) && !other.released.has(id);
}

/** The entries that are unreleased after the merge, in order, each under the heading where it belongs. */
export function survivors(sides: Sides<Side>, conflicts: Conflicts): Line[] {
  const { base, ours, theirs } = sides;
  const kept = new Map<string, Line>();
  const all = orderedUnion([...ours.lines.keys()], [...theirs.lines.keys()]);
  function keep(unique: string): void {
    const versions = mapSides(sides, ({ lines }) => lines.get(unique));
    const line = (versions.ours ?? versions.theirs) as Line;
    const merged = <Key extends "source" | "place">(key: Key) =>
      (versions.base && changedSide(mapSides(versions, (version) => (version ?? line)[key]))?.value) ?? line[key];
    kept.set(unique, { ...line, source: merged("source"), place: merged("place") });
    // A new sub-item needs the item above it, even if the other side has released or dropped that.
    if (line.parent) keep((line.parent as Line).unique);
  }
  for (const unique of all) if (survives(unique, sides)) keep(unique);

  for (const old of base.lines.values()) {
    const [mine, yours] = [rewording(old, ours, base), rewording(old, theirs, base)];
    if (
      mine &&
      yours &&
      !theirs.lines.has(mine.unique) &&
      !ours.lines.has(yours.unique) &&
      kept.has(mine.unique) &&
      kept.has(yours.unique)
    ) {
      kept.set(mine.unique, {
        ...mine,
        source: conflicts.mark(`the entry "${old.key}", reworded on both sides`, mine.source, yours.source),
      });
      kept.set(yours.unique, { ...yours, source: "" });
    } else if ((mine && theirs.released.has(old.id)) || (yours && ours.released.has(old.id))) {
      conflicts.doubts.push(
        `"${old.key}" was released on one side and reworded on the other. The new wording stays in Unreleased.`,
      );
    }
  }
  return all.flatMap((unique) => kept.get(unique) ?? []);
}
