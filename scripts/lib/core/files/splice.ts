export interface Splice {
  start: number;
  /** By default `start`, which makes it an insertion. */
  end?: number;
  text: string;
}

/** Offsets refer to the original text. Insertions at one place keep their order. */
export function applySplices(original: string, splices: readonly Splice[]): string {
  let [result, at] = ["", 0];
  for (const { start, end = start, text } of splices.toSorted((a, b) => a.start - b.start)) {
    result += original.slice(at, start) + text;
    at = Math.max(at, end);
  }
  return result + original.slice(at);
}
