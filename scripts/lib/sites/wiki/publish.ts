import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { listSome, printable } from "../../core/messages/words.ts";
import { isReadOnlyFork, pullNumber } from "../../core/script/event.ts";
import { type Edit, writeCommit } from "../../hosts/git/commit.ts";
import { isAncestor } from "../../hosts/git/merge.ts";
import { updateBranch } from "../../hosts/git/push.ts";
import { diffTrees, EMPTY_TREE } from "../../hosts/git/tree.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import { FORK, skipped } from "../shared/freshness.ts";
import { openWiki, previewBranch, type WikiOptions } from "./wiki.ts";

/** A real merge, so that the commit a submodule points at stays reachable, and so does what the preview overrode. */
async function mergePreview(bench: Workbench, tip: string, preview: string, pr: number) {
  const fork = (await bench.ask(["merge-base", tip, preview])) ?? EMPTY_TREE;
  if (fork === preview) return { commit: tip, overridden: [] };
  if (fork === tip) return { commit: preview, overridden: [] };
  const [ours, theirs] = await Promise.all([diffTrees(bench, fork, preview), diffTrees(bench, fork, tip)]);
  const meanwhile = new Map(theirs.map(({ path, after }) => [path, after?.id]));
  // Removals go first: a file may give way to a folder of its name.
  const edits: Edit[] = [
    ...ours.flatMap(({ path, after }) => (after ? [] : { path, remove: true as const })),
    ...ours.flatMap(({ after }) => after ?? []),
  ];
  const { id } = await writeCommit(bench, { message: `Publish #${pr}`, parents: [tip, preview], edits });
  return {
    commit: id,
    overridden: ours
      .filter(({ path, after }) => meanwhile.has(path) && meanwhile.get(path) !== after?.id)
      .map(({ path }) => path),
  };
}

export async function publish({ pr: given, remote, dryRun }: WikiOptions & { pr?: number }) {
  const pr = pullNumber(given);
  const nothing = (why: string) => ({ outputs: { commit: "", overridden: [] }, report: skipped(why) });
  if (isReadOnlyFork()) return nothing(FORK);
  const { bench, main } = await openWiki(remote);
  const branch = previewBranch(pr);
  const preview = await bench.fetch(`refs/heads/${branch}`, "history");
  if (!preview) return nothing(`the wiki has no branch ${branch}`);

  let overridden: string[] = [];
  const { commit = preview, changed } = await updateBranch(bench, main, { dryRun, fetch: "history" }, async (tip) => {
    const merged = await mergePreview(bench, tip ?? preview, preview, pr);
    overridden = merged.overridden;
    return merged.commit;
  });
  const landed = dryRun ? commit : await bench.fetch(`refs/heads/${main}`, "history");
  if (!landed || !(await isAncestor(bench, commit, landed))) {
    throw new Failure(`The push went through, but ${main} of ${bench.address} does not hold ${commit}. Run again.`);
  }

  const lines = [
    changed
      ? `${dryRun ? "Would publish" : "Published"} ${branch} to ${main} as ${commit.slice(0, 7)}.`
      : `${branch} is already in ${main}.`,
  ];
  if (overridden.length) {
    lines.push(
      `The preview wins over other changes to ${listSome(overridden.map(printable))}. Those stay in the wiki's history.`,
    );
    log.warning(lines[1] as string);
  }
  return { outputs: { commit: dryRun ? "" : commit, overridden }, report: lines.join("\n") };
}
