import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { Unresolved } from "../dockerfile/instructions.ts";
import { needsOf } from "../dockerfile/stages.ts";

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

/** Named contexts that make the Dockerfile's references to the bases, under any tag, mean the just-built images. */
export function baseContexts(
  bases: Map<string, string>,
  dockerfile: string,
  target: string | undefined,
  buildArgs: readonly string[],
): string[] {
  if (!bases.size) return [];
  let images: string[];
  try {
    images = needsOf(readTextFile(dockerfile)?.text ?? "", target, buildArgs, "images").images;
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    throw new Failure(`Cannot tell where the build uses its base images: ${error.message}.`, { file: dockerfile });
  }
  return [...bases].flatMap(([name, ref]) => {
    const repositoryOf = (image: string) => image.replace(/@.*/, "").replace(/:[^/]*$/, "");
    const exact = images.filter((image) => repositoryOf(image) === repositoryOf(ref));
    const used = exact.length
      ? exact
      : images.filter((image) => `/${repositoryOf(image)}`.endsWith(`/${name.toLowerCase()}`));
    if (!used.length)
      log.warning(`This image depends on ${name}, but its Dockerfile does not use it.`, { file: dockerfile });
    // BuildKit looks a context up under the image's shortest name.
    return [...new Set(used)].map(
      (image) => `${image.replace(/^docker\.io\/(library\/)?|:latest$/g, "")}=docker-image://${ref}`,
    );
  });
}
