// https://www.gnu.org/software/make/manual/html_node/Functions.html, for those that only turn text into text.
import { posix } from "node:path";

export const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

/** What `%` stands for in a name, or `undefined` where the pattern does not match. */
export function stemOf(pattern: string, name: string): string | undefined {
  const [start = "", end] = pattern.split("%", 2);
  if (end === undefined) return name === pattern ? "" : undefined;
  const fits = name.startsWith(start) && name.endsWith(end) && name.length >= start.length + end.length;
  return fits ? name.slice(start.length, name.length - end.length) : undefined;
}

const eachWord = (text: string, change: (word: string) => string) => wordsOf(text).map(change).join(" ");
const matchesAny = (patterns: string, word: string) =>
  wordsOf(patterns).some((each) => stemOf(each, word) !== undefined);

export function patsubst(pattern = "", replacement = "", text = ""): string {
  return eachWord(text, (word) => {
    const stem = stemOf(pattern.trim(), word);
    return stem === undefined ? word : replacement.replace("%", () => stem);
  });
}

export const TEXT_FUNCTIONS: Record<string, (...texts: string[]) => string> = {
  addprefix: (prefix = "", text = "") => eachWord(text, (word) => prefix + word),
  addsuffix: (suffix = "", text = "") => eachWord(text, (word) => word + suffix),
  basename: (text = "") => eachWord(text, (word) => word.replace(/\.[^./]*$/, "")),
  dir: (text = "") => eachWord(text, (word) => word.replace(/[^/]*$/, "") || "./"),
  filter: (patterns = "", text = "") =>
    wordsOf(text)
      .filter((word) => matchesAny(patterns, word))
      .join(" "),
  "filter-out": (patterns = "", text = "") =>
    wordsOf(text)
      .filter((word) => !matchesAny(patterns, word))
      .join(" "),
  findstring: (part = "", text = "") => (text.includes(part) ? part : ""),
  firstword: (text = "") => wordsOf(text)[0] ?? "",
  lastword: (text = "") => wordsOf(text).at(-1) ?? "",
  notdir: (text = "") => eachWord(text, (word) => posix.basename(word)),
  patsubst,
  sort: (text = "") => [...new Set(wordsOf(text))].sort().join(" "),
  strip: (text = "") => wordsOf(text).join(" "),
  subst: (from = "", to = "", text = "") => (from ? text.replaceAll(from, () => to) : text + to),
  word: (position = "", text = "") => wordsOf(text)[Number(position) - 1] ?? "",
  wordlist: (first = "", last = "", text = "") =>
    wordsOf(text)
      .slice(Number(first) - 1, Number(last))
      .join(" "),
  words: (text = "") => `${wordsOf(text).length}`,
};
