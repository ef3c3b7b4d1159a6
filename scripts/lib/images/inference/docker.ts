import { literalMatcher, type Matcher } from "../../core/paths/matcher.ts";
import { Unresolved } from "../dockerfile/instructions.ts";
import { cleanPath, goPattern, ignoreRules, WILDCARD } from "../dockerfile/patterns.ts";
import { needsOf } from "../dockerfile/stages.ts";
import { type Checkout, inside, type Source } from "./checkout.ts";

interface DockerBuild {
  context: string;
  dockerfile: string;
  target?: string;
  buildArgs: string[];
  /** What stands in for a copy of the whole context. */
  narrowed?: Source[];
}

/** A Go pattern below a folder. */
export function wildcardMatcher(folder: string, pattern: string): Matcher {
  if (!WILDCARD.test(pattern)) return literalMatcher(inside(folder, pattern), "either");
  const [base, matches] = [folder && `${folder}/`, goPattern(pattern)];
  const prefix = base + pattern.slice(0, pattern.search(WILDCARD));
  return {
    prefix,
    segments: [],
    test: (path) => path.startsWith(base) && matches(path.slice(base.length)),
    reachesInto: (link) => prefix.startsWith(`${link}/`) || link.startsWith(prefix),
  };
}

/** Throws Unresolved. */
export function dockerSources(
  checkout: Checkout,
  { context, dockerfile, target, buildArgs, narrowed }: DockerBuild,
): Source[] {
  const text = checkout.read(dockerfile);
  if (text === undefined) throw new Unresolved(`there is no ${dockerfile}`);
  const ignoreText =
    checkout.read(`${dockerfile}.dockerignore`) ?? checkout.read(inside(context, ".dockerignore")) ?? "";
  const isIgnored = checkout.remember(`ignore ${ignoreText}`, () => ignoreRules(ignoreText));
  const base = context && `${context}/`;
  const unlessIgnored = ({ label, matcher }: Source): Source => ({
    label,
    matcher: {
      ...matcher,
      test: (path) => matcher.test(path) && !(path.startsWith(base) && isIgnored(path.slice(base.length))),
    },
  });

  return needsOf(text, target, buildArgs).sources.flatMap((typed) => {
    const path = cleanPath(typed);
    if (/^\.git(\/|$)/.test(path)) throw new Unresolved("the build reads .git, which every commit changes");
    const matcher = wildcardMatcher(context, path);
    // A link inside a copied folder is copied as a link, but one that is named is followed.
    const depth = inside(context, path).split("/").length;
    const named = (link: string) =>
      link.split("/").length <= depth && (matcher.test(link) || matcher.reachesInto(link));
    const link = path && checkout.files.links.find((each) => named(each) && checkout.isSymbolicLink(each));
    if (link) throw new Unresolved(`${link} is a symbolic link`);
    const sources = !path && narrowed ? narrowed : [{ label: `${typed} in ${dockerfile}`, matcher }];
    return ignoreText ? sources.map(unlessIgnored) : sources;
  });
}
