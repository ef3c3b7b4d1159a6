import type Picomatch from "picomatch";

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
    return picomatch.makeRe(glob, {
      dot: true,
      posix: true,
      windows: false,
      nonegate: true,
      fastpaths: false,
      flags: "s",
    });
  });
}

type Part = string | RegExp;

/** With `partly`, the names need only be the start of a path that matches. */
function fits(parts: readonly Part[], names: readonly string[], partly: boolean, part = 0, name = 0): boolean {
  for (; part < parts.length; part++, name++) {
    const wanted = parts[part] as Part;
    if (name === names.length) return partly;
    if (wanted === "**")
      return fits(parts, names, partly, part + 1, name) || fits(parts, names, partly, part, name + 1);
    if (typeof wanted === "string" ? wanted !== names[name] : !wanted.test(names[name] as string)) return false;
  }
  return name === names.length && !partly;
}

/** picomatch would read some plain characters as a regular expression's syntax, or as quoting. */
function compileTyped(glob: string): RegExp {
  const hasExtglob = /(?<!\\)[*?+@!]\(/.test(glob);
  return compile(glob.replace(hasExtglob ? /(?<!\\)"/g : /(?<!\\)["()|+]/g, "\\$&"));
}

export function globMatcher(typed: string, extent: Extent): Matcher {
  // As in GitHub's own filters, `**.md` reaches every depth.
  const glob = typed.replace(/(^|\/)\*\*(?=[^/*])/g, "$1**/*");
  const forms = { file: [glob], folder: [`${glob}/**/*`], either: [glob, `${glob}/**/*`] }[extent];
  const prefix = typed.slice(0, typed.search(GLOB_SYNTAX));
  // Alternatives that hold a slash cannot be taken apart into segments.
  if (/[{(][^})]*\//.test(glob)) {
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
  const partOf = (part: string) => (part === "**" || !GLOB_SYNTAX.test(part) ? part : compileTyped(part));
  const shapes = forms.map((form) => form.split("/").map(partOf));
  return {
    prefix,
    segments: glob.split("/").filter((part) => !GLOB_SYNTAX.test(part)),
    test: (path) => shapes.some((parts) => fits(parts, path.split("/"), false)),
    reachesInto: (folder) => shapes.some((parts) => fits(parts, folder.split("/"), true)),
  };
}
