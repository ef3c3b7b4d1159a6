import { type ChangeType, typeOfHeading } from "./change-types.ts";
import { DATE, dateLike } from "./dates.ts";
import { type Changelog, latestVersion } from "./document.ts";
import { type Heading, headingLike, INLINE_LINK, VERSION } from "./headings.ts";
import { compareLinkOf, tagPrefixOfLinks } from "./links.ts";
import { hasBlankLine, linesOf } from "./markdown.ts";
import type { Section } from "./section.ts";

const SECTION_HEADING = { depth: 2 };

/** One at a time, and only of the sections that may have what is looked for, since each has to be parsed. */
const groupsOf = ({ sections }: Changelog, mayHave: (section: Section) => unknown) =>
  sections
    .values()
    .filter(mayHave)
    .flatMap(({ groups }) => groups);

const hasBullet = ({ source }: Section) => /^ {0,3}[-*+]\s/m.test(source);

/** The newest releases whose headings are nothing special. */
function models({ sections, releases }: Changelog): Section[] {
  const versioned = [...releases, ...sections].filter(({ version }) => version);
  const plain = versioned.filter(({ heading, title }) => title.plain && !/^\W*unreleased/i.test(heading.title));
  return plain.length ? plain : versioned.filter(({ title, status }) => status || !title.pending);
}

/** The bullet, with its indent and the space after it, of the newest list. */
export function bulletOf(changelog: Changelog): string {
  const list = groupsOf(changelog, hasBullet)
    .flatMap(({ blocks }) => blocks)
    .find((node) => node.type === "list" && !node.ordered);
  const start = list && linesOf(list, changelog.text).start;
  return (start !== undefined && /^ *[-*+] {1,3}(?=\S)/.exec(changelog.text.slice(start, start + 9))?.[0]) || "- ";
}

/** What the file puts between a heading and what follows it, and between a section's heading and its first type. */
export function gapsOf(changelog: Changelog): { afterType: string; afterSection: string } {
  const { text, lineEnd, sections } = changelog;
  const gapAfter = (heading?: Heading) =>
    !heading || hasBlankLine(/^\s*/.exec(text.slice(heading.end, heading.end + 80))?.[0] ?? "")
      ? lineEnd + lineEnd
      : lineEnd;
  const listed = groupsOf(changelog, (section) => section.subheadings.length && hasBullet(section)).find(
    ({ heading, blocks }) => heading && blocks[0]?.type === "list",
  );
  const filled = sections.find(({ heading, end }) => end > heading.end);
  return { afterType: gapAfter((listed ?? filled)?.heading), afterSection: gapAfter(filled?.heading) };
}

/** The heading that the file last used for the type, such as "Bug Fixes"; else the standard one, in the file's form. */
export function typeHeading(changelog: Changelog, type: ChangeType, sectionDepth: number): string {
  const headings = changelog.sections.flatMap(({ subheadings }) => subheadings);
  const used = [...new Set(headings.map(({ title }) => title))].find((title) => typeOfHeading(title) === type);
  const model = headings.find(({ depth, title }) => depth > sectionDepth && typeOfHeading(title)) ?? {
    depth: sectionDepth + 1,
  };
  return headingLike(model, used ?? type.charAt(0).toUpperCase() + type.slice(1), changelog.lineEnd);
}

export function sectionForm(changelog: Changelog): Parameters<typeof headingLike>[0] {
  return (changelog.unreleased ?? changelog.releases[0])?.heading ?? SECTION_HEADING;
}

export function unreleasedTitle(changelog: Changelog, given?: string): string {
  const model = models(changelog)[0]?.heading.title ?? "[";
  const url = INLINE_LINK.test(model) && (given ?? defaultUnreleasedUrl(changelog));
  if (url) return `[Unreleased](${url})`;
  return model.includes("][]") ? "[Unreleased][]" : model.startsWith("[") ? "[Unreleased]" : "Unreleased";
}

function defaultUnreleasedUrl(changelog: Changelog): string | undefined {
  const [compare, latest] = [compareLinkOf(changelog), latestVersion(changelog)];
  return compare && latest && compare.between((tagPrefixOfLinks(changelog) ?? "v") + latest, "HEAD");
}

/** Where releases have their date on a line of its own, such a line for the new one. */
export function dateLine(changelog: Changelog, date: string): string | undefined {
  const { heading, firstLine } = changelog.releases[0] ?? {};
  const isDateLine =
    firstLine &&
    /^\W*((released?( on| date)?|date)\W*)?$/i.test(firstLine.text.replace(DATE, "")) &&
    DATE.test(firstLine.text);
  return isDateLine && !DATE.test(heading?.title ?? "")
    ? firstLine.text.replace(DATE, (model) => dateLike(model, date))
    : undefined;
}

/** The newest release's title with another version, date and link, and without what followed, such as "[YANKED]". */
export function releaseTitle(changelog: Changelog, version: string, date: string, url: string | undefined): string {
  const titles = models(changelog).map(({ heading }) => heading.title);
  const afterVersion = (title: string) => title.replace(INLINE_LINK, "").replace(VERSION, "");
  const bracketed = changelog.unreleased?.heading.title.startsWith("[") ?? true;
  const standard = bracketed ? "[1.0.0] - 2000-01-01" : "1.0.0 - 2000-01-01";
  const model = titles.find((title) => DATE.test(afterVersion(title))) ?? titles[0] ?? standard;

  const found = VERSION.exec(model) as RegExpExecArray;
  const rest = model.slice(found.index + found[0].length);
  const [closing = ""] = /^(?:\](?:\([^)]*\)|\[[^\]]*\])?)?/.exec(rest) ?? [];
  const tail = rest.slice(closing.length);
  const dated = DATE.exec(tail);
  const lead = dated && tail.slice(0, dated.index);
  const written =
    dated && lead && !/\p{L}/u.test(lead.replace(/released( on)?/i, ""))
      ? lead + dateLike(dated[0], date) + /^[)\]*_]*(<\/\w+>)?/.exec(tail.slice(dated.index + dated[0].length))?.[0]
      : `${/^[*_]*/.exec(tail)?.[0]}${dateLine(changelog, date) ? "" : ` - ${date}`}`;
  const linked = INLINE_LINK.test(closing) ? (url ? `](${url})` : "]") : closing.replace(found[0], version);
  return model.slice(0, found.index) + version + linked + written;
}
