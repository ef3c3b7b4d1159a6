import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { isReadOnlyFork, pullNumber } from "../../core/script/event.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { FORK, skipped } from "../shared/freshness.ts";
import { changeSite, folderOf, previewNames, type SiteOptions } from "./site.ts";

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
    const edits = removed.map((number) => ({ path: folderOf(number).slice(0, -1), remove: true as const }));
    return {
      message: removed.length ? `Remove ${removed.map((number) => `pr-${number}`).join(", ")}` : "Squash the history",
      edits,
    };
  });
  return removed;
}

/** The previews are gone from the branch either way, so what fails here is only a warning. */
async function followUp(numbers: number[], { dryRun, branch }: SiteOptions): Promise<void> {
  const github = dryRun || !numbers.length ? undefined : await connectIfPossible();
  if (!github) return;
  const warn = (what: string) => (error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    log.warning(`${what} ${error.message}`);
  };
  const [{ commentRemoval }, { pagesSite, requestPagesBuild }] = await Promise.all([
    import("./comment.ts"),
    import("../../hosts/github/pages.ts"),
  ]);
  await pagesSite(github)
    .then((site) => (site?.branch === branch ? requestPagesBuild(github) : undefined))
    .catch(warn("Pages may serve the previews until its next build."));
  for (const number of numbers)
    await commentRemoval(github, number).catch(warn(`The comment on #${number} still links to its preview.`));
}

function report(removed: number[], { dryRun }: SiteOptions): string {
  if (!removed.length) return "There is no preview to remove.";
  return `${dryRun ? "Would remove" : "Removed"} ${count(removed.length, "preview")}: ${removed.map(folderOf).join(", ")}`;
}

export async function remove(options: SiteOptions & { pr?: number }) {
  const number = pullNumber(options.pr);
  if (isReadOnlyFork()) return { outputs: { removed: [] }, report: skipped(FORK) };
  const removed = await removePreviews(await Workbench.open(options.remote), options, async () => [number]);
  await followUp([number], options);
  return { outputs: { removed }, report: report(removed, options) };
}

export async function prune(options: SiteOptions) {
  const [{ connect }, { closedAmong, numberInName }] = await Promise.all([
    import("../../hosts/github/client.ts"),
    import("../shared/closed-pulls.ts"),
  ]);
  const github = await connect("see which pull requests are closed", options.remote);
  let failed = false;
  const removed = await removePreviews(await Workbench.open(options.remote), options, async (names) => {
    const answer = await closedAmong(
      github,
      names.flatMap((name) => numberInName(name) ?? []),
    );
    failed = answer.failed;
    return answer.closed.map(({ number }) => number);
  });
  await followUp(removed, options);
  return { outputs: { removed }, report: report(removed, options), failed };
}
