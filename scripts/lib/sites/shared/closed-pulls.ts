import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { type GitHub, hasStatus } from "../../hosts/github/client.ts";
import { getPull, openPulls, type PullRequest } from "../../hosts/github/pulls.ts";

/** Those that GitHub itself says are closed. `failed` tells that some could not be asked about. */
export async function closedAmong(
  github: GitHub,
  numbers: number[],
): Promise<{ closed: PullRequest[]; failed: boolean }> {
  const open = new Set(numbers.length ? (await openPulls(github)).map(({ number }) => number) : []);
  let failed = false;
  // Missing from the list is not enough: its pages shift when a pull request closes while they are read.
  const pulls = await mapLimited(
    numbers.filter((number) => !open.has(number)),
    4,
    (number) =>
      getPull(github, number).catch((error) => {
        if (!(error instanceof Failure)) throw error;
        log.warning(`The preview of #${number} stays. ${error.message}`);
        failed ||= !hasStatus(error, 404);
        return undefined;
      }),
  );
  return { closed: pulls.flatMap((pull) => (pull && !pull.open ? pull : [])), failed };
}

/** The number in a preview's name, `pr-12`. */
export function numberInName(name: string): number | undefined {
  return /^pr-[1-9]\d{0,14}$/.test(name) ? Number(name.slice("pr-".length)) : undefined;
}
