import { type ChangeType, typeOfHeading } from "./change-types.ts";
import { DATE, dateLike } from "./dates.ts";
import { type Changelog, latestVersion, type Section } from "./document.ts";
import { type Heading, headingLike, INLINE_LINK, readTitle, VERSION } from "./headings.ts";
import { compareLinkOf, tagPrefixOfLinks } from "./links.ts";
import { hasBlankLine, linesOf } from "./markdown.ts";

const SECTION_HEADING = { depth: 2 };

const groupsOf = ({ sections }: Changelog) => sections.flatMap(({ groups }) => groups);

/** The newest releases whose headings are nothing special. */
function models({ sections, releases }: Changelog): Section[] {
  const versioned = [...releases, ...sections].filter(({ version }) => version);
  const plain = versioned.filter(
    ({ heading }) => readTitle(heading.title)?.plain && !/^\W*unreleased/i.test(heading.title),
  );
  return plain.length ? plain : versioned.filter(({ heading }) => !readTitle(heading.title)?.pending);
}

/** The bullet, with its indent and the space after it, of the newest list. */
export function bulletOf(changelog: Changelog): string {
  const lists = groupsOf(changelog).flatMap(({ blocks }) =>
    blocks.filter((node) => node.type === "list" && !node.ordered),
  );
  const start = lists[0] && linesOf(lists[0], changelog.text).start;
  return (start !== undefined && /^ *[-*+] {1,3}(?=\S)/.exec(changelog.text.slice(start, start + 9))?.[0]) || "- ";
}

/** What the file puts between a heading and what follows it, and between a section's heading and its first type. */
export function gapsOf(changelog: Changelog): { afterType: string; afterSection: string } {
  const { text, lineEnd, sections } = changelog;
  const gapAfter = (heading?: Heading) =>
    !heading || hasBlankLine(/^\s*/.exec(text.slice(heading.end, heading.end + 80))?.[0] ?? "")
      ? lineEnd + lineEnd
      : lineEnd;
  const listed = groupsOf(changelog).find(({ heading, blocks }) => heading && blocks[0]?.type === "list");
  const filled = sections.find(({ heading, end }) => end > heading.end);
  return { afterType: gapAfter((listed ?? filled)?.heading), afterSection: gapAfter(filled?.heading) };
}

/** The heading that the file last used for the type, such as "Bug Fixes"; else the standard one, in the file's form. */
export function typeHeading(changelog: Changelog, type: ChangeType, sectionDepth: number): string {
  const typed = groupsOf(changelog).flatMap(({ heading }) => (heading && typeOfHeading(heading.title) ? heading : []));
  const used = typed.find(({ title }) => typeOfHeading(title) === type);
  const model = typed.find(({ depth }) => depth > sectionDepth) ?? { depth: sectionDepth + 1 };
  return headingLike(model, used?.title ?? type.charAt(0).toUpperCase() + type.slice(1), changelog.lineEnd);
}

export function sectionForm(changelog: Changelog): Parameters<typeof headingLike>[0] {
  return (changelog.unreleased ?? changelog.releases[0])?.heading ?? SECTION_HEADING;
}

export function unreleasedTitle(changelog: Changelog, url = defaultUnreleasedUrl(changelog)): string {
  const model = models(changelog)[0]?.heading.title ?? "[";
  if (url && INLINE_LINK.test(model)) return `[Unreleased](${url})`;
  return model.includes("][]") ? "[Unreleased][]" : model.startsWith("[") ? "[Unreleased]" : "Unreleased";
}

function defaultUnreleasedUrl(changelog: Changelog): string | undefined {
  const [compare, latest] = [compareLinkOf(changelog), latestVersion(changelog)];
  return compare && latest && compare.between((tagPrefixOfLinks(changelog) ?? "v") + latest, "HEAD");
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
      : `${/^[*_]*/.exec(tail)?.[0]} - ${date}`;
  const linked = INLINE_LINK.test(closing) ? (url ? `](${url})` : "]") : closing.replace(found[0], version);
  return model.slice(0, found.index) + version + linked + written;
}
