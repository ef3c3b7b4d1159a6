// Which section waits for a release, where its heading does not say "Unreleased". It is the first, at the level of the
// releases, with no date and no tag. What only might be it is reported, so that nothing goes into the wrong place.
import { typeOfHeading } from "./change-types.ts";
import { DATE } from "./dates.ts";
import { type Heading, PENDING } from "./headings.ts";
import type { Outline } from "./outline.ts";
import type { Section } from "./section.ts";

type Verdict = "pending" | "unsure" | undefined;

const DOCUMENT_TITLE = /change\s*-?log|^\W*(\w+ )?(changes|history|news|releases?|versions)\b|release notes/i;
const DEVELOPMENT = /[-.+](dev|snapshot|wip|next)[\d.]*$|(?<=\d\.\d+\.\d+)\.9\d{3}$/i;
const STATUS =
  /^(?![-*+]\s)\W*((release )?date\W+|released?\W+)?(unreleased|tb[ad]|not (yet )?released|in development)\W*$/i;

/** It says so, or is a branch's name. */
export const soundsPending = (title: string): boolean =>
  PENDING.test(title) || /\bdevelopment\b|^\W*(main|master|trunk|head|dev(el(op)?)?)\W*$/i.test(title);

/** For the heading without a version that stands right above the first release. */
export function judgeUnnamed(outline: Outline, heading: Heading, limit: number): Verdict {
  const { title } = heading;
  if (DATE.test(title) || typeOfHeading(title)) return undefined;
  if (soundsPending(title) && !/change\s*-?log/i.test(title)) return "pending";
  // The file's own title may be any words at all.
  if (
    DOCUMENT_TITLE.test(title) ||
    (heading === outline.headings[0] && heading.depth === 1 && limit === outline.text.length)
  )
    return undefined;
  const below = outline.headings.filter(({ start }) => start > heading.start && start < limit);
  if (below.some((each) => typeOfHeading(each.title))) return "pending";
  const items = outline
    .blocksIn({ start: heading.end, end: limit })
    .flatMap((node) => (node.type === "list" ? node.children : []))
    .map(({ position }) => outline.text.slice(position?.start.offset, position?.end.offset));
  const isTableOfContents = items.every((item) => /^\S+\s+\[[^\]]*\]\(/.test(item));
  return isTableOfContents ? undefined : "unsure";
}

const isDated = ({ heading, firstLine, version = "" }: Section) =>
  /\b(19|20)\d\d\b/.test(
    `${heading.title.replace(/\]\([^)]*\)/g, "").replace(version, "")} ${/^[-*+#]\s/.test(firstLine.text) ? "" : firstLine.text}`,
  );

/** For a first section with a version. One that waits is told its status line, and the version that it plans. */
export function judgeFirst([first, second]: Section[], tags: readonly string[] | undefined): Verdict {
  if (!first?.version) return undefined;
  if (STATUS.test(first.firstLine.text)) first.status = first.firstLine;
  else if (isDated(first)) return undefined;
  const isTagged = ({ version = "" }: Section) =>
    tags?.some((tag) => new RegExp(`(?<![\\d.])${RegExp.escape(version)}$`).test(tag));
  if (first.status || DEVELOPMENT.test(first.version)) return "pending";
  if (!second || !isDated(second) || isTagged(first)) return undefined;
  return isTagged(second) ? "pending" : "unsure";
}

export const plannedVersion = (version: string): string => version.replace(DEVELOPMENT, "");
