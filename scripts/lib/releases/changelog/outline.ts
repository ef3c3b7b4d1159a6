// Parsing Markdown is slow, and most verbs need only the headings and a section or two. So the text is cut before each
// heading, where parsing can start afresh, and a part is parsed when it is first asked for.

import type { Definition, RootContent } from "mdast";
import { LIMITS, requireSize } from "../../core/files/limits.ts";
import { type Heading, headingAt } from "./headings.ts";
import { linesOf, parseBlocks, type Span, walk, withoutFrontMatter } from "./markdown.ts";

interface Part extends Span {
  /** The heading that it starts with. */
  heading?: Heading;
  blocks?: RootContent[];
}

const LINE_START = String.raw`(?<![^\r\n])`;
const LINE_END = String.raw`(?:\r\n|\n|\r(?!\n))`;
const UNDERLINE = String.raw`(?:=+|-+)[ \t]*(?![^\r\n])`;
/** One line of words at the margin, after a blank one, that opens no other block. */
const TITLE = String.raw`(?<=^|${LINE_END}[ \t]*${LINE_END})(?![-*+]\s|\d+[.)]\s|\[[^\r\n]*\]:|[\s<>\x60~#])(?=[^\r\n]*\w)[^\r\n]+`;
const CANDIDATE = new RegExp(String.raw`${LINE_START}(?:(#{1,6}[ \t])[^\r\n]*|(${TITLE})${LINE_END}${UNDERLINE})`, "g");
/** Only a parser can tell whether these are headings. */
const OTHER_HEADING = new RegExp(
  String.raw`${LINE_START}(?: {1,3}#|#+(?![^\r\n]))|[^\s][^\S\r\n]*${LINE_END} {0,3}${UNDERLINE}`,
);

const PLAIN_DEFINITION = /^\[([\w .@/+-]*\w)\]: +([\w:/.@%+~#?=,-]+)$/;
const LABEL = /(?<![^\r\n]) {0,3}\[((?:\\.|[^\]\\]){1,999})\]:/g;
const MARK = "\ue000";

const identifierOf = (label: string) => label.trim().replace(/\s+/g, " ").toLowerCase();

/** Those that stand in no code block or comment. Bun's own parser is fast enough to ask, but gives no positions. */
function certainHeadings(text: string): Span[] {
  const candidates = text.includes(MARK) ? [] : [...text.matchAll(CANDIDATE)];
  let count = 0;
  const marked = text.replace(CANDIDATE, (line, hashes, title) => {
    const cut = hashes?.length ?? title.length;
    return `${line.slice(0, cut)}${hashes ? "" : " "}${MARK}${count++}${MARK}${hashes ? " " : ""}${line.slice(cut)}`;
  });
  const html = candidates.length ? Bun.markdown.html(marked, { tables: false, noHtmlSpans: true }) : "";
  const confirmed = new Set(
    html.matchAll(/<h\d>\ue000(\d+)|(\d+)\ue000<\/h\d>/g).map(([, first, last]) => Number(first ?? last)),
  );
  return candidates
    .filter((_, at) => confirmed.has(at))
    .map(({ 0: line, index }) => ({ start: index, end: index + line.length }));
}

function plainDefinition(line: string, start: number): Definition | undefined {
  const [, label, url] = PLAIN_DEFINITION.exec(line) ?? [];
  const point = (offset: number) => ({ line: 0, column: 0, offset });
  if (!label || !url) return undefined;
  return {
    type: "definition",
    identifier: identifierOf(label),
    label,
    url,
    title: null,
    position: { start: point(start), end: point(start + line.length) },
  };
}

export class Outline {
  readonly headings: Heading[];
  private readonly source: string;
  private readonly parts: Part[];
  private labels?: Map<string, RegExpExecArray[]>;

  /** With `inOnePiece`, it takes no shortcut. The tests hold the two ways to the same reading. */
  constructor(
    readonly text: string,
    private readonly inOnePiece = false,
  ) {
    requireSize(text.length, LIMITS.changelogBytes, "The changelog");
    this.source = withoutFrontMatter(text);
    const cuts = inOnePiece ? [] : certainHeadings(this.source);
    this.parts = [undefined, ...cuts].map((cut, at) => ({
      start: cut?.start ?? 0,
      end: cuts[at]?.start ?? text.length,
      heading: cut && headingAt(text, cut),
    }));
    this.headings = this.parts.flatMap((part) =>
      inOnePiece || OTHER_HEADING.test(this.source.slice(part.heading?.end ?? 0, part.end))
        ? this.blocksOf(part).flatMap((node) => (node.type === "heading" ? headingAt(text, linesOf(node, text)) : []))
        : (part.heading ?? []),
    );
  }

  private parse(start: number, end: number): RootContent[] {
    const blocks = parseBlocks(this.source.slice(start, end));
    for (const { position } of start ? blocks.flatMap((block) => [...walk(block)]) : []) {
      if (position)
        [position.start.offset, position.end.offset] = [position.start, position.end].map(
          ({ offset = 0 }) => offset + start,
        );
    }
    return blocks;
  }

  /** A file may end in thousands of link definitions. Once the first of a plain run is one, so are the rest. */
  private blocksOf(part: Part): RootContent[] {
    if (part.blocks) return part.blocks;
    const lines = this.inOnePiece ? [] : [...this.source.slice(part.start, part.end).matchAll(/[^\r\n]+/g)];
    const run: Definition[] = [];
    for (const line of lines.reverse()) {
      const definition = plainDefinition(line[0], part.start + line.index);
      if (!definition) break;
      run.push(definition);
    }
    const [first, ...rest] = run.reverse();
    const before = first && this.parse(part.start, first.position?.end.offset as number);
    const isRun =
      before?.at(-1)?.type === "definition" && before.at(-1)?.position?.start.offset === first?.position?.start.offset;
    part.blocks = before && isRun ? [...before, ...rest] : this.parse(part.start, part.end);
    return part.blocks;
  }

  /** The top-level blocks that start in the span. */
  blocksIn({ start, end }: Span): RootContent[] {
    const isWithin = ({ position }: RootContent) =>
      (position?.start.offset ?? 0) >= start && (position?.start.offset ?? 0) < end;
    return this.parts
      .filter((part) => part.start < end && part.end > start)
      .flatMap((part) => this.blocksOf(part).filter(isWithin));
  }

  /** Where a label is defined twice, the first one counts. */
  definition(label: string): (Definition & Span) | undefined {
    this.labels ??= Map.groupBy(this.source.matchAll(LABEL), ([, typed = ""]) => identifierOf(typed));
    for (const { 0: opening, index } of this.labels.get(identifierOf(label)) ?? []) {
      const [node] = this.blocksIn({ start: index, end: index + opening.length });
      if (node?.type === "definition") return { ...node, ...linesOf(node, this.text) };
    }
    return undefined;
  }
}
