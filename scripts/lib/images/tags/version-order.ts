// Tells whether a floating tag would go back. Versions here may be semantic, PEP 440 or calendar ones.
import type { FloatingTag, Spelling } from "./tag.ts";

const NUMBERS = /\d+(?:\.\d+)*/;
const USUAL_SPELLING: Spelling = { prefix: "", numbers: 3, suffix: "" };

/** The first run of numbers in the text: `1.2.3` of `v1.2.3-rc.1`. */
export const numericPart = (text: string): string | undefined => NUMBERS.exec(text)?.[0];

export const numbersOf = (text: string): number[] => numericPart(text)?.split(".").map(Number) ?? [];

/** As far as both go, so that 1.2 is neither above nor below 1.2.3. */
function compare(a: number[], b: number[]): number {
  const differing = a.findIndex((number, at) => at < b.length && number !== b[at]);
  return differing < 0 ? 0 : (a[differing] ?? 0) - (b[differing] ?? 0);
}

/** The stable version that the text spells, with or without a `v`. */
function stableVersionIn(text: string, { prefix, numbers, suffix }: Spelling): number[] | undefined {
  if (!text.startsWith(prefix) || !text.endsWith(suffix)) return undefined;
  const middle = text.slice(prefix.length, text.length - suffix.length).replace(/^v/, "");
  const version = numbersOf(middle);
  return numericPart(middle) === middle && version.length === numbers ? version : undefined;
}

/** Whether the text, a tag or a label, spells a stable version above the given one. */
export function isHigherVersion(text: string, version: string, spelling = USUAL_SPELLING): boolean {
  const other = stableVersionIn(text, spelling);
  if (!other) return false;
  const own = numbersOf(version);
  const order = compare(other, own);
  const isPrerelease = /\d[-._]?(a|b|c|rc|alpha|beta|pre|dev)|\d-/i.test(version.replace(/\+.*/, ""));
  return order > 0 || (order === 0 && isPrerelease && other.length === own.length);
}

export const isStableVersion = (text: string | undefined, spelling = USUAL_SPELLING): text is string =>
  text !== undefined && stableVersionIn(text, spelling) !== undefined;

/** Among a registry's tags, the highest version that has a better claim to the floating tag than ours. */
export function higherVersionFor({ version, line, spelling }: FloatingTag, tags: string[]): string | undefined {
  if (!version || !spelling) return undefined;
  const numbersIn = (tag: string) => stableVersionIn(tag, spelling) ?? [];
  return tags
    .filter((tag) => isHigherVersion(tag, version, spelling) && compare(numbersIn(tag), line) === 0)
    .sort((a, b) => compare(numbersIn(a), numbersIn(b)))
    .at(-1);
}
