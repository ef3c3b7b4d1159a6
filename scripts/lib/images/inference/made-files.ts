import type { Repository } from "../../hosts/git/repository.ts";

const OUTPUT_FOLDER = /(^|\/)(bin|build|dist|out|output|target|publish|\.next|\.output)(\/|$)/;

/** For a path that the repository lacks. What git ignores is made by some step, and so is what lies where builds leave their results. */
export async function mayBeMade(repository: Repository, path: string): Promise<boolean> {
  if (OUTPUT_FOLDER.test(path)) return true;
  const example = path.replace(/[*?]+/g, "x");
  return (await repository.attempt(["check-ignore", "--no-index", "--", example, `${example}/x`])).ok;
}
