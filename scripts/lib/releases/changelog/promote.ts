import { applySplices, type Splice } from "../../core/files/splice.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { compareVersions, highest } from "../versions/version.ts";
import { type Changelog, findRelease, type Section } from "./document.ts";
import { emptyGroups, meaningfulEntries } from "./entries.ts";
import { headingLike, INLINE_LINK } from "./headings.ts";
import { definitionFor, labelOf, linksAfterRelease, type ReleaseLinks } from "./links.ts";
import { removal, type Span } from "./markdown.ts";
import { releaseTitle, unreleasedTitle } from "./style.ts";
import { tagOf, tagPrefix } from "./tag-names.ts";

export interface Promotion {
  version: string;
  date: string;
  /** The repository's tags. */
  tags: readonly string[];
  /** Overrides what the tags and links suggest. */
  prefix?: string;
}

function definitionSplices(
  changelog: Changelog,
  titles: { unreleased: string; release: string },
  links: ReleaseLinks,
): Splice[] {
  const { text, lineEnd, releases } = changelog;
  const ofUnreleased = definitionFor(changelog, labelOf(titles.unreleased) ?? "unreleased");
  const label = labelOf(titles.release);
  const planned = definitionFor(changelog, label);
  const newest = releases.map(({ heading }) => definitionFor(changelog, labelOf(heading.title))).find(Boolean);
  const relink = ({ start, end, url }: Span & { url: string }, to: string): Splice => ({
    start,
    end,
    text: text.slice(start, end).replace(url, () => to),
  });

  const splices: Splice[] = [];
  const added: string[] = [];
  if (links.unreleased && ofUnreleased) splices.push(relink(ofUnreleased, links.unreleased));
  else if (links.unreleased && labelOf(titles.unreleased))
    added.push(`[${labelOf(titles.unreleased)}]: ${links.unreleased}`);
  if (links.release && planned) splices.push(relink(planned, links.release));
  else if (links.release && label) added.push(`[${label}]: ${links.release}`);

  const next = planned ?? newest;
  if (ofUnreleased) splices.push(...added.map((line) => ({ start: ofUnreleased.end, text: lineEnd + line })));
  else if (next) splices.unshift(...added.map((line) => ({ start: next.start, text: line + lineEnd })));
  return splices;
}

/** A file that keeps empty headings under Unreleased gets them back there, and the release keeps the filled ones. */
function headingSplices(
  changelog: Changelog,
  section: Section,
  titles: { unreleased: string; release: string },
): Splice[] {
  const { text, lineEnd } = changelog;
  const { heading, groups } = section;
  const empty = emptyGroups(section);
  const kept = empty.length
    ? groups.flatMap((group) => (group.type && group.path.length === 1 && group.heading) || [])
    : [];
  const headings = [
    titles.unreleased === heading.title
      ? text.slice(heading.start, heading.end)
      : headingLike(heading, titles.unreleased, lineEnd),
    ...kept.map(({ start, end }) => text.slice(start, end)),
    headingLike(heading, titles.release, lineEnd),
  ];
  return [
    { start: heading.start, end: heading.end, text: headings.join(lineEnd + lineEnd) },
    ...empty.map((group) => removal(text, group.heading as Span)),
  ];
}

/** The text with Unreleased as the release; the same text when an earlier run has done that. */
export function promote(changelog: Changelog, { version, date, tags, prefix }: Promotion): string {
  const { unreleased, text, releases } = changelog;
  const waiting = meaningfulEntries(unreleased, text).length > 0;
  if (findRelease(changelog, version)) {
    if (!waiting) return text;
    throw new UsageError(`${version} is already released. Choose another version, or leave it out to get the next.`);
  }
  if (!unreleased || !waiting) throw new Failure("There is nothing to release: Unreleased has no entry.");

  const previous = highest(
    releases.flatMap((release) =>
      release.version && compareVersions(release.version, version) < 0 ? release.version : [],
    ),
  );
  const next = (prefix ?? tagPrefix(changelog, tags)) + version;
  const links = linksAfterRelease(changelog, version, { next, previous: previous && tagOf(changelog, previous, tags) });
  const titles = {
    unreleased: unreleased.version
      ? unreleasedTitle(changelog, links.unreleased)
      : unreleased.heading.title.replace(INLINE_LINK, (url) => links.unreleased ?? url),
    release: releaseTitle(changelog, version, date, links.release),
  };
  return applySplices(text, [
    ...headingSplices(changelog, unreleased, titles),
    ...definitionSplices(changelog, titles, links),
  ]);
}
