import { highest } from "../versions/version.ts";
import { isBreakingHeading, typeOfHeading } from "./change-types.ts";
import { type Heading, readTitle, type Title } from "./headings.ts";
import { lineEndOf, linesOf } from "./markdown.ts";
import { Outline } from "./outline.ts";
import { judgeFirst, judgeUnnamed, plannedVersion } from "./pending.ts";
import { isFiller, Section } from "./section.ts";

export interface Changelog {
  text: string;
  lineEnd: string;
  outline: Outline;
  /** In the file's order. */
  sections: Section[];
  unreleased?: Section;
  /** Neither Unreleased, nor a version that is only planned. */
  releases: Section[];
  /** A heading that may or may not be that of the waiting changes. */
  unclear?: Heading;
}

export interface Reading {
  /** The repository's, which tell whether a first section without a date is released. */
  tags?: readonly string[];
  inOnePiece?: boolean;
}

type Titles = Map<Heading, Title | undefined>;

/** The depth of release headings: that of the first heading that is plainly one. */
function releaseDepth(titles: Titles): number {
  const all = [...titles];
  const isTitle = (at: number) => at === 0 && /change\s*log|history|release notes/i.test(all[0]?.[0].title ?? "");
  const first = all.find(([, title]) => title?.plain) ?? all.find(([, title], at) => title && !isTitle(at));
  return first?.[0].depth ?? 2;
}

/** Some generators give patch releases a deeper heading than minor ones, and major ones a shallower. */
const opensSection = (heading: Heading, title: Title, depth: number) =>
  heading.depth === depth || (title.plain && (heading.depth < depth || (title.version && title.bare)));

function belongsTo({ heading: own }: Section, heading: Heading, depth: number): boolean {
  if (heading.depth > own.depth) return true;
  const strayType = typeOfHeading(heading.title) || isBreakingHeading(heading.title);
  return heading.depth >= Math.min(depth, 2) && Boolean(strayType || heading.depth > depth);
}

function sectionsOf(outline: Outline, titles: Titles, depth: number): Section[] {
  const sections: Section[] = [];
  let current: Section | undefined;
  for (const [heading, title] of titles) {
    const next = title && opensSection(heading, title, depth) ? new Section(outline, heading, title) : undefined;
    if (!next && current && belongsTo(current, heading, depth)) {
      current.subheadings.push(heading);
      continue;
    }
    if (current) current.limit = heading.start;
    if (next) sections.push(next);
    current = next;
  }
  return sections;
}

export function parseChangelog(text: string, { tags, inOnePiece }: Reading = {}): Changelog {
  const outline = new Outline(text, inOnePiece);
  const known = new Map<string, Title | undefined>();
  const titles: Titles = new Map(
    outline.headings.map((each) => [each, known.getOrInsertComputed(each.title, readTitle)]),
  );
  const depth = releaseDepth(titles);
  let sections = sectionsOf(outline, titles, depth);
  let unclear: Heading | undefined;

  // Further down, a version marked "unreleased" is one that was skipped.
  const isWaiting = ({ title }: Section, at: number) => title.pending && (!title.version || !at);
  if (!sections.some(isWaiting)) {
    const limit = sections[0]?.heading.start ?? text.length;
    const above = outline.headings.findLast((heading) => heading.start < limit && heading.depth <= depth);
    const unnamed = above?.depth === depth ? judgeUnnamed(outline, above, limit) : undefined;
    const verdict = unnamed ?? judgeFirst(sections, tags);
    if (verdict === "unsure") unclear = unnamed ? above : sections[0]?.heading;
    else if (above && unnamed)
      sections = sectionsOf(outline, titles.set(above, { plain: true, pending: true, bare: true }), depth);
    else if (verdict && sections[0]) sections[0].title = { ...sections[0].title, pending: true };
  }
  const waiting = sections.filter(isWaiting);
  const unreleased = waiting.find(({ version }) => !version) ?? waiting[0];
  if (unreleased?.version) unreleased.version = plannedVersion(unreleased.version);
  const firstRelease = sections.findIndex(({ title }) => !title.pending);
  const releases = firstRelease < 0 ? [] : sections.slice(firstRelease).filter((section) => section !== unreleased);
  return { text, lineEnd: lineEndOf(text), outline, sections, unreleased, releases, unclear };
}

/** The definitions and comments that close the file, and where they begin: at the text's end if there are none. */
export function footerOf({ outline, text }: Changelog) {
  const last = outline.blocksIn({ start: outline.headings.at(-1)?.start ?? 0, end: text.length });
  const blocks = last.slice(last.findLastIndex((node) => !isFiller(node, text)) + 1);
  return { blocks, start: blocks[0] ? linesOf(blocks[0], text).start : text.length };
}

export const withoutV = (version: string): string => version.trim().replace(/^v(?=\d)/i, "");

export function findRelease({ releases }: Changelog, version: string): Section | undefined {
  const wanted = withoutV(version).toLowerCase();
  return releases.find((release) => release.version?.toLowerCase() === wanted);
}

export function latestVersion({ releases }: Changelog): string | undefined {
  return highest(releases.flatMap(({ version }) => version ?? []));
}
