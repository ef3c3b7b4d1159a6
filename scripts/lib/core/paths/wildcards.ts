import { LIMITS } from "../files/limits.ts";
import { UsageError } from "../messages/errors.ts";

/** `*` within a name, `**` for anything, `**` and a slash for any folders, or one character. */
export type Token = "*" | "**" | "**/" | ((character: string) => boolean);

/**
 * Gives, for each place in the text, whether the tokens can end there. A regular expression would try every way to share
 * the text among the stars, and its engine gives up with a plain "no".
 */
export function endsOf(tokens: readonly Token[], characters: readonly string[]): boolean[] {
  let reached = [true, ...characters.map(() => false)];
  for (const token of tokens) {
    let isOpen = false;
    reached = reached.map((was, at, before) => {
      const last = characters[at - 1];
      if (typeof token === "function") return last !== undefined && Boolean(before[at - 1]) && token(last);
      const ends = was || (isOpen && (token === "**" || (token === "*") !== (last === "/")));
      isOpen = token === "*" ? ends : isOpen || was;
      return ends;
    });
    if (!reached.includes(true)) break;
  }
  return reached;
}

const starsIn = (glob: string) => glob.match(/\*+|\+\(/g)?.length ?? 0;

export const isStarry = (glob: string): boolean => starsIn(glob) > LIMITS.patternStars;

const INNERMOST_BRACES = /(?<!\\)\{([^{}]*,[^{}]*)\}/;
const MOST_ALTERNATIVES = 256;

/** Each glob that the braces stand for. `undefined` where they are too many, or hold a range. */
export function withoutBraces(glob: string): string[] | undefined {
  let globs = [glob];
  while (globs.some((each) => INNERMOST_BRACES.test(each))) {
    const opened = globs.flatMap((each) => {
      const choices = INNERMOST_BRACES.exec(each)?.[1]?.split(",");
      return choices?.map((choice) => each.replace(INNERMOST_BRACES, () => choice)) ?? each;
    });
    globs = [...new Set(opened)];
    if (globs.length > MOST_ALTERNATIVES) return undefined;
  }
  return globs.some((each) => /(?<!\\)\{/.test(each)) ? undefined : globs;
}

/** Only one alternative is tried at a time, so the one with the most stars stands for all. */
function worstCase(glob: string): string {
  const simpler = glob.replace(/\{([^{}]*)\}/g, (_, inner: string) =>
    inner.split(",").reduce((worst, each) => (starsIn(each) > starsIn(worst) ? each : worst)),
  );
  return simpler === glob ? glob : worstCase(simpler);
}

/** For a glob that has to become a regular expression. */
export function requireTame(glob: string): string {
  const isSprawling =
    glob.length > LIMITS.patternLength ||
    (glob.match(/[{(]/g)?.length ?? 0) > 12 ||
    /[*+]\([^)]*[*+?(]|\d{4}\}/.test(glob.replace(/\{[^.}]*\}/g, "{}"));
  const parts = isSprawling ? [] : worstCase(glob).split("/");
  if (
    isSprawling ||
    parts.some(isStarry) ||
    parts.filter((part) => part.includes("**")).length > LIMITS.patternStars + 1
  )
    throw new UsageError(
      `The pattern ${JSON.stringify(glob.slice(0, 80))} is too intricate. Write it as several simpler ones.`,
    );
  return glob;
}
