// Which of a repository's Terraform root modules a change reaches. Paths start at the repository's root.
import { posix } from "node:path";

const CONFIGURATION = /\.(tf|tofu)(\.json)?$/;
const LOCAL_SOURCE = /^[^#\n]*?\bsource"?\s*[=:]\s*"(\.\.?(?:\/[^"]*)?)"/gm;

/** For each module's folder, the local modules that it calls. */
export type Modules = Map<string, string[]>;

export function modulesAmong(paths: string[], read: (path: string) => string): Modules {
  const files = paths.filter((path) => CONFIGURATION.test(path) && !/(^|\/)\.terraform\//.test(path));
  const calledBy = (file: string) =>
    [...read(file).matchAll(LOCAL_SOURCE)].map(([, source = ""]) => posix.join(file, "..", source, "."));
  const byFolder = Map.groupBy(files, (file) => posix.dirname(file));
  return new Map([...byFolder].map(([folder, own]) => [folder, own.flatMap(calledBy)]));
}

/** A template or a variables file belongs to the nearest module above it. */
function moduleOf(path: string, modules: Modules): string {
  let folder = posix.dirname(path);
  while (!modules.has(folder) && folder !== ".") folder = posix.dirname(folder);
  return folder;
}

/** One that another module calls has no state of its own, and is planned through its callers. */
export function rootsReachedBy(changed: string[], modules: Modules): string[] {
  const touched = new Set(changed.map((path) => moduleOf(path, modules)));
  const called = new Set([...modules.values()].flat());
  const isReached = (folder: string, trail: string[]): boolean =>
    touched.has(folder) ||
    (modules.get(folder) ?? []).some((each) => !trail.includes(each) && isReached(each, [...trail, folder]));
  return [...modules.keys()].filter((folder) => !called.has(folder) && isReached(folder, [])).sort();
}
