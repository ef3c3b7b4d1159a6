import { log } from "../../core/messages/log.ts";
import { FileSet } from "../../core/paths/file-set.ts";
import type { RunEvent } from "../../core/script/event.ts";
import { changedBetween, changedInWorkingTree, touchedBetween, trackedFiles } from "../../hosts/git/diff.ts";
import { findFork, MissingHistory } from "../../hosts/git/history.ts";
import { Repository } from "../../hosts/git/repository.ts";

export interface ChangeOptions {
  base?: string;
  head?: string;
  all: boolean;
}

export interface Diff {
  files: FileSet;
  /** The merge base. */
  from: string;
  /** Absent for the working tree. */
  to?: string;
  baseName: string;
}

type Change = Diff | { everything: string };

/** What is compared is settled, and git is at work on the files. */
interface Comparing {
  change: Change | Promise<Change>;
}

const LAST_SUCCESS = "last-success";

interface Range {
  base?: string;
  head?: string;
}

/** What the event asks to compare, or `undefined` for an event that proposes no change. */
async function rangeOfEvent({ name, payload }: RunEvent, repository: Repository): Promise<Range | undefined> {
  if (name === "merge_group") return { base: payload.merge_group?.base_sha, head: payload.merge_group?.head_sha };
  if (!name?.startsWith("pull_request")) return undefined;
  const { base, head } = payload.pull_request ?? {};
  // GitHub's test merge is what gets built. Its first parent is the base as it is now, where the event's may be stale.
  const [baseTip, merged] = await repository.parents("HEAD");
  if (merged && merged === head?.sha) return { base: baseTip, head: "HEAD" };
  return { base: base?.sha || base?.ref || process.env.GITHUB_BASE_REF, head: head?.sha };
}

async function compare(repository: Repository, event: RunEvent, baseName: string, head?: string): Promise<Comparing> {
  const sinceSuccess = baseName === LAST_SUCCESS;
  const start = sinceSuccess ? await (await import("./last-success.ts")).lastSuccess(event) : baseName;
  const { base, head: tip, mergeBase: from } = await findFork(repository, start, head ?? "HEAD");
  // What was built from the dropped commits is stale, and a diff from the merge base would not show it.
  if ((sinceSuccess || (event.name === "push" && base === event.payload.before)) && from !== base) {
    throw new MissingHistory(`${base.slice(0, 7)} was force-pushed away`);
  }
  // A run that failed may still have pushed some images, so a change that was undone since counts too.
  const between = sinceSuccess && from !== tip ? touchedBetween : changedBetween;
  const listing = head ? between(repository, from, tip) : changedInWorkingTree(repository, from);
  return { change: listing.then((files) => ({ files: new FileSet(files), from, to: head && tip, baseName })) };
}

const everything = (why: string): Comparing => ({ change: { everything: why } });

function cannotTell(reason: string): Comparing {
  log.warning(`Cannot tell what changed: ${reason}. Planning everything.`);
  return everything(`what changed is unknown: ${reason}`);
}

async function startComparing(
  options: ChangeOptions,
  event: RunEvent,
  repository: Repository | string,
): Promise<Comparing> {
  if (options.all) return everything("everything was asked for");
  if (event.name && !/^(pull_request|merge_group)/.test(event.name) && !options.base) {
    return everything(`a ${event.name} event with no base builds everything`);
  }
  if (typeof repository === "string") return cannotTell(repository);

  const proposed = await rangeOfEvent(event, repository);
  const base =
    (proposed && options.base === LAST_SUCCESS ? undefined : options.base) ??
    (proposed ? proposed.base : await repository.defaultBranch());
  if (!base) return cannotTell(proposed ? "the event names no base" : "there is no default branch; pass --base");
  // On a runner, files that earlier steps left in the working tree are no part of the change.
  const head = options.head ?? proposed?.head ?? (event.name && "HEAD");
  try {
    return await compare(repository, event, base, head);
  } catch (error) {
    if (error instanceof MissingHistory) return cannotTell(error.message);
    throw error;
  }
}

/** Sets git to work, and returns while it runs, so that the rest of a plan can be loaded meanwhile. */
export async function startLooking(options: ChangeOptions & { tag?: string }, event: RunEvent) {
  const opened = await Repository.open();
  const repository = typeof opened === "string" ? undefined : opened;
  const tracked = repository && !options.tag ? trackedFiles(repository) : undefined;
  // A failure is met when the result is asked for.
  tracked?.catch(() => {});
  const { change } = await startComparing({ ...options, all: options.all || Boolean(options.tag) }, event, opened);
  Promise.resolve(change).catch(() => {});
  return { repository, tracked, change };
}

export type Looking = Awaited<ReturnType<typeof startLooking>>;
