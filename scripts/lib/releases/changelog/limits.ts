// What a changelog has to be like for an edit or a version to come out right. Everything else is refused, with the reason.
import { locate, type TextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { listSome } from "../../core/messages/words.ts";
import { versionTags } from "../versions/tags.ts";
import { compareVersions, isStable } from "../versions/version.ts";
import { type Changelog, latestVersion, parseChangelog } from "./document.ts";
import type { Heading } from "./headings.ts";
import type { Section } from "./section.ts";

export interface OpenChangelog extends Changelog {
  name: string;
}

/** Asks for the tags only where the text leaves a doubt. */
export async function readChangelog(
  file: TextFile,
  tagsOf: () => Promise<readonly string[]>,
): Promise<OpenChangelog & { tags?: readonly string[] }> {
  const plain = parseChangelog(file.text);
  const tags = plain.unclear && plain.unclear === plain.sections[0]?.heading ? await tagsOf() : undefined;
  return { ...(tags ? parseChangelog(file.text, { tags }) : plain), name: file.name, tags };
}

const refusal = (changelog: OpenChangelog, heading: Heading | undefined, message: string) =>
  new UsageError(message, heading ? locate(changelog, heading.start) : { file: changelog.name });

export function requireClear(changelog: OpenChangelog): void {
  const { unclear } = changelog;
  if (!unclear) return;
  const advice =
    'If its entries are waiting, add "Unreleased" to that heading. If not, put an Unreleased heading above the newest release.';
  throw refusal(
    changelog,
    unclear,
    `Cannot tell whether ${JSON.stringify(unclear.title)} holds changes that are not released yet. ${advice}`,
  );
}

const isoDateOf = ({ heading }: Section) => /\d{4}-\d\d-\d\d/.exec(heading.title)?.[0];

/** A backport may stand above a higher version, so the dates decide where there are any. */
function isOldestFirst({ releases }: Changelog): boolean {
  const some = releases.slice(0, 20);
  const order = some.slice(1).map((later, at) => {
    const earlier = some[at] as Section;
    const [above, below] = [isoDateOf(earlier), isoDateOf(later)];
    if (above && below && above !== below) return above < below ? 1 : -1;
    return earlier.version && later.version ? Math.sign(compareVersions(later.version, earlier.version)) : 0;
  });
  return order.reduce((sum, step) => sum + step, 0) > order.length / 2;
}

/** `placing` is for an edit that puts a new heading in. */
export function requireEditable(changelog: OpenChangelog, placing: boolean): void {
  const { name, text, releases } = changelog;
  if (/\.(rst|adoc)$/i.test(name) || (!/\.(md|markdown)$/i.test(name) && /^\.\. [\w-]+::|^\.\. _\S+:/m.test(text)))
    throw refusal(
      changelog,
      undefined,
      "This is not Markdown, which is all that can be edited. Keep it by hand, or convert it.",
    );
  requireClear(changelog);
  if (placing && isOldestFirst(changelog))
    throw refusal(
      changelog,
      releases[0]?.heading,
      "The oldest release stands first, and a new one goes on top. Put the newest first.",
    );
}

function isCalendar(releases: Section[]): boolean {
  const major = ({ version }: Section) => Number.parseInt(version ?? "", 10);
  const yearOf = ({ heading, firstLine }: Section) =>
    Number(/\b20(\d\d)\b/.exec(`${heading.title} ${firstLine.text}`)?.[1]);
  const dated = releases.slice(0, 20).filter(yearOf);
  // Version 25 may fall in 2025 by chance, but not 24 in 2024 as well.
  const years = new Set(dated.map(major));
  return (
    major(releases[0] as Section) > 1970 || (years.size > 1 && dated.every((each) => major(each) === yearOf(each)))
  );
}

/** The next version can be worked out only from semantic ones, one to a heading. */
export function requireSemantic(changelog: OpenChangelog): void {
  const [newest] = changelog.releases;
  const elsewhere = newest ? undefined : /^[ \t*_-]*\[?(version |v)?\d+\.\d+\.\d+/im.exec(changelog.text);
  if (elsewhere)
    throw new UsageError(
      "This version is in no heading, so the next one cannot be worked out. Pass --version.",
      locate(changelog, elsewhere.index),
    );
  if (!newest) return;
  const why =
    (!latestVersion(changelog) && "names no version") ||
    (isCalendar(changelog.releases) && "is a calendar version") ||
    (/\d\.\d+\]?\s*[/&+]\s*\[?v?\d+\.\d/.test(newest.heading.title.replace(/\]\([^)]*\)/g, "]")) &&
      "names two versions");
  if (why)
    throw refusal(
      changelog,
      newest.heading,
      `${JSON.stringify(newest.heading.title)} ${why}, so the next one cannot be worked out. Pass --version.`,
    );
}

/** Releases that the changelog does not know of. `ofBranch` are the tags in this branch's history. */
export function requireUpToDate(
  changelog: OpenChangelog,
  version: string,
  prefix: string,
  tags: { all: readonly string[]; ofBranch: readonly string[] },
): void {
  const latest = latestVersion(changelog) ?? "0.0.0";
  const ahead = versionTags(tags.all, prefix).filter(
    (tag) => isStable(tag.version) && compareVersions(tag.version, latest) > 0,
  );
  const isInTheWay = ({ name, version: tagged }: (typeof ahead)[number]) =>
    tagged === version || (tags.ofBranch.includes(name) && compareVersions(tagged, version) > 0);
  if (!ahead.some(isInTheWay)) return;
  const names = listSome(ahead.map(({ name }) => name).reverse(), 5);
  throw refusal(
    changelog,
    undefined,
    `The changelog is at ${latest}, but the tags are ahead of it: ${names}. ${version} would not be new. Add their sections, or pass a --version that is.`,
  );
}
