import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { isReadOnlyFork, pullNumber } from "../../core/script/event.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { FORK, skipped } from "../shared/freshness.ts";
import { folderOf } from "./place.ts";
import { changeSite, previewNames, type SiteOptions } from "./site.ts";

/** Removes, in one commit, those that `choose` picks from the names under previews/. Gives the ones that were there. */
export async function removePreviews(
  bench: Workbench,
  options: SiteOptions,
  choose: (names: string[]) => Promise<number[]>,
): Promise<number[]> {
  let removed: number[] = [];
  await changeSite(bench, options, async (tip) => {
    if (!tip) return undefined;
    const names = await previewNames(bench, tip);
    removed = (await choose(names)).filter((number) => names.includes(`pr-${number}`)).sort((a, b) => a - b);
    const edits = removed.map((number) => ({ path: folderOf({ pr: number }).slice(0, -1), remove: true as const }));
    return {
      message: removed.length ? `Remove ${removed.map((number) => `pr-${number}`).join(", ")}` : "Squash the history",
      edits,
    };
  });
  return removed;
}

const warn = (what: string) => (error: unknown) => {
  if (!(error instanceof Failure)) throw error;
  log.warning(`${what} ${error.message}`);
};

/**
 * The comments change before the branch does, and Pages is asked to build whenever it is behind. So whatever a killed
 * run has left undone, the next one finds.
 */
async function removeAndTell(options: SiteOptions, choose: (names: string[]) => Promise<number[]>): Promise<number[]> {
  const [bench, github] = [
    await Workbench.open(options.remote),
    options.dryRun ? undefined : await connectIfPossible(),
  ];
  if (!github) return removePreviews(bench, options, choose);
  const [{ commentRemoval }, { buildIfBehind }] = await Promise.all([
    import("./comment.ts"),
    import("../../hosts/github/pages.ts"),
  ]);
  const removed = await removePreviews(bench, options, async (names) => {
    const numbers = await choose(names);
    for (const number of numbers)
      await commentRemoval(github, number).catch(warn(`The comment on #${number} still links to its preview.`));
    return numbers;
  });
  const tip = (await bench.remoteRefs("heads", options.branch)).get(options.branch)?.commit;
  if (tip)
    await buildIfBehind(github, options.branch, tip).catch(warn("Pages may serve the previews until its next build."));
  return removed;
}

function report(removed: number[], { dryRun }: SiteOptions): string {
  if (!removed.length) return "There is no preview to remove.";
  return `${dryRun ? "Would remove" : "Removed"} ${count(removed.length, "preview")}: ${removed.map((pr) => folderOf({ pr })).join(", ")}`;
}

export async function remove(options: SiteOptions & { pr?: number }) {
  const number = pullNumber(options.pr);
  if (isReadOnlyFork()) return { outputs: { removed: [] }, report: skipped(FORK) };
  const removed = await removeAndTell(options, async () => [number]);
  return { outputs: { removed }, report: report(removed, options) };
}

export async function prune(options: SiteOptions) {
  const [{ connect }, { closedAmong, numberInName }] = await Promise.all([
    import("../../hosts/github/client.ts"),
    import("../shared/closed-pulls.ts"),
  ]);
  const github = await connect("see which pull requests are closed", options.remote);
  let failed = false;
  const removed = await removeAndTell(options, async (names) => {
    const answer = await closedAmong(
      github,
      names.flatMap((name) => numberInName(name) ?? []),
    );
    failed = answer.failed;
    return answer.closed.map(({ number }) => number);
  });
  return { outputs: { removed }, report: report(removed, options), failed };
}
