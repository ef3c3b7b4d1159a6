import { literalMatcher, type Matcher } from "../../core/paths/matcher.ts";
import { type Needs, needsOf, type Taken } from "../dockerfile/needs.ts";
import { cleanPath, goPattern, ignoreRules, WILDCARD } from "../dockerfile/patterns.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside, repositoryPath, type Source } from "./checkout.ts";

/** Paths start at the repository's root. */
export interface DockerBuild {
  context: string;
  dockerfile: string;
  /** The Dockerfile's text, where a bake file holds it. */
  inline?: string;
  target?: string;
  buildArgs: string[];
  /** Each named context's folder, or its address. */
  contexts: Map<string, string>;
  /** The bake target's name. */
  name?: string;
  /** What else a bake file says of it that shapes the image. */
  definition?: string;
}

/** Gives what stands in for a copy from the context, or `undefined` to take it all. */
export type Narrow = (context: string, needs: Needs, taken: Taken, label: string) => Promise<Source[] | undefined>;

/** Keeps a folder in git whose real content is ignored. */
const PLACEHOLDER = /\/\.(gitkeep|keep|gitignore)$/;

/** A named context that is no folder: an image, another bake target, or something on the network. */
export const isAddress = (source: string): boolean => /^(docker-image:|target:|https?:|git@|ssh:|git:)/.test(source);

/** A named context's source, typed from `folder`. */
export function contextSource(folder: string, typed: string): string {
  return isAddress(typed) ? typed : repositoryPath(folder, typed) || ".";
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

/** The source, less what the rules leave out below the folder. */
function without(source: Source, folder: string, isLeftOut: (path: string) => boolean): Source {
  const { matcher } = source;
  const base = folder && `${folder}/`;
  const test = (path: string) => matcher.test(path) && !(path.startsWith(base) && isLeftOut(path.slice(base.length)));
  return { ...source, matcher: { ...matcher, test } };
}

function matcherIn(checkout: Checkout, folder: string, path: string): Matcher {
  if (/^\.git(\/|$)/.test(path)) throw new Unresolved("the build reads .git, which every commit changes");
  const matcher = wildcardMatcher(folder, path);
  // A link inside a copied folder is copied as a link, but one that is named is followed.
  const depth = inside(folder, path).split("/").length;
  const isNamed = (link: string) =>
    link.split("/").length <= depth && (matcher.test(link) || matcher.reachesInto(link));
  const link =
    inside(folder, path) && checkout.files.links.find((each) => isNamed(each) && checkout.isSymbolicLink(each));
  if (link) throw new Unresolved(`${link} is a symbolic link`);
  return matcher;
}

export function ignoreFileOf(checkout: Checkout, { context, dockerfile }: DockerBuild): string {
  return checkout.read(`${dockerfile}.dockerignore`) ?? checkout.read(inside(context, ".dockerignore")) ?? "";
}

/** Throws Unresolved. */
export async function dockerSources(checkout: Checkout, build: DockerBuild, narrow?: Narrow): Promise<Source[]> {
  const { context, dockerfile, contexts } = build;
  const text = build.inline ?? checkout.read(dockerfile);
  if (text === undefined) throw new Unresolved(`there is no ${dockerfile}`);
  const ignoreText = ignoreFileOf(checkout, build);
  const needs = needsOf(text, build);
  const { sources: taken, steps } = needs;

  /** A path that the build cannot do without. A wildcard beside other paths is how one copies an optional file. */
  function missingPath(matcher: Matcher, { line }: Taken, path: string): string | undefined {
    const isOptional = WILDCARD.test(path) && taken.filter((each) => each.line === line).length > 1;
    const hasFile = () =>
      checkout.files.some({ ...matcher, test: (file) => matcher.test(file) && !PLACEHOLDER.test(file) }) ||
      checkout.linksOnTheWay(path).length > 0;
    return isOptional || hasFile() ? undefined : path;
  }

  async function sourcesFor(each: Taken): Promise<Source[]> {
    const { path: typed, context: name, excludes = [] } = each;
    const named = name && contexts.get(name);
    if (named && isAddress(named)) return [];
    const folder = named ? repositoryPath(named) : context;
    const path = cleanPath(typed);
    const label = `${typed}${name ? ` of the context ${name}` : ""} in ${dockerfile}`;
    const matcher = matcherIn(checkout, folder, path);
    const missing = missingPath(matcher, each, inside(folder, path));
    const narrowed = name || missing ? undefined : await narrow?.(context, needs, each, label);
    let sources = narrowed ?? [{ label, matcher, isCopy: true, missing }];
    // How they apply to what a wildcard finds differs between versions of BuildKit.
    if (
      excludes.length &&
      !WILDCARD.test(path) &&
      !steps.some(({ instruction }) => instruction.flags.some((flag) => flag.startsWith("--parents")))
    )
      sources = sources.map((source) => without(source, inside(folder, path), ignoreRules(excludes.join("\n"))));
    // A named context has an ignore file of its own.
    const ignored = name ? checkout.read(inside(folder, ".dockerignore")) : ignoreText;
    if (!ignored) return sources;
    const isIgnored = checkout.remember(`ignore ${ignored}`, () => ignoreRules(ignored));
    return sources.map((source) => without(source, folder, isIgnored));
  }
  return (await Promise.all(taken.map(sourcesFor))).flat();
}
