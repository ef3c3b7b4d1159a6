import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { type Build, contextName, type Needs, needsOf } from "../dockerfile/needs.ts";
import { repositoryOf } from "../dockerfile/references.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";

export const baseFile = (folder: string, name: string): string => join(folder, encodeURIComponent(name.toLowerCase()));

/** Each base's pushed image, by name, from the files that `tag` left once the base had passed its suites. */
export function readBases(names: readonly string[], folder: string | undefined): Map<string, string> {
  if (names.length && !folder) throw new UsageError("--built-bases needs the --base-dir that `tag` wrote them to.");
  const refOf = (name: string) => {
    const file = baseFile(folder as string, name);
    if (!existsSync(file)) throw new Failure(`The base image ${name} did not pass, so nothing is built on it.`);
    return readFileSync(file, "utf8").trim();
  };
  return new Map(names.map((name) => [name, refOf(name)]));
}

/** Those of a Dockerfile's images that mean a base of this repository, in whichever registry and under any tag. */
export const usesOf = <Use extends { reference: string }>(base: string, images: Use[]): Use[] =>
  images.filter(({ reference }) => `/${repositoryOf(reference)}`.endsWith(`/${base.toLowerCase()}`));

/** Named contexts that make the Dockerfile's references to the bases, under any tag, mean the just-built images. */
export function baseContexts(bases: Map<string, string>, dockerfile: string, build: Build): string[] {
  if (!bases.size) return [];
  let images: Needs["images"];
  try {
    images = needsOf(readTextFile(dockerfile)?.text ?? "", { ...build, imagesOnly: true }).images;
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    throw new Failure(`Cannot tell where the build uses its base images: ${error.message}.`, { file: dockerfile });
  }
  return [...bases].flatMap(([base, ref]) => {
    const exact = images.filter(({ reference }) => repositoryOf(reference) === repositoryOf(ref));
    const names = new Set((exact.length ? exact : usesOf(base, images)).map(({ name }) => contextName(name)));
    if (!names.size)
      log.warning(`This image depends on ${base}, but its Dockerfile does not use it.`, { file: dockerfile });
    return [...names].map((name) => `${name}=${ref.includes("://") ? "" : "docker-image://"}${ref}`);
  });
}
