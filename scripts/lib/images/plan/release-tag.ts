import parseVersion from "semver/functions/parse";
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean, listSome } from "../../core/messages/words.ts";
import { type Catalog, hasTagRules, servicesOf } from "./catalog.ts";
import type { Target } from "./target.ts";

export interface Release {
  name: string;
  /** With its `v`. */
  version: string;
}

/** `undefined` for a malformed tag. A bare version has the empty name. */
export function splitReleaseTag(tag: string): Release | undefined {
  const [, name = "", version = ""] = /^(?:refs\/tags\/)?(?:(.+)\/)?(v\d[^/\s]*)$/.exec(tag) ?? [];
  return parseVersion(version) ? { name, version } : undefined;
}

export function malformedTag(tag: string, example = "api"): string {
  return `The tag ${JSON.stringify(tag)} is not <image>/v<semver>, as in ${example}/v1.2.3.`;
}

export function resolveReleaseTag(tag: string, { targets, fileName }: Catalog): Release {
  const images = targets.filter(({ section }) => section === "images").map(({ name }) => name);
  const names = [...new Set([...images, ...targets.flatMap(servicesOf)])];
  const refuse = (problem: string) =>
    new UsageError(`${problem} ${fileName} has: ${listSome(names, 300) || "no image"}.`);

  const release = splitReleaseTag(tag);
  if (!release) throw refuse(malformedTag(tag, names[0]));
  if (names.includes(release.name)) return release;
  if (release.name) {
    throw refuse(`The tag ${tag} names the unknown image ${release.name}.${didYouMean(release.name, names)}`);
  }
  const [name, ...others] = images.length ? images : names;
  if (name && !others.length) return { ...release, name };
  throw refuse(
    `The tag ${tag} names no image, which works only where there is just one. Tag <image>/${release.version}.`,
  );
}

/** What a tag releases: one image or service, or the whole repository. */
export interface Releasing {
  /** The one that the tag names. */
  name?: string;
  version: string;
  includes(target: Target): boolean;
}

/** Without `asRepository`, a bare version has to stand for the only image, as it did for the first plans. */
export function releaseFor(tag: string, catalog: Catalog, asRepository: boolean): Releasing {
  const { targets } = catalog;
  const bare = tag.replace(/^refs\/tags\//, "");
  const isImage = (name: string) => targets.some((each) => each.section === "images" && each.name === name);
  if (asRepository && /^v?\d/.test(bare) && parseVersion(bare) && targets.some(({ section }) => section === "images"))
    return { version: bare, includes: ({ section }) => section === "images" };

  // Tag rules make what they can of any tag.
  const [, prefix = "", rest = ""] = /^(.+)\/([^/]+)$/.exec(bare) ?? [];
  const withRules = targets.filter((target) => hasTagRules(target, catalog));
  const named = withRules.find(({ name }) => name === prefix);
  if (named) return { name: prefix, version: rest, includes: (target) => target === named };
  const namesAnother = isImage(prefix) || targets.flatMap(servicesOf).includes(prefix);
  if (withRules.length && !namesAnother) return { version: bare, includes: (target) => withRules.includes(target) };

  const { name, version } = resolveReleaseTag(tag, catalog);
  // An image and a group that both built the name would race for one tag.
  const includes = (target: Target) =>
    target.section === "images" ? target.name === name : !isImage(name) && servicesOf(target).includes(name);
  return { name, version, includes };
}
