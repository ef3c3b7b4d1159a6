import { type Changelog, footerOf } from "../document.ts";
import { linesOf, type Span } from "../markdown.ts";
import { gapBefore } from "./side.ts";

/** A part of the file that is merged as a whole. */
export interface Piece {
  kind: "text" | "unreleased" | "release" | "definition";
  text: string;
  /** The white space before it. */
  gap: string;
  version?: string;
}

/** The file in order, by keys that name the same part on all sides and read well in a message. */
export function piecesOf(changelog: Changelog): Map<string, Piece> {
  const { text, sections, unreleased } = changelog;
  const { start: footer, blocks } = footerOf(changelog);
  const definitions = blocks.flatMap((node) => (node.type === "definition" ? { ...node, ...linesOf(node, text) } : []));
  const pieces = new Map<string, Piece>();
  function add(name: string, kind: Piece["kind"], { start, end }: Span, version?: string): void {
    const source = text.slice(start, end);
    if (!source.trim()) return;
    const lead = /^\s*[\r\n]/.exec(source)?.[0].length ?? 0;
    const key = pieces.has(name)
      ? `${name} (${[...pieces.keys()].filter((other) => other.startsWith(name)).length + 1})`
      : name;
    pieces.set(key, {
      kind,
      version,
      gap: gapBefore(text, start + lead),
      text: source.slice(lead).replace(/[\r\n]\s*$/, ""),
    });
  }

  add("the introduction", "text", { start: 0, end: sections[0]?.start ?? footer });
  for (const [at, section] of sections.entries()) {
    const end = sections[at + 1]?.start ?? footer;
    if (section !== unreleased) {
      add(
        `the release ${section.version ?? section.heading.title}`,
        "release",
        { start: section.start, end },
        section.version,
      );
      continue;
    }
    const last = section.trailing.at(-1);
    add("Unreleased", "unreleased", { start: section.start, end: section.heading.end });
    add("the text after Unreleased", "text", { start: last ? linesOf(last, text).end : section.end, end });
  }
  let at = footer;
  for (const definition of definitions) {
    add("the closing text", "text", { start: at, end: definition.start });
    add(`the link [${definition.identifier}]`, "definition", definition, /^v?(\d.*)/.exec(definition.identifier)?.[1]);
    at = definition.end;
  }
  add("the closing text", "text", { start: at, end: text.length });
  return pieces;
}
