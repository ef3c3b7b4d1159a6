import { LIMITS, requireSize, tooDeep } from "./limits.ts";

const DEEP = new RegExp(
  String.raw`(?<![^\r\n])(?:[ \t]*(?:>|[-*+](?=[ \t])|\d{1,9}[.)](?=[ \t]))){${LIMITS.markdownNesting + 1}}|(?<![^\r\n])[ \t]{200,}[-*+>]`,
);

/** For text that is about to be parsed. The parser's time grows with the square of the nesting. */
export function requireTameMarkdown(text: string, what: string, file?: string): void {
  const location = file ? { file } : undefined;
  requireSize(text.length, LIMITS.markdownBytes, what, location);
  // A rule may be any number of spaced dashes.
  if (DEEP.test(text.replace(/^ {0,3}([-*])(?:[ \t]+\1){2,200}[ \t]*$/gm, "")))
    throw tooDeep(location, LIMITS.markdownNesting);
}
