import parseVersion from "semver/functions/parse";
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean, listSome } from "../../core/messages/words.ts";
import { type Catalog, servicesOf } from "./catalog.ts";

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
