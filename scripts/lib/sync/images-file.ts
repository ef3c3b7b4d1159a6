import { posix } from "node:path";
import { readTextFile } from "../core/files/text-file.ts";
import type { FileSet } from "../core/paths/file-set.ts";
import { Unresolved } from "../images/dockerfile/instructions.ts";
import { cleanPath } from "../images/dockerfile/patterns.ts";
import { needsOf } from "../images/dockerfile/stages.ts";
import { wildcardMatcher } from "../images/inference/docker.ts";

/** Its own folder, unless the root is where more of what it copies can be found. */
function contextOf(dockerfile: string, files: FileSet): string {
  const folder = posix.dirname(dockerfile);
  try {
    const { sources } = needsOf(readTextFile(dockerfile)?.text ?? "", undefined, []);
    const foundIn = (context: string) =>
      sources.filter((source) => files.some(wildcardMatcher(context, cleanPath(source)))).length;
    return foundIn("") > foundIn(cleanPath(folder)) ? "." : folder;
  } catch (error) {
    if (error instanceof Unresolved) return folder;
    throw error;
  }
}

const slug = (text: string) =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");

/** An image for each Dockerfile, with no paths, so that they are inferred. */
export function imagesFor(files: FileSet, repositoryName: string): Record<string, unknown> {
  const found = files.paths.flatMap((path) => {
    const [, before, after] = /(?:^|\/)(?:([^/]+)\.)?Dockerfile(?:\.(?!dockerignore$|md$)([^/.]+))?$/.exec(path) ?? [
      undefined,
      null,
    ];
    if (before === null) return [];
    const folders = posix
      .dirname(path)
      .split("/")
      .filter((name) => !/^(\.|docker)$/.test(name));
    const variant = before ?? after ?? "";
    return {
      path,
      short: slug(`${folders.at(-1) ?? repositoryName}-${variant}`),
      long: slug(`${posix.dirname(path)}-${variant}`),
    };
  });
  const entries = found.map(({ path, short, long }) => {
    const context = contextOf(path, files);
    const suites = files.paths.flatMap(
      (file) =>
        /^tests\/([^/]+)\/run\.sh$/.exec(
          file.startsWith(context) || context === "." ? posix.relative(context, file) : "",
        )?.[1] ?? [],
    );
    const isShared = found.filter((other) => other.short === short).length > 1;
    return [
      (isShared && long) || short,
      { context, dockerfile: posix.relative(context, path), ...(suites.length && { tests: suites }) },
    ];
  });
  return Object.fromEntries(entries);
}
