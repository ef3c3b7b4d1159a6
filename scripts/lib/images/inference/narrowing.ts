import { literalMatcher } from "../../core/paths/matcher.ts";
import type { Source } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";

/** What one language's analysis knows of a copy of the whole context. */
export interface Narrowing {
  /** What the build certainly reads, which also says why. */
  sources: Source[];
  /** Whether the file belongs to a package that the build does not need. */
  isOthers(path: string): boolean;
}

const NEVER_BUILT = /\.md$|^\.github\//i;

/** In place of a copy of the whole context: all of it, less only what is known not to matter. */
export function narrowedSources(context: string, label: string, narrowings: Narrowing[], mentions: Mentions): Source[] {
  const whole = literalMatcher(context, "folder");
  const matters = (path: string) =>
    !(NEVER_BUILT.test(path) || narrowings.some(({ isOthers }) => isOthers(path))) ||
    mentions.covers(path.slice(whole.prefix.length));
  return [
    ...narrowings.flatMap(({ sources }) => sources),
    { label, matcher: { ...whole, test: (path) => whole.test(path) && matters(path) } },
  ];
}
