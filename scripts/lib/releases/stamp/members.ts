import { posix } from "node:path";
import type { Place } from "../../core/files/place.ts";

/** The folders that a workspace's patterns name, and that have a manifest. */
export function foldersMatching(root: string, patterns: readonly Place[], manifest: string): string[] {
  const found = patterns.flatMap(({ value }) => [...new Bun.Glob(posix.join(root, value, manifest)).scanSync()]);
  return [...new Set(found.map((path) => posix.dirname(path)))].sort();
}
