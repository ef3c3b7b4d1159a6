import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { backOff, retryUnitMs } from "../../core/system/retry.ts";
import { isTransient, type Workbench } from "./workbench.ts";

/** The remote said no for a reason that another try will not change. */
export class PushRefused extends Failure {}

const MOST_ATTEMPTS = 100;
const RACED = /\[rejected\]|cannot lock ref|failed to (lock|update ref)|incorrect old value|reference already exists/;

export interface RefUpdate {
  ref: string;
  /** Empty to delete the ref. */
  to: string;
  /** Allows an update that is no fast-forward, while the ref is still exactly here. */
  replacing?: string;
}

function hintFor(reason: string): string {
  if (/`workflows?` (permission|scope)/.test(reason)) {
    return (
      "\nThis push crosses a change in .github/workflows, which the workflow token may never do. Pass a GitHub App that " +
      "has the Workflows permission as app-client-id, with app-workflows-permission: true."
    );
  }
  return /403|denied/i.test(reason) ? "\nThe job needs `contents: write`, which a fork's pull request never has." : "";
}

/** Pushes all the updates or none. `false` means that someone else was quicker, and it is worth looking again. */
export async function push(bench: Workbench, updates: RefUpdate[]): Promise<boolean> {
  const leases = updates.flatMap(({ ref, replacing }) => (replacing ? `--force-with-lease=${ref}:${replacing}` : []));
  // A thin pack would fetch the old blobs, only to send differences against them.
  const flags = [
    "--porcelain",
    "--no-thin",
    "--no-follow-tags",
    "--no-signed",
    ...(updates.length > 1 ? ["--atomic"] : []),
  ];
  const args = ["push", ...flags, ...leases, "origin", ...updates.map(({ ref, to }) => `${to}:${ref}`)];
  for (let attempt = 0; ; attempt++) {
    const { ok, text, stderr } = await bench.attempt(args, { network: true });
    if (ok || RACED.test(text + stderr)) return ok;
    // If the push went through and only its answer was lost, the next one finds nothing to do.
    if (attempt === 3 || !isTransient(stderr)) {
      const reason = `${text.match(/(?<=\[remote rejected\] ).*/)?.[0] ?? ""} ${stderr.trim()}`.trim();
      throw new PushRefused(
        `${bench.address} refused the push to ${updates.map(({ ref }) => ref).join(", ")}: ${reason}${hintFor(reason)}`,
      );
    }
    await backOff(attempt);
  }
}

/** Repeats a read-decide-push cycle, which gives `undefined` when it lost a race, until it wins. */
export async function untilWon<Outcome>(what: string, cycle: () => Promise<Outcome | undefined>): Promise<Outcome> {
  for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
    const started = performance.now();
    const outcome = await cycle();
    if (outcome !== undefined) return outcome;
    log.info(`Another push to ${what} came first; trying again.`);
    // Rivals spread out over a window that grows in step with how long one cycle takes.
    await Bun.sleep(Math.random() * Math.min((performance.now() - started) * 2 ** attempt, 20 * retryUnitMs()));
  }
  throw new Failure(`Lost the race for ${what} ${MOST_ATTEMPTS} times. Nothing was changed; run again.`);
}

export interface BranchUpdate {
  /** The branch's commit afterwards; absent when it does not exist. */
  commit?: string;
  changed: boolean;
}

/**
 * Moves a branch, without force, to the commit that `build` makes on its tip; `build` gives `undefined` to leave it.
 * It is called again on the new tip whenever another push wins.
 */
export function updateBranch(
  bench: Workbench,
  branch: string,
  options: { dryRun: boolean; fetch: "tip" | "history" },
  build: (tip: string | undefined) => Promise<string | undefined>,
): Promise<BranchUpdate> {
  const ref = `refs/heads/${branch}`;
  return untilWon(branch, async () => {
    const tip = await bench.fetch(ref, options.fetch);
    const commit = await build(tip);
    if (!commit || commit === tip) return { commit: tip, changed: false };
    return options.dryRun || (await push(bench, [{ ref, to: commit }])) ? { commit, changed: true } : undefined;
  });
}
