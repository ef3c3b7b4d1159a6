import { diff3Merge } from "node-diff3";

export interface Sides<Value> {
  base: Value;
  ours: Value;
  theirs: Value;
}

export function mapSides<From, To>({ base, ours, theirs }: Sides<From>, convert: (side: From) => To): Sides<To> {
  return { base: convert(base), ours: convert(ours), theirs: convert(theirs) };
}

/** The value of whichever side changed it; `undefined` when both did, differently. */
export function changedSide<Value>({ base, ours, theirs }: Sides<Value>): { value: Value } | undefined {
  if (ours === theirs || theirs === base) return { value: ours };
  return ours === base ? { value: theirs } : undefined;
}

/** Ours in their order, with each of theirs after the one it follows on their side and after what we added there. */
export function orderedUnion<Key>(ours: readonly Key[], theirs: readonly Key[]): Key[] {
  const [inOurs, inTheirs] = [new Set(ours), new Set(theirs)];
  const after = new Map<Key | undefined, Key[]>();
  let anchor: Key | undefined;
  for (const key of inTheirs) {
    if (inOurs.has(key)) anchor = key;
    else after.getOrInsert(anchor, []).push(key);
  }
  const result: Key[] = [];
  let waiting = after.get(undefined) ?? [];
  for (const key of inOurs) {
    if (inTheirs.has(key)) {
      result.push(...waiting);
      waiting = after.get(key) ?? [];
    }
    result.push(key);
  }
  return [...result, ...waiting];
}

/** Collects what could not be merged, and writes both versions of it between git's markers. */
export class Conflicts {
  readonly found: string[] = [];
  readonly doubts: string[] = [];

  constructor(readonly lineEnd: string) {}

  mark(what: string, ours: string, theirs: string): string {
    if (!this.found.includes(what)) this.found.push(what);
    return ["<<<<<<< ours", ours, "=======", theirs, ">>>>>>> theirs"].filter(Boolean).join(this.lineEnd);
  }

  /** Line by line, as git would. An absent text was never there, or was deleted. */
  mergeText(what: string, sides: Sides<string | undefined>): string | undefined {
    const simple = changedSide(sides);
    if (simple) return simple.value;
    if (sides.ours === undefined || sides.theirs === undefined)
      return this.mark(what, sides.ours ?? "", sides.theirs ?? "");
    const { base, ours, theirs } = mapSides(sides, (text) => text?.split(this.lineEnd) ?? []);
    return diff3Merge(ours, base, theirs)
      .flatMap(
        ({ ok, conflict }) =>
          ok ?? this.mark(what, conflict?.a.join(this.lineEnd) ?? "", conflict?.b.join(this.lineEnd) ?? ""),
      )
      .join(this.lineEnd);
  }
}
