import type { RootContent } from "mdast";
import { type ChangeType, typeOfHeading } from "./change-types.ts";
import type { Heading, Title } from "./headings.ts";
import { isAnchor, isComment, linesOf, type Span } from "./markdown.ts";
import type { Outline } from "./outline.ts";

/** The blocks under one heading inside a section, or before the first one. */
export interface Group {
  heading?: Heading;
  /** The titles of the headings above it within the section, its own last. */
  path: string[];
  type?: ChangeType;
  blocks: RootContent[];
}

interface Body {
  groups: Group[];
  /** Definitions, rules and comments after the last content, which belong to no group. */
  trailing: RootContent[];
  end: number;
}

export const isFiller = (node: RootContent, text: string): boolean =>
  node.type === "definition" || node.type === "thematicBreak" || isComment(node) || isAnchor(node, text);

/** A release, or what waits for one. Its content is parsed when it is first needed. */
export class Section {
  readonly subheadings: Heading[] = [];
  /** Unreleased has one too when it is written as "2.0.0 - TBD". */
  version?: string;
  /** A line under the heading that says "Unreleased", and is no entry. */
  status?: Span;
  /** Where the next section, or a heading that belongs to none, begins. */
  limit: number;
  private parsed?: Body;

  constructor(
    private readonly outline: Outline,
    readonly heading: Heading,
    public title: Title,
  ) {
    this.version = title.version;
    this.limit = outline.text.length;
  }

  get source(): string {
    return this.outline.text.slice(this.heading.start, this.limit);
  }

  /** The first line after the heading that is not blank. */
  get firstLine(): Span & { text: string } {
    const { end } = this.heading;
    const [whole = "", text = ""] =
      /^\s*([^\r\n]*)/.exec(this.outline.text.slice(end, Math.min(end + 200, this.limit))) ?? [];
    return { start: end + whole.length - text.length, end: end + whole.length, text };
  }

  private anchorBefore(at: number): RootContent | undefined {
    const { text } = this.outline;
    const lineStart =
      Math.max(0, at - 300) +
      text.slice(Math.max(0, at - 300), at).search(/(?<![^\r\n]) {0,3}<a (name|id)=[^>]*>\s*(<\/a>)?\s*$|$/);
    const [node] = lineStart < at ? this.outline.blocksIn({ start: lineStart, end: at }) : [];
    return node && isAnchor(node, text) ? node : undefined;
  }

  /** Includes an anchor before the heading. */
  get start(): number {
    const anchor = this.anchorBefore(this.heading.start);
    return anchor ? linesOf(anchor, this.outline.text).start : this.heading.start;
  }

  private get body(): Body {
    if (this.parsed) return this.parsed;
    const { text } = this.outline;
    const body: Body = { groups: [{ path: [], blocks: [] }], trailing: [], end: this.heading.end };
    const headings = this.subheadings.values();
    for (const node of this.outline.blocksIn({ start: this.heading.end, end: this.limit })) {
      const span = linesOf(node, text);
      if (isFiller(node, text)) {
        body.trailing.push(node);
        continue;
      }
      const heading = node.type === "heading" ? headings.next().value : undefined;
      const isStatus = span.end === this.status?.end;
      body.groups.at(-1)?.blocks.push(...body.trailing.splice(0), ...(heading || isStatus ? [] : [node]));
      if (heading) body.groups.push(groupUnder(heading, body.groups));
      body.end = span.end;
    }
    // What closes the file, and the next heading's anchor, are not this section's.
    if (this.limit === text.length) body.trailing = [];
    else if (this.anchorBefore(this.limit)) body.trailing.pop();
    this.parsed = body;
    return body;
  }

  get groups(): Group[] {
    return this.body.groups;
  }

  get trailing(): RootContent[] {
    return this.body.trailing;
  }

  /** The end of its last heading or content. */
  get end(): number {
    return this.body.end;
  }
}

function groupUnder(heading: Heading, earlier: Group[]): Group {
  const parent = earlier.findLast((group) => group.heading && group.heading.depth < heading.depth);
  const type = typeOfHeading(heading.title) ?? parent?.type;
  return { heading, path: [...(parent?.path ?? []), heading.title], type, blocks: [] };
}
