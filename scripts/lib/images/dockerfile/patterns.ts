import { posix } from "node:path";
import { LIMITS } from "../../core/files/limits.ts";
import { endsOf, isStarry, type Token } from "../../core/paths/wildcards.ts";
import { Unresolved } from "./unresolved.ts";

export const WILDCARD = /[*?[\\]/;

/** Without `.`, `..` and outer slashes; the context itself is empty. */
export const cleanPath = (path: string): string =>
  isCleanPath(path) ? path : posix.normalize(`/${path}`).replace(/^\/|\/$/g, "");

/** Most paths are, and normalizing them all shows in a plan's time. */
export const isCleanPath = (path: string): boolean => !/(^|\/)\.{0,2}(\/|$)/.test(path);

function translate(token: string): string {
  if (token === "**/") return "(?:.*/)?";
  if (token === "**") return ".*";
  if (token === "*") return "[^/]*";
  if (token === "?") return "[^/]";
  return token.length > 2 ? token : RegExp.escape(token.slice(-1));
}

function stepwise(pieces: string[]): (path: string) => boolean {
  const tokens = pieces.map((piece): Token => {
    if (piece === "*" || piece === "**" || piece === "**/") return piece;
    const one = new RegExp(translate(piece), "s");
    return (character) => one.test(character);
  });
  return (path) => endsOf(tokens, path.split("")).some((ends, at) => ends && (at === path.length || path[at] === "/"));
}

/** Go's patterns, with `**`. Like Docker, it also matches everything below a folder that matches. */
export function goPattern(pattern: string): (path: string) => boolean {
  if (!WILDCARD.test(pattern)) return (path) => !pattern || path === pattern || path.startsWith(`${pattern}/`);
  try {
    if (pattern.length > LIMITS.patternLength) throw new RangeError();
    const pieces = pattern.match(/\*\*\/?|\[(?:\\.|[^\]\\])+\]|\\.|./gs) ?? [];
    if (isStarry(pattern)) return stepwise(pieces);
    const expression = new RegExp(`^${pieces.map(translate).join("")}(?:/|$)`, "s");
    return (path) => expression.test(path);
  } catch {
    throw new Unresolved(`${pattern.slice(0, 80)} is not a valid pattern`);
  }
}

/** By Docker's rules, which are not git's: patterns start at the context's root, and the last one that matches decides. */
export function ignoreRules(text: string): (path: string) => boolean {
  const rules = text
    .split(/\r?\n/)
    .filter((line) => line.trim() && !line.startsWith("#"))
    .map((line) => ({ keeps: line.trim().startsWith("!"), pattern: cleanPath(line.trim().replace(/^!\s*/, "")) }))
    .filter(({ pattern }) => pattern)
    // Docker reads a `**` inside a name as any folders, so it must not ignore more here.
    .map(({ keeps, pattern }) => ({
      keeps,
      test: goPattern(keeps ? pattern : pattern.replace(/(?<=.)\*\*(?=[^/])/g, "**/")),
    }));
  return (path) => rules.findLast(({ test }) => test(path))?.keeps === false;
}
