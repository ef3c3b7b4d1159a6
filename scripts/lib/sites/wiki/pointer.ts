import { posix } from "node:path";
import { readEvent } from "../../core/script/event.ts";
import { writeCommit } from "../../hosts/git/commit.ts";
import { updateBranch } from "../../hosts/git/push.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { entryAt, MODE } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";

export interface PointerOptions {
  pr: number;
  submodulePath: string;
  prBranch?: string;
  parentRemote?: string;
  dryRun: boolean;
}

/** On a laptop, the checked-out branch, if it has the submodule at all. */
async function localBranch(path: string): Promise<string | undefined> {
  const repository = await Repository.open();
  if (typeof repository === "string" || !repository.branch) return undefined;
  return (await entryAt(repository, "HEAD", path))?.mode === MODE.submodule ? repository.branch : undefined;
}

/** Points the submodule on the pull request's branch at the commit. `false` when there was nothing to move. */
export async function movePointer(commit: string, options: PointerOptions): Promise<boolean> {
  const path = posix.normalize(options.submodulePath).replace(/\/$/, "");
  const pull = readEvent().payload.pull_request;
  const branch =
    options.prBranch ?? (pull?.number === options.pr ? pull.head?.ref : undefined) ?? (await localBranch(path));
  if (!branch) return false;
  const bench = await Workbench.open(options.parentRemote);
  // A preview's pointer reaches the default branch by a merge, never by a push.
  if (branch === (await bench.defaultBranch())) return false;
  const { changed } = await updateBranch(bench, branch, { dryRun: options.dryRun, fetch: "tip" }, async (tip) => {
    const entry = tip && (await entryAt(bench, tip, path));
    if (!entry || entry.mode !== MODE.submodule || entry.id === commit) return undefined;
    return (
      await writeCommit(bench, {
        message: "Update the wiki preview",
        parents: [tip],
        edits: [{ ...entry, id: commit }],
      })
    ).id;
  });
  return changed;
}
