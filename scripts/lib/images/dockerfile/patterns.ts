import { posix } from "node:path";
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

/** Go's patterns, with `**`. Like Docker, it also matches everything below a folder that matches. */
export function goPattern(pattern: string): (path: string) => boolean {
  if (!WILDCARD.test(pattern)) return (path) => !pattern || path === pattern || path.startsWith(`${pattern}/`);
  try {
    const source = (pattern.match(/\*\*\/?|\[(?:\\.|[^\]])+\]|\\.|./gs) ?? []).map(translate).join("");
    const expression = new RegExp(`^${source}(?:/|$)`, "s");
    return (path) => expression.test(path);
  } catch {
    throw new Unresolved(`${pattern} is not a valid pattern`);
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
