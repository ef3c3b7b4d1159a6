import { posix } from "node:path";
import type { Git } from "../../hosts/git/git.ts";
import { readFileAt } from "../../hosts/git/tree.ts";
import { goTagPrefix, modulePathIn } from "../../projects/manifests/go-module.ts";

/** The Go module whose folder holds the changelog, and its tags' prefix. Both are absent where there is none. */
export async function goModuleBeside(
  git: Git,
  commit: string,
  changelog: string,
): Promise<{ path?: string; prefix?: string }> {
  const folder = posix.dirname(changelog);
  const goMod = await readFileAt(git, commit, posix.join(folder, "go.mod"));
  return goMod ? { path: modulePathIn(new TextDecoder().decode(goMod)), prefix: goTagPrefix(folder) } : {};
}
