import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { isRerun, readEvent } from "../../core/script/event.ts";
import { flag } from "../../core/script/inputs.ts";
import type { Workbench } from "./workbench.ts";

export const allowRollback = flag("Go on even when a newer commit's run has been here first.");

/** A run whose branch has moved past its commit. */
export interface LateRun {
  bench: Workbench;
  branch: string;
  commit: string;
  tip: string;
}

/** Only a branch's run on a runner can be late: a person at a laptop, like a tag, means the commit that is there. */
export async function lateRun(options: { allowRollback: boolean; remote?: string }): Promise<LateRun | undefined> {
  const [{ name, refName: branch, tag }, commit] = [readEvent(), process.env.GITHUB_SHA];
  if (options.allowRollback || !name || name.startsWith("pull_request") || tag || !branch || !commit) return undefined;
  try {
    const bench = await (await import("./workbench.ts")).Workbench.open(options.remote);
    const tip = (await bench.remoteRefs("heads", branch)).get(branch)?.commit;
    return tip && tip !== commit ? { bench, branch, commit, tip } : undefined;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    log.warning(`Cannot tell whether ${branch} has moved on, so this run counts as its newest. ${error.message}`);
    return undefined;
  }
}

/**
 * Why the run must leave alone something that now stands at the commit `holder`. A newer commit need not start a run,
 * so a late run may still move it forward. Where nothing tells the holder, only a re-run is held back.
 */
export async function wouldGoBack(late: LateRun | undefined, holder: string | undefined): Promise<string | undefined> {
  if (!late || holder === late.commit) return undefined;
  const { bench, branch, commit } = late;
  const why = `${branch} has moved on from ${commit.slice(0, 7)}; to go back on purpose, allow a rollback`;
  if (!holder) return isRerun() ? why : undefined;
  const isForward = (await bench.fetch(commit, "history")) && (await bench.list(["rev-list", commit])).includes(holder);
  return isForward ? undefined : why;
}
