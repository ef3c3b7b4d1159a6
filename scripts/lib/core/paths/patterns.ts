import { FileSet } from "./file-set.ts";
import { type Extent, GLOB_SYNTAX, globMatcher, literalMatcher, type Matcher } from "./matcher.ts";

export interface Pattern {
  text: string;
  negated: boolean;
  matcher: Matcher;
  /** What is known of it among the files it was read against. */
  found: "files" | "only folders" | "nothing";
}

export interface Match {
  pattern: string;
  files: string[];
}

const PLAIN_FOLDER = /^(\w[\w.-]*(?:\/\w[\w.-]*)*)\/\*\*$/;

function split(typed: string): { body: string; extent: Extent } {
  const path = `/${typed}`.replace(/\/\.?(?=\/)/g, "").replace(/\/\.$/, "/");
  const folder = path.replace(/(\/\*\*)+(\/\*?)?$|\/$/, "");
  if (folder !== path) return { body: folder.slice(1), extent: "folder" };
  return { body: path.slice(1), extent: /[*?][^/]*$/.test(path) ? "file" : "either" };
}

/** The ways to understand a pattern, the most literal first: `app/[id]` is a folder's name before it is a class. */
function* readings(typed: string): Generator<Matcher> {
  const { body, extent } = split(typed);
  if (!/[*?]/.test(body)) yield literalMatcher(body, extent);
  if (!GLOB_SYNTAX.test(body)) return;
  if (body.includes("[")) yield globMatcher(body.replace(/(?<!\\)[[\]]/g, "\\$&"), extent);
  yield globMatcher(body, extent);
  if (body.includes("\\")) yield* readings(typed.replaceAll("\\", "/"));
}

/** Takes the first reading that matches one of the known files. */
export function readPattern(text: string, known: readonly FileSet[]): Pattern {
  const negated = text.trimStart().startsWith("!");
  const typed = text.trim().normalize().replace(/^!/, "");
  const exists = (matcher: Matcher) => known.some((files) => files.some(matcher));
  // Most patterns are a folder that exists, and with hundreds of them the general way shows in a plan's time.
  const [, folder] = PLAIN_FOLDER.exec(typed) ?? [];
  const usual = folder && literalMatcher(folder, "folder");
  if (usual && exists(usual)) return { text, negated, matcher: usual, found: "files" };
  let plain: Matcher | undefined;
  for (const matcher of readings(typed)) {
    if (exists(matcher)) return { text, negated, matcher, found: "files" };
    plain = matcher;
  }
  // Widening what a `!` subtracts could hide a change, so only other patterns get the benefit of the doubt.
  const folders = !negated && split(typed).extent === "file" && [...readings(`${typed}/`)].find(exists);
  if (folders) return { text, negated, matcher: folders, found: "only folders" };
  const matcher = plain as Matcher;
  const linked = known.some(({ links }) => links.some((link) => `${matcher.prefix}/`.startsWith(`${link}/`)));
  return { text, negated, matcher, found: linked ? "files" : "nothing" };
}

function subtractor(patterns: readonly Pattern[], { links }: FileSet): (path: string) => boolean {
  const negations = patterns.filter(({ negated }) => negated).map(({ matcher }) => matcher);
  // A link is subtracted by a pattern that covers whatever might be below it.
  return (path) => negations.some(({ test }) => test(path) || (links.includes(path) && test(`${path}/\u0001/\u0001`)));
}

/** Whether the list's `!` patterns take away every file that this one matches. */
export function isCancelled({ matcher }: Pattern, patterns: readonly Pattern[], files: FileSet): boolean {
  const subtracted = subtractor(patterns, files);
  return !files.some({ ...matcher, test: (path) => matcher.test(path) && !subtracted(path) });
}

/** What each pattern matches, less all that the `!` patterns match, wherever in the list they stand. */
export function matchPatterns(patterns: readonly Pattern[], files: FileSet): Match[] {
  const subtracted = patterns.some(({ negated }) => negated) && subtractor(patterns, files);
  const matches: Match[] = [];
  for (const { text, negated, matcher } of patterns) {
    const selected = negated ? [] : files.select(matcher);
    const kept = subtracted ? selected.filter((path) => !subtracted(path)) : selected;
    if (kept.length) matches.push({ pattern: text, files: kept });
  }
  return matches;
}

/** Tells, of each of the paths, whether the patterns select it. */
export function selectPaths(texts: readonly string[], paths: readonly string[]): (path: string) => boolean {
  if (!texts.length) return () => false;
  const files = new FileSet({ paths });
  const patterns = texts.map((text) => readPattern(text, [files]));
  const selected = new Set(matchPatterns(patterns, files).flatMap((match) => match.files));
  return (path) => selected.has(path.normalize());
}
