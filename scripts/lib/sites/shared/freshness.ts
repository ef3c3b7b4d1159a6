import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { readEvent } from "../../core/script/event.ts";
import { BOT_NAME } from "../../hosts/git/remote.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import type { PullRequest } from "../../hosts/github/pulls.ts";

export interface Standing {
  pull?: PullRequest;
  /** Why the build must not be published. */
  stale?: "closed" | "superseded";
}

/** The workflow token's commits start no build, so nothing newer is on its way. */
async function onlyBotCommits(github: GitHub, from: string, to: string): Promise<boolean> {
  const { commitsBetween } = await import("../../hosts/github/pulls.ts");
  const authors = await commitsBetween(github, from, to).catch(() => undefined);
  return authors?.every((author) => author === BOT_NAME) ?? false;
}

/** Gives a function that asks whether a build of the pull request is still wanted. Without the API it always is. */
export async function watchPull(number: number, sha: string | undefined): Promise<() => Promise<Standing>> {
  const github = await connectIfPossible();
  if (!github) return async () => ({});
  const { getPull } = await import("../../hosts/github/pulls.ts");
  const ofEvent = readEvent().payload.pull_request;
  const built = sha ?? (ofEvent?.number === number ? ofEvent.head?.sha : undefined);
  return async () => {
    try {
      const pull = await getPull(github, number);
      const moved = built && !pull.head.startsWith(built) && !(await onlyBotCommits(github, built, pull.head));
      return { pull, stale: moved ? "superseded" : pull.open ? undefined : "closed" };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      log.warning(`Cannot tell whether #${number} is still open, so it counts as open. ${error.message}`);
      return {};
    }
  };
}

export const STALE: Record<NonNullable<Standing["stale"]>, string> = {
  closed: "the pull request is closed",
  superseded: "the pull request has newer commits than this build",
};

export function skipped(why: string): string {
  log.notice(`Nothing is published: ${why}.`);
  return `Skipped: ${why}.`;
}

export const FORK = "a pull request from a fork cannot write to this repository";
