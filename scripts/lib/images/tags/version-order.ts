// Tells whether a floating tag would go back. Versions here may be semantic, PEP 440 or calendar ones.
import type { FloatingTag, Spelling } from "./tag.ts";

const NUMBERS = /\d+(?:\.\d+)*/g;
const USUAL_SPELLING: Spelling = { prefix: "", numbers: 3, suffix: "" };

/** The longest run of numbers in the text: `1.2.3` of `app2-v1.2.3-rc.1`. */
export function numericPart(text: string): string | undefined {
  const runs = text.match(NUMBERS) ?? [];
  const length = (run: string) => run.split(".").length;
  return runs.toSorted((a, b) => length(b) - length(a))[0];
}

/** A git tag's version from its first number on, without build metadata: `1.2.3-rc.1` of `api/v1.2.3-rc.1+7`. */
export function versionIn(gitTag: string): string | undefined {
  const name = gitTag.slice(gitTag.lastIndexOf("/") + 1).replace(/\+.*/, "");
  const numbers = numericPart(name);
  return numbers && name.slice(name.indexOf(numbers));
}

export const numbersOf = (text: string): number[] => numericPart(text)?.split(".").map(Number) ?? [];

/** As far as both go, so that 1.2 is neither above nor below 1.2.3. */
function compare(a: number[], b: number[]): number {
  const differing = a.findIndex((number, at) => at < b.length && number !== b[at]);
  return differing < 0 ? 0 : (a[differing] ?? 0) - (b[differing] ?? 0);
}

function withoutAffixes(text: string, { prefix, suffix }: Spelling): string | undefined {
  if (!text.startsWith(prefix) || !text.endsWith(suffix)) return undefined;
  return text.slice(prefix.length, text.length - suffix.length).replace(/^v/, "");
}

/** The stable version that the text spells, with or without a `v`. */
function stableVersionIn(text: string, spelling: Spelling): number[] | undefined {
  const middle = withoutAffixes(text, spelling) ?? "";
  const version = numbersOf(middle);
  return numericPart(middle) === middle && version.length === spelling.numbers ? version : undefined;
}

/** Whether the text, a tag or a label, spells a stable version above the given one. */
export function isHigherVersion(text: string, version: string, spelling = USUAL_SPELLING): boolean {
  const other = stableVersionIn(text, spelling);
  if (!other) return false;
  const own = numbersOf(version);
  const order = compare(other, own);
  const isPrerelease = versionIn(version) !== numericPart(version) && !version.includes("post");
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

/** The prereleases above ours. They have no claim to a floating tag, but one that holds it keeps it. */
export function higherPrereleases({ version, spelling }: FloatingTag, tags: string[]): string[] {
  const SEMVER = /^\d+\.\d+\.\d+(-[\w.-]+)?$/;
  if (!version || !spelling || !SEMVER.test(version)) return [];
  return tags.filter((tag) => {
    const other = withoutAffixes(tag, spelling) ?? "";
    return SEMVER.test(other) && other.includes("-") && Bun.semver.order(other, version) > 0;
  });
}
