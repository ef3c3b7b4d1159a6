import { posix } from "node:path";
import { sameName } from "../../core/messages/words.ts";
import type { GitHub } from "../../hosts/github/client.ts";

// Dependabot gives up rebasing a branch that has someone else's commit, unless that commit says this.
export const ENTRY_MESSAGE = "Add a changelog entry\n\n[dependabot skip]";

/** Whether `changelog dependabot` could have made it. Anyone can type the message, so what it changes decides. */
export async function isEntryCommit(
  { api, repo }: GitHub,
  { sha, parents, commit }: { sha: string; parents: unknown[]; commit: { message: string } },
  changelogFile: string,
): Promise<boolean> {
  if (commit.message.trim() !== ENTRY_MESSAGE || parents.length !== 1) return false;
  const { files = [] } = (await api.repos.getCommit({ ...repo, ref: sha })).data;
  return files.every(
    ({ filename, status }) => sameName(filename, posix.normalize(changelogFile)) && /^(added|modified)$/.test(status),
  );
}
