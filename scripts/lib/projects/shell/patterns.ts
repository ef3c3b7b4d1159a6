// The shell's wildcards and POSIX's regular expressions, as JavaScript's.
import { TooLong } from "./outcome.ts";

const CLASSES: Record<string, string> = {
  alnum: "a-zA-Z0-9",
  alpha: "a-zA-Z",
  blank: " \t",
  digit: "0-9",
  lower: "a-z",
  space: " \t\r\n",
  upper: "A-Z",
  xdigit: "0-9a-fA-F",
};
const BRACKETS = String.raw`\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]`;
const MOST_STARS = 6;

export const withoutClasses = (text: string): string =>
  text.replace(/\[:(\w+):\]/g, (whole, name) => CLASSES[name] ?? whole);

export const escapeGlob = (text: string): string => text.replace(/[*?[\\]/g, "\\$&");

function bracketSource(typed: string): string {
  const inner = withoutClasses(typed.slice(1, -1)).replace(/\\(?![dswtn.-])|[[\]]/g, "\\$&");
  return `[${inner.replace(/^!/, "^")}]`;
}

/** `any` is what `?` matches. */
export function globSource(pattern: string, any = "[^]"): string {
  const pieces = pattern.match(new RegExp(String.raw`\\.|\*+|${BRACKETS}|.`, "gs")) ?? [];
  if (pieces.filter((piece) => piece.startsWith("*")).length > MOST_STARS)
    throw new TooLong("a pattern in it has too many stars");
  const sourceOf = (piece: string) => {
    if (piece.startsWith("*")) return `${any}*`;
    if (piece === "?") return any;
    const isSet = piece.length > 2 && compiled(bracketSource(piece));
    return isSet ? bracketSource(piece) : RegExp.escape(piece.replace(/^\\(?=.)/s, ""));
  };
  return pieces.map(sourceOf).join("");
}

export const globMatcher = (pattern: string): RegExp => new RegExp(`^${globSource(pattern)}$`);

function compiled(source: string, flags = ""): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

export type Dialect = "basic" | "extended" | "perl";

/** `undefined` for one that JavaScript cannot read. */
export function regularExpression(pattern: string, dialect: Dialect, flags = ""): RegExp | undefined {
  if (dialect === "perl") return compiled(pattern.replace(/^(.*)\\K/, "(?<=$1)"), flags);
  const translated = pattern.replace(new RegExp(String.raw`${BRACKETS}|\\.|[(){}|+?]`, "gs"), (piece) => {
    if (piece.startsWith("[")) return bracketSource(piece.replace(/^\[!/, "[\\x21"));
    if (/^\\[<>]$/.test(piece)) return "\\b";
    if (dialect === "extended" || !/[(){}|+?]/.test(piece)) return piece;
    // In a basic expression the backslash means the opposite.
    return piece.length === 1 ? `\\${piece}` : piece.slice(1);
  });
  return compiled(translated, flags);
}
