import type { Nodes, RootContent } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { requireTameMarkdown } from "../../core/files/markdown-limits.ts";
import type { Splice } from "../../core/files/splice.ts";

export interface Span {
  start: number;
  end: number;
}

// Structure needs no inline markup, and the parser is several times faster without it.
const INLINE = [
  "attention",
  "autolink",
  "characterReference",
  "codeText",
  "htmlText",
  "labelStartImage",
  "labelStartLink",
  "labelEnd",
];

/** Front matter would read as a rule and a heading, so it is blanked, which keeps all offsets. */
export function withoutFrontMatter(text: string): string {
  const frontMatter = /^---[ \t]*(\r\n?|\n)(?=[\w-]+:)[\s\S]*?[\r\n]---[ \t]*(?=[\r\n]|$)/;
  return text.replace(frontMatter, (block) => block.replace(/[^\r\n]/g, " "));
}

/** The top-level blocks. */
export function parseBlocks(text: string): RootContent[] {
  requireTameMarkdown(text, "The text under one heading of the changelog");
  return fromMarkdown(text, { extensions: [{ disable: { null: INLINE } }] }).children;
}

/** The whole lines that a node stands on, without the last line end. */
export function linesOf(node: Nodes, text: string): Span {
  let start = node.position?.start.offset ?? 0;
  let end = node.position?.end.offset ?? 0;
  while (start > 0 && /[ \t]/.test(text[start - 1] as string)) start--;
  while (end > start && /\s/.test(text[end - 1] as string)) end--;
  while (end < text.length && /[ \t]/.test(text[end] as string)) end++;
  return { start, end };
}

export function* walk(node: Nodes): Generator<Nodes> {
  yield node;
  if ("children" in node) for (const child of node.children) yield* walk(child);
}

export const isComment = (node: Nodes): boolean => node.type === "html" && /^\s*<!--[\s\S]*-->\s*$/.test(node.value);

export const isAnchor = (node: Nodes, text: string): boolean => {
  const { start, end } = linesOf(node, text);
  return /^\s*<a (name|id)=[^>]*>\s*(<\/a>)?\s*$/.test(text.slice(start, end));
};

/** The labels of the link definitions that the text uses. `definitions` is their source. */
export function labelsUsed(text: string, definitions: string[]): Set<string> {
  const nodes = [...walk(fromMarkdown(`${definitions.join("\n")}\n\n${text}`))];
  return new Set(
    nodes.flatMap((node) => (node.type.endsWith("Reference") && "identifier" in node ? node.identifier : [])),
  );
}

/** The line end that most lines have. */
export function lineEndOf(text: string): string {
  if (!text.includes("\r")) return "\n";
  const ends = Map.groupBy(text.match(/\r\n?|\n/g) ?? [], (end) => end);
  return [...ends].sort((a, b) => b[1].length - a[1].length)[0]?.[0] ?? "\n";
}

export const withLineEnd = (text: string, lineEnd: string): string => text.replace(/\r\n?|\n/g, lineEnd);

export const hasBlankLine = (gap: string): boolean => /(\r\n|\n|\r(?!\n))[ \t]*[\r\n]/.test(gap);

/** Takes out a block and the line ends before it. */
export function removal(text: string, { start, end }: Span): Splice {
  let previous = start;
  while (previous > 0 && /\s/.test(text[previous - 1] as string)) previous--;
  return { start: previous + Math.max(0, text.slice(previous, start).search(/[\r\n]/)), end, text: "" };
}
