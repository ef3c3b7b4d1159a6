// The Go modules and Cargo packages below a project, which its own commands do not enter.
import { posix } from "node:path";
import { NO_PROJECT, SIDE_PROJECT } from "./files.ts";
import { firstTestFile } from "./test-files.ts";

/** The files of each folder that has the manifest, less those of such folders below it. */
export function filesByProject(manifest: string, paths: readonly string[]): Map<string, string[]> {
  const folders = paths.filter((path) => posix.basename(path) === manifest).map((path) => posix.dirname(path));
  const deepestFirst = folders.toSorted((a, b) => b.length - a.length);
  const projectOf = (path: string) => deepestFirst.find((folder) => path.startsWith(`${folder}/`)) ?? ".";
  return Map.groupBy(paths, projectOf);
}

/** An example or a tool's module is checked only where it has tests. */
export function deservesChecks(language: string, folder: string, files: readonly string[]): boolean {
  if (NO_PROJECT.test(`${folder}/`)) return false;
  return !SIDE_PROJECT.test(`${folder}/`) || firstTestFile(language, files) !== undefined;
}
