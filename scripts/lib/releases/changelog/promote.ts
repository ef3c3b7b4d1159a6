import { applySplices, type Splice } from "../../core/files/splice.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { compareVersions, highest } from "../versions/version.ts";
import { type Changelog, findRelease } from "./document.ts";
import { meaningfulEntries } from "./entries.ts";
import { formOf } from "./form.ts";
import { headingLike, INLINE_LINK, readTitle } from "./headings.ts";
import { definitionFor, labelOf, linksAfterRelease, type ReleaseLinks } from "./links.ts";
import type { Span } from "./markdown.ts";
import { soundsPending } from "./pending.ts";
import type { Section } from "./section.ts";
import { candidatesOf, sameAs } from "./show.ts";
import { dateLine, releaseTitle, unreleasedTitle } from "./style.ts";
import { tagOf, tagPrefix } from "./tag-names.ts";

export interface Promotion {
  version: string;
  date: string;
  /** The repository's tags. */
  tags: readonly string[];
  /** Overrides what the tags and links suggest. */
  prefix?: string;
}

interface Titles {
  unreleased: string;
  release: string;
}

function definitionSplices(changelog: Changelog, titles: Titles, links: ReleaseLinks): Splice[] {
  const { text, lineEnd, releases } = changelog;
  const ofUnreleased = definitionFor(changelog, labelOf(titles.unreleased) ?? "unreleased");
  const label = labelOf(titles.release);
  const planned = definitionFor(changelog, label);
  const newest = releases
    .values()
    .map(({ heading }) => definitionFor(changelog, labelOf(heading.title)))
    .find(Boolean);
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

/** Unreleased keeps its form: empty headings, and guidance in comments. The release gets the rest. */
function headingSplices(changelog: Changelog, section: Section, titles: Titles, below: string[]): Splice[] {
  const { text, lineEnd } = changelog;
  const { heading, status } = section;
  const { kept, removals } = formOf(changelog, section);
  const blocks = [
    titles.unreleased === heading.title
      ? text.slice(heading.start, heading.end)
      : headingLike(heading, titles.unreleased, lineEnd),
    ...kept,
    headingLike(heading, titles.release, lineEnd),
    ...below,
  ];
  return [{ start: heading.start, end: (status ?? heading).end, text: blocks.join(lineEnd + lineEnd) }, ...removals];
}

/** There is something to release: entries, or a candidate of the version that was asked for. */
export const isReleasable = (changelog: Changelog, version?: string): boolean =>
  meaningfulEntries(changelog.unreleased, changelog.text).length > 0 ||
  Boolean(version && candidatesOf(changelog, version).length);

/** The text with Unreleased as the release; the same text when an earlier run has done that. */
export function promote(changelog: Changelog, { version, date, tags, prefix }: Promotion): string {
  const { unreleased, text, releases, sections, lineEnd } = changelog;
  const waiting = meaningfulEntries(unreleased, text).length > 0;
  if (findRelease(changelog, version)) {
    if (!waiting) return text;
    throw new UsageError(`${version} is already released. Choose another version, or leave it out to get the next.`);
  }
  const [candidate] = waiting ? [] : candidatesOf(changelog, version);
  if (!waiting && !candidate) throw new Failure("There is nothing to release: Unreleased has no entry.");
  const planned = sections.find((section) => section !== unreleased && section.version === version);
  if (planned)
    throw new UsageError(
      `${JSON.stringify(planned.heading.title)} plans ${version}. Move its entries to Unreleased and remove it, or choose another version.`,
    );

  const previous = highest(
    releases.flatMap((release) =>
      release.version && compareVersions(release.version, version) < 0 ? release.version : [],
    ),
  );
  const next = (prefix ?? tagPrefix(changelog, tags)) + version;
  const links = linksAfterRelease(changelog, version, { next, previous: previous && tagOf(changelog, previous, tags) });
  // A name such as "main" goes on being true, but a version or a code name is used up.
  const own = unreleased && !unreleased.version ? unreleased.heading.title : "";
  const titles = {
    unreleased:
      readTitle(own) || soundsPending(own)
        ? own.replace(INLINE_LINK, (url) => links.unreleased ?? url)
        : unreleasedTitle(changelog, links.unreleased),
    release: releaseTitle(changelog, version, date, links.release),
  };
  const below = [dateLine(changelog, date) ?? [], candidate ? sameAs(candidate) : []].flat();
  const [newest] = releases as [Section];
  const alone = () => [headingLike(newest.heading, titles.release, lineEnd), ...below, ""].join(lineEnd + lineEnd);
  return applySplices(text, [
    ...(unreleased ? headingSplices(changelog, unreleased, titles, below) : [{ start: newest.start, text: alone() }]),
    ...definitionSplices(changelog, titles, unreleased ? links : { release: links.release }),
  ]);
}
