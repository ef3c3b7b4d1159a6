import type { Span } from "./markdown.ts";

export interface Heading extends Span {
  depth: number;
  /** As it is written, without the `#` marks or the underline. */
  title: string;
  underline?: string;
}

/** From the whole lines that it stands on. */
export function headingAt(text: string, { start, end }: Span): Heading {
  const source = text.slice(start, end).trim();
  const hashes = /^#{1,6}(?=\s|$)/.exec(source)?.[0];
  if (hashes) return { start, end, depth: hashes.length, title: source.replace(/^#+\s*|\s+#+$/g, "") };
  const [, title = "", underline] = /^([\s\S]*?)\s*[\r\n]\s*([-=]+)$/.exec(source) ?? [];
  return { start, end, depth: underline?.startsWith("=") ? 1 : 2, title, underline };
}

/** A heading of the same depth and form as the model. */
export function headingLike(
  model: Pick<Heading, "depth" | "underline"> & { title?: string },
  title: string,
  lineEnd: string,
): string {
  if (!model.underline) return `${"#".repeat(model.depth)} ${title}`;
  const length = model.underline.length === model.title?.length ? title.length : model.underline.length;
  return title + lineEnd + model.underline.charAt(0).repeat(length);
}

export const INLINE_LINK = /(?<=\]\()[^)\s]+(?=[^)]*\))/;

export const VERSION = /(?<![\d.])(?:\d+(?:\.\d+)+(?:[a-z][a-z\d]*)?(?:(?!-\d{4}-\d\d-)[-.+][a-z\d]+)*|(?<=\bv)\d+\b)/i;

/** What may stand before the version in a heading that is plainly a release's. */
const LEAD = /^[^\p{L}\p{N}]*(?:(?:version|release)\b[^\p{L}\p{N}]*|[\w@/.-]+[@/]|[\w-]+-(?=v))?v?$/iu;
const UNRELEASED = /^(unreleased|upcoming|next( release| version)?$|in development|not (yet )?released|vnext$)/i;
export const PENDING =
  /\b(unreleased|tb[ad]|upcoming|in development|not (yet )?released|yyyy-mm-dd)\b|-(xx|\?\?)(?!\w)/i;

export interface Title {
  /** Without a `v`. */
  version?: string;
  /** The title starts with its version or with "Unreleased". */
  plain: boolean;
  /** It says that this is not released. */
  pending: boolean;
  /** Nothing but a date or a mark follows the version. */
  bare: boolean;
}

/** `undefined` for a heading that cannot be a release's. */
export function readTitle(title: string): Title | undefined {
  const label = title.replace(/\]\([^)]*\)|<[^>]*>/g, "]");
  const words = label.match(/[\p{L}\p{N}]+/gu)?.join(" ") ?? "";
  if (UNRELEASED.test(words)) return { version: VERSION.exec(label)?.[0], plain: true, pending: true, bare: true };
  const found = VERSION.exec(label);
  if (!found) return /^\W*\d{4}-\d\d-\d\d\W*$/.test(label) ? { plain: true, pending: false, bare: false } : undefined;
  const after = label.slice(found.index + found[0].length);
  return {
    version: found[0].replace(/-(unreleased|tbd)$/i, ""),
    plain: LEAD.test(label.slice(0, found.index)),
    pending: PENDING.test(label),
    bare: /\d{4}/.test(after) || !/\p{L}/u.test(after.replace(PENDING, "").replace(/yanked/i, "")),
  };
}
