import { existsSync } from "node:fs";
import { dirname } from "node:path";

/**
 * Git takes any folder with HEAD and objects in it for a repository, and obeys its config. A pull request can commit
 * one; what it cannot commit is `.git`. Where git would meet such a folder first, these variables name the real one.
 */
export function pastCommittedRepositories(start: string): Record<string, string> {
  let isMisleading = false;
  for (let folder = start; ; folder = dirname(folder)) {
    const isTop = folder === dirname(folder);
    if (existsSync(`${folder}/.git`) || isTop)
      return isMisleading ? { GIT_DIR: `${folder}/.git`, GIT_WORK_TREE: folder } : {};
    isMisleading ||= existsSync(`${folder}/HEAD`);
  }
}
