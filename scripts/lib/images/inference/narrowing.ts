import { literalMatcher } from "../../core/paths/matcher.ts";
import type { Source } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";

/** What one language's analysis knows of the files that a build copies. */
export interface Narrowing {
  /** The programs whose work it has followed. */
  tools: string[];
  /** What the build certainly reads, which also says why. */
  sources: Source[];
  /** Whether the file belongs to a package that the build does not need. */
  isOthers(path: string): boolean;
  /** Whether the compiler may read the file, though it is not among the sources. */
  mayRead?(path: string): boolean;
}

/** A COPY of the whole context, or of a folder in it. */
export interface Copied {
  context: string;
  /** From the repository's root. */
  folder: string;
  label: string;
  /** Its files end up in the image as they are. */
  reachesImage: boolean;
  /** Nothing but the compiler gets to read them. */
  isCompiledOnly: boolean;
}

const NEVER_BUILT = /\.md$|^\.github\//i;
/** At the top of the context. Further down, a folder of such a name may well be part of a program. */
const TESTS_AND_DOCS = /^(docs?|documentation|tests?|e2e|examples?|samples?|benchmarks?)\//i;

/** In place of a copy: all of it, less only what is known not to matter. */
export function narrowedSources(copied: Copied, narrowings: Narrowing[], mentions: Mentions): Source[] {
  const whole = literalMatcher(copied.folder, "folder");
  const followed = narrowings.flatMap(({ tools }) => tools);
  // Another language's tool may make a site of the docs.
  const dropsMarkdown = mentions.tools.every((tool) => followed.includes(tool) || tool === "make");
  const dropsTests = dropsMarkdown && !mentions.runsMake && !copied.reachesImage;
  function matters(path: string): boolean {
    const inContext = path.slice(copied.context ? copied.context.length + 1 : 0);
    const isLeftOut =
      (dropsMarkdown && NEVER_BUILT.test(path)) ||
      (dropsTests && TESTS_AND_DOCS.test(inContext)) ||
      (copied.isCompiledOnly && narrowings.every(({ mayRead }) => mayRead?.(path) === false)) ||
      narrowings.some(({ isOthers }) => isOthers(path));
    return !isLeftOut || mentions.covers(inContext);
  }
  return [
    ...narrowings.flatMap(({ sources }) => sources),
    { label: copied.label, matcher: { ...whole, test: (path) => whole.test(path) && matters(path) } },
  ];
}
