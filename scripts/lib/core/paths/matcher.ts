import type Picomatch from "picomatch";
import { LIMITS } from "../files/limits.ts";
import { endsOf, isStarry, requireTame, type Token, withoutBraces } from "./wildcards.ts";

export interface Matcher {
  /** Every path that matches starts with this. */
  prefix: string;
  /** Names that every matching path has among its segments. */
  segments: string[];
  test(path: string): boolean;
  /** Whether something inside the folder could match. Errs toward yes. */
  reachesInto(folder: string): boolean;
}

/** What a match stands for: the path itself, what is below it, or both. */
export type Extent = "file" | "folder" | "either";

export const GLOB_SYNTAX = /[*?[{\\]|[+@!]\(/;

export function literalMatcher(name: string, extent: Extent): Matcher {
  const below = name && `${name}/`;
  return {
    prefix: extent === "folder" ? below : name,
    segments: [],
    test: (path) => path.startsWith(below) || (extent !== "folder" && path === name),
    reachesInto: (folder) => below.startsWith(`${folder}/`) || folder.startsWith(below),
  };
}

const compiled = new Map<string, RegExp>();

function compile(glob: string): RegExp {
  return compiled.getOrInsertComputed(glob, () => {
    // Loaded late, because most patterns are plain folders. The `s` flag lets a star match a line break in a name.
    const picomatch: typeof Picomatch = require("picomatch");
    return picomatch.makeRe(requireTame(glob), {
      dot: true,
      posix: true,
      windows: false,
      nonegate: true,
      fastpaths: false,
      flags: "s",
    });
  });
}

type Part = string | { test(name: string): boolean };

/** With `partly`, the names need only be the start of a path that matches. */
function fits(parts: readonly Part[], names: readonly string[], partly: boolean): boolean {
  // After a mismatch, it is enough to let the last `**` take one more name.
  let [part, name, lastStars, taken] = [0, 0, -1, 0];
  while (name < names.length) {
    const wanted = parts[part];
    if (wanted === "**" && partly) return true;
    if (wanted === "**") [lastStars, taken] = [part++, name];
    else if (typeof wanted === "string" ? wanted === names[name] : wanted?.test(names[name] as string))
      [part, name] = [part + 1, name + 1];
    else if (lastStars < 0) return false;
    else [part, name] = [lastStars + 1, ++taken];
  }
  return partly === part < parts.length;
}

function partOf(part: string): Part {
  if (part === "**" || !GLOB_SYNTAX.test(part)) return part;
  // The commonest forms need no compiling, nor the time that it takes to load picomatch.
  if (/^\*[^*?[{\\(]*$/.test(part)) return { test: (name) => name.endsWith(part.slice(1)) };
  const alternatives = isStarry(part) && !/(?<!\\)[*?+@!]\(/.test(part) ? withoutBraces(part) : undefined;
  if (!alternatives) return compileTyped(part);
  const shapes = alternatives.map(tokensOf);
  return { test: (name) => shapes.some((tokens) => endsOf(tokens, [...name]).at(-1) === true) };
}

function tokensOf(part: string): Token[] {
  const pieces = part.match(/\\.|\[(?:\[:\w+:\]|[^\]])+\]|\*+|./gsu) ?? [];
  return pieces.map((piece): Token => {
    if (piece.startsWith("*")) return "*";
    if (piece === "?") return () => true;
    if (piece.startsWith("[") && piece.length > 1) return (character) => compileTyped(piece).test(character);
    const literal = piece.replace(/^\\(?=.)/s, "");
    return (character) => character === literal;
  });
}

/** picomatch would read some plain characters as a regular expression's syntax, or as quoting. */
function compileTyped(glob: string): RegExp {
  const hasExtglob = /(?<!\\)[*?+@!]\(/.test(glob);
  return compile(glob.replace(hasExtglob ? /(?<!\\)"/g : /(?<!\\)["()|+]/g, "\\$&"));
}

export function globMatcher(typed: string, extent: Extent): Matcher {
  if (typed.length > LIMITS.patternLength) requireTame(typed);
  // As in GitHub's own filters, `**.md` reaches every depth.
  const glob = typed.replace(/(^|\/)\*\*(?=[^/*])/g, "$1**/*");
  const forms = { file: [glob], folder: [`${glob}/**/*`], either: [glob, `${glob}/**/*`] }[extent];
  const prefix = typed.slice(0, typed.search(GLOB_SYNTAX));
  // Alternatives that hold a slash cannot be taken apart into segments.
  const spansFolders = /[{(][^})]*\//.test(glob);
  const spelledOut = spansFolders && isStarry(glob) && !glob.includes("(") ? forms.map(withoutBraces) : [undefined];
  if (spansFolders && !spelledOut.every(Boolean)) {
    const expressions = forms.map(compileTyped);
    const test = (path: string) => expressions.some((expression) => expression.test(path));
    return {
      prefix,
      segments: [],
      test,
      reachesInto: (folder) => prefix.startsWith(folder) || folder.startsWith(prefix),
    };
  }
  // Segment by segment, so that two hundred patterns that end in `*.go` compile it once.
  const shapes = (spansFolders ? spelledOut.flatMap((each) => each ?? []) : forms).map((form) =>
    form.split("/").map(partOf),
  );
  return {
    prefix,
    segments: spansFolders ? [] : glob.split("/").filter((part) => !GLOB_SYNTAX.test(part)),
    test: (path) => shapes.some((parts) => fits(parts, path.split("/"), false)),
    reachesInto: (folder) => shapes.some((parts) => fits(parts, folder.split("/"), true)),
  };
}
