import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { isReadOnlyFork, pullNumber } from "../../core/script/event.ts";
import { isAncestor } from "../../hosts/git/merge.ts";
import { push, untilWon } from "../../hosts/git/push.ts";
import { connect } from "../../hosts/github/client.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { getPull, type PullRequest } from "../../hosts/github/pulls.ts";
import { closedAmong, numberInName } from "../shared/closed-pulls.ts";
import { FORK, skipped } from "../shared/freshness.ts";
import { openWiki, previewBranch, type Wiki, type WikiOptions } from "./wiki.ts";

/** A merged pull request's branch is the only copy of its pages, and of its pointer's commit, until it is published. */
async function awaitsPublishing({ bench, main }: Wiki, pull: PullRequest): Promise<string | undefined> {
  const preview =
    pull.mergeCommit &&
    pull.intoDefaultBranch &&
    (await bench.fetch(`refs/heads/${previewBranch(pull.number)}`, "history"));
  if (!preview || (await isAncestor(bench, preview, (await bench.fetch(`refs/heads/${main}`, "history")) ?? preview)))
    return undefined;
  return `#${pull.number} is merged but not published, so its branch stays. Run \`wiki-branch publish --pr ${pull.number}\`.`;
}

async function deleteBranches({ bench }: Wiki, numbers: number[], dryRun: boolean) {
  const removed = await untilWon("the wiki", async () => {
    const branches = await bench.remoteRefs("heads");
    const present = numbers.filter((number) => branches.has(previewBranch(number))).sort((a, b) => a - b);
    const updates = present.map((number) => ({ ref: `refs/heads/${previewBranch(number)}`, to: "" }));
    return dryRun || !present.length || (await push(bench, updates)) ? present : undefined;
  });
  const names = removed.map(previewBranch).join(", ");
  const report = removed.length
    ? `${dryRun ? "Would remove" : "Removed"} ${count(removed.length, "branch", "branches")}: ${names}`
    : "There is no branch to remove.";
  return { outputs: { removed }, report };
}

export async function remove({ pr, remote, dryRun }: WikiOptions & { pr?: number }) {
  const number = pullNumber(pr);
  if (isReadOnlyFork()) return { outputs: { removed: [] }, report: skipped(FORK) };
  const [wiki, github] = await Promise.all([openWiki(remote), connectIfPossible()]);
  const objection = github && (await awaitsPublishing(wiki, await getPull(github, number)));
  if (objection) throw new Failure(objection);
  return deleteBranches(wiki, [number], dryRun);
}

export async function prune({ remote, dryRun }: WikiOptions) {
  const [wiki, github] = await Promise.all([openWiki(remote), connect("see which pull requests are closed")]);
  const numbers = [...(await wiki.bench.remoteRefs("heads")).keys()].flatMap((name) => numberInName(name) ?? []);
  const { closed, failed } = await closedAmong(github, numbers);
  const done: number[] = [];
  for (const pull of closed) {
    const objection = await awaitsPublishing(wiki, pull);
    if (objection) log.warning(objection);
    else done.push(pull.number);
  }
  return { ...(await deleteBranches(wiki, done, dryRun)), failed };
}
