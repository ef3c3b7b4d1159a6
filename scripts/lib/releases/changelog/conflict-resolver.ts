import { posix } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { listSome, printable } from "../../core/messages/words.ts";
import { type Edit, writeCommit } from "../../hosts/git/commit.ts";
import { mergeTrees } from "../../hosts/git/merge.ts";
import { PushRefused, updateBranch } from "../../hosts/git/push.ts";
import { entryAt, MODE } from "../../hosts/git/tree.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import type { PullRequest } from "../../hosts/github/pulls.ts";
import { mergeChangelogs } from "./merge/merge.ts";
import { changelogAt, changelogEdit } from "./storage.ts";

export interface Rules {
  changelogFile: string;
  submodulePath: string;
  dryRun: boolean;
}

export interface Outcome {
  result: "resolved" | "skipped" | "untouched";
  why: string;
  failed?: boolean;
}

/** The merge commit, or why there is none. */
async function mergeBaseInto(
  bench: Workbench,
  pull: PullRequest,
  head: string,
  base: string,
  rules: Rules,
): Promise<Outcome & { commit?: string }> {
  const mergeBase = await bench.ask(["merge-base", base, head]);
  if (!mergeBase) return { result: "skipped", why: `it has no history in common with ${pull.base}` };
  const { tree, conflicts } = await mergeTrees(bench, head, base);
  if (!conflicts.length) return { result: "untouched", why: "it has no conflict" };

  const ours = await changelogAt(bench, head, rules.changelogFile);
  const theirs = await changelogAt(bench, base, rules.changelogFile);
  const submodule = posix.normalize(rules.submodulePath).replace(/\/$/, "");
  const pointers = await Promise.all([head, base].map((commit) => entryAt(bench, commit, submodule)));
  const pointer = pointers.every((entry) => entry?.mode === MODE.submodule) ? pointers[0] : undefined;
  const isChangelog = (path: string) => path === ours.name && ours.text && theirs.text;
  const others = conflicts.filter((path) => !isChangelog(path) && path !== pointer?.path);
  if (others.length) return { result: "skipped", why: `it also conflicts in ${listSome(others.map(printable), 5)}` };

  const edits: Edit[] = [{ path: "", mode: MODE.folder, id: tree }];
  if (pointer && conflicts.includes(pointer.path)) edits.push(pointer);
  // Also where git merged the changelog cleanly: it may have slid a new entry into a released section.
  if (ours.text && theirs.text) {
    const before = await changelogAt(bench, mergeBase, rules.changelogFile);
    const merged = mergeChangelogs({ base: before.text, ours: ours.text, theirs: theirs.text });
    if (merged.conflicts.length)
      return { result: "skipped", why: `the changelogs conflict in ${merged.conflicts.join("; ")}` };
    for (const doubt of merged.doubts) log.warning(`#${pull.number}: ${doubt}`);
    edits.push(changelogEdit(ours, merged.text));
  }
  const message = `Merge branch '${pull.base}' into ${pull.branch}${pull.author === "dependabot[bot]" ? "\n\n[dependabot skip]" : ""}`;
  const { id } = await writeCommit(bench, { message, parents: [head, base], edits });
  return {
    result: "resolved",
    why: `${rules.dryRun ? "would merge" : "merged"} ${conflicts.join(" and ")}`,
    commit: id,
  };
}

/** Merges the base into the pull request's branch when its only conflicts are the predictable ones. */
export async function resolvePull(
  bench: Workbench,
  pull: PullRequest,
  base: string | undefined,
  rules: Rules,
): Promise<Outcome> {
  let outcome: Outcome = { result: "skipped", why: "its branch or its base is gone" };
  try {
    await updateBranch(bench, pull.branch, { dryRun: rules.dryRun, fetch: "history" }, async (head) => {
      if (!head || !base) return undefined;
      const { commit, ...rest } = await mergeBaseInto(bench, pull, head, base, rules);
      outcome = rest;
      return commit;
    });
    return outcome;
  } catch (error) {
    // One pull request's trouble must not hold back the others.
    if (error instanceof UsageError)
      return { result: "skipped", why: `its changelog cannot be read: ${error.message}` };
    if (!(error instanceof PushRefused)) throw error;
    log.error(`#${pull.number}: ${error.message}`);
    return { result: "skipped", why: "the push was refused", failed: true };
  }
}
