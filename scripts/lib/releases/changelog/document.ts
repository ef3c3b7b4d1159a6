import type { Definition, RootContent } from "mdast";
import { highest } from "../versions/version.ts";
import { type ChangeType, isBreakingHeading, typeOfHeading } from "./change-types.ts";
import { type Heading, readHeading, readTitle, type Title } from "./headings.ts";
import { isAnchor, isComment, lineEndOf, linesOf, parseBlocks, type Span } from "./markdown.ts";

/** The blocks under one heading inside a section, or before the first one. */
export interface Group {
  heading?: Heading;
  /** The titles of the headings above it within the section, its own last. */
  path: string[];
  type?: ChangeType;
  blocks: RootContent[];
}

export interface Section {
  heading: Heading;
  /** Unreleased has one too when it is written as "2.0.0 - TBD". */
  version?: string;
  /** Includes an anchor before the heading. */
  start: number;
  /** The end of its last heading or content. Definitions, rules and comments after that belong to no group. */
  end: number;
  groups: Group[];
  trailing: RootContent[];
}

export interface Changelog {
  text: string;
  lineEnd: string;
  /** In the file's order. */
  sections: Section[];
  unreleased?: Section;
  releases: Section[];
  definitions: (Definition & Span)[];
  /** Where the definitions and comments that close the file begin; the text's length if there are none. */
  footer: number;
}

type Role = "section" | "group" | "outside";

/** The depth of release headings: that of the first heading that is plainly one. */
function releaseDepth(headings: { heading: Heading; title?: Title }[]): number {
  const isTitle = (at: number) =>
    at === 0 && /change\s*log|history|release notes/i.test(headings[0]?.heading.title ?? "");
  const first = headings.find(({ title }) => title?.plain) ?? headings.find(({ title }, at) => title && !isTitle(at));
  return first?.heading.depth ?? 2;
}

function roleOf(heading: Heading, title: Title | undefined, depth: number, current: Section | undefined): Role {
  // Some generators give patch releases a deeper heading than minor ones, and major ones a shallower.
  if (title && (heading.depth === depth || (title.plain && (heading.depth < depth || (title.version && title.bare))))) {
    return "section";
  }
  if (!current) return "outside";
  if (heading.depth > current.heading.depth) return "group";
  const strayType = typeOfHeading(heading.title) || isBreakingHeading(heading.title);
  return heading.depth >= Math.min(depth, 2) && (strayType || heading.depth > depth) ? "group" : "outside";
}

function openGroup(section: Section, heading: Heading): void {
  const parent = section.groups.findLast((group) => group.heading && group.heading.depth < heading.depth);
  const type = typeOfHeading(heading.title) ?? parent?.type;
  section.groups.push({ heading, path: [...(parent?.path ?? []), heading.title], type, blocks: [] });
}

export function parseChangelog(text: string): Changelog {
  const blocks = parseBlocks(text);
  const headings = new Map(
    blocks.flatMap((node) => {
      const heading = node.type === "heading" && readHeading(node, text);
      return heading ? [[node as RootContent, { heading, title: readTitle(heading.title) }] as const] : [];
    }),
  );
  const depth = releaseDepth([...headings.values()]);
  const isFiller = (node: RootContent) =>
    node.type === "definition" || node.type === "thematicBreak" || isComment(node) || isAnchor(node, text);
  const footerAt = blocks.findLastIndex((node) => !isFiller(node)) + 1;

  const sections: Section[] = [];
  let unreleased: Section | undefined;
  let current: Section | undefined;
  for (const [at, node] of blocks.slice(0, footerAt).entries()) {
    const { heading, title } = headings.get(node) ?? {};
    const role = heading && roleOf(heading, title, depth, current);
    if (heading && role === "section") {
      const before = blocks[at - 1];
      const anchor = before && isAnchor(before, text) ? before : undefined;
      if (anchor) current?.trailing.pop();
      const start = anchor ? linesOf(anchor, text).start : heading.start;
      current = {
        heading,
        version: title?.version,
        start,
        end: heading.end,
        groups: [{ path: [], blocks: [] }],
        trailing: [],
      };
      // Further down, a version marked "unreleased" is one that was skipped.
      if (title?.pending && (title.version ? !sections.length : !unreleased)) unreleased = current;
      sections.push(current);
    } else if (role === "outside") {
      current = undefined;
    } else if (current && isFiller(node)) {
      current.trailing.push(node);
    } else if (current) {
      current.groups.at(-1)?.blocks.push(...current.trailing.splice(0), ...(heading ? [] : [node]));
      if (heading) openGroup(current, heading);
      current.end = linesOf(node, text).end;
    }
  }

  const firstOfFooter = blocks[footerAt];
  return {
    text,
    lineEnd: lineEndOf(text),
    sections,
    unreleased,
    releases: sections.filter((section) => section !== unreleased),
    definitions: blocks.flatMap((node) => (node.type === "definition" ? { ...node, ...linesOf(node, text) } : [])),
    footer: firstOfFooter ? linesOf(firstOfFooter, text).start : text.length,
  };
}

export const withoutV = (version: string): string => version.trim().replace(/^v(?=\d)/i, "");

export function findRelease({ releases }: Changelog, version: string): Section | undefined {
  return releases.find((release) => release.version?.toLowerCase() === withoutV(version).toLowerCase());
}

export function latestVersion({ releases }: Changelog): string | undefined {
  return highest(releases.flatMap(({ version }) => version ?? []));
}
