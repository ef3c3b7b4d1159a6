import { UsageError } from "../../core/messages/errors.ts";
import { DEPENDABOT, defaultBranchOf, isFromFork, isTrustedRun, readEvent } from "../../core/script/event.ts";
import { serverUrl } from "../../core/system/environment.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { releaseTypes, type WorkflowEvent } from "../../projects/workflows/events.ts";
import { branchOf, type Occasion } from "../tags/occasion.ts";

/** What started the run. It is read from the environment once, and every stage is told. */
export interface Trigger extends Omit<Occasion, "ownVersion" | "values"> {
  /** The git tag that is released. With `--all` there is none, though `ref` may be a tag. */
  tag?: string;
  /** For the built-in tags: the branch or tag without its `refs/…/` prefix. */
  refName: string;
  /** A pull request's head, and whether tags name it in place of `commit`. */
  headCommit?: string;
  prefersHeadCommit: boolean;
  /** The text of each file that an image's `values` name. */
  files?: Record<string, string | undefined>;
  headBranch?: string;
  /** Those of a manual run. */
  inputs?: Record<string, unknown>;
  /** What `vars` holds. Absent where the run is only imagined, and each then has a stand-in. */
  variables?: Record<string, string>;
  /** What a release event says of its release. */
  isPrerelease?: boolean;
  serverUrl: string;
  /** Of the repository, for labels. */
  about: { description?: string; licence?: string };
  /** A run of the default branch or of a tag, whose results releases may rest on. */
  isTrusted: boolean;
  isFromFork: boolean;
  isDependabot: boolean;
  /** Tells one untrusted run's records from another's. */
  scope: string;
}

export const isPullRequest = ({ event }: Trigger): boolean => event?.startsWith("pull_request") ?? false;
export const isQueued = ({ event }: Trigger): boolean => event === "merge_group";

export const isPrerelease = (trigger: Trigger): boolean => trigger.isPrerelease ?? /\d-/.test(trigger.ref);

/** As a workflow's `on` sees it. */
export function workflowEventOf(trigger: Trigger): WorkflowEvent {
  const { event: name = "push", ref, baseBranch, defaultBranch } = trigger;
  if (isPullRequest(trigger))
    return { name, ref: `refs/heads/${baseBranch ?? defaultBranch}`, types: ["opened", "synchronize"] };
  return { name, ref, types: name === "release" ? releaseTypes(isPrerelease(trigger)) : undefined };
}

/** The same commit as the push of a branch. */
export function asPushTo(branch: string, trigger: Trigger): Trigger {
  const ref = `refs/heads/${branch}`;
  const isTrusted = branch === trigger.defaultBranch;
  const origin = { isTrusted, isFromFork: false, isDependabot: false, headCommit: undefined, baseBranch: undefined };
  return { ...trigger, ...origin, event: "push", ref, refName: branch, tag: undefined };
}

/** The same commit as the push of a tag. */
export function asRelease(tag: string, trigger: Trigger): Trigger {
  const pushed = asPushTo(trigger.defaultBranch, trigger);
  return { ...pushed, ref: `refs/tags/${tag}`, refName: tag, tag, baseBranch: trigger.defaultBranch };
}

/** The same commit as a pull request of the repository's own, for its default branch. */
export function asPullRequest(number: number, trigger: Trigger): Trigger {
  const pushed = asPushTo(trigger.defaultBranch, trigger);
  const refName = `${number}/merge`;
  return {
    ...pushed,
    event: "pull_request",
    ref: `refs/pull/${refName}`,
    refName,
    baseBranch: trigger.defaultBranch,
    isTrusted: false,
  };
}

function shortLengthOf(typed = "7"): number {
  if (/^\d+$/.test(typed)) return Number(typed);
  throw new UsageError(`DOCKER_METADATA_SHORT_SHA_LENGTH must be a number, got ${JSON.stringify(typed)}.`);
}

async function readCommit(repository: Repository | undefined): Promise<{ commit: string; commitDate?: Date }> {
  const line = await repository?.ask(["log", "-1", "--no-show-signature", "--format=%H %cI"]);
  const [commit = process.env.GITHUB_SHA, date] = line?.split(" ") ?? [];
  if (!commit)
    throw new UsageError("There is no commit here to tag the images with. Commit, or check the repository out.");
  return { commit, commitDate: date ? new Date(date) : undefined };
}

/** What the remote called its default when it was cloned, or else the usual one that there is. No network. */
export async function localDefaultBranch(repository: Repository | undefined): Promise<string> {
  const refs = ["refs/remotes/origin/HEAD", "refs/heads/main", "refs/heads/master"];
  const found = await repository?.ask(["for-each-ref", "--format=%(refname) %(symref)", ...refs]);
  return / refs\/remotes\/origin\/(.+)/.exec(found ?? "")?.[1] ?? /refs\/heads\/(\S+)/.exec(found ?? "")?.[1] ?? "main";
}

export async function readTrigger(
  options: Pick<Trigger, "tag" | "variables"> & { all: boolean },
  repository?: Repository,
): Promise<Trigger> {
  if (options.all && options.tag) throw new UsageError("--all builds every image and --tag releases one. Keep one.");
  const { env } = process;
  const event = readEvent();
  const { pull_request: pull, merge_group: queue, repository: home } = event.payload;
  const now = new Date();
  const [{ commit, commitDate = now }, refName = "local", defaultBranch] = await Promise.all([
    readCommit(repository),
    event.refName ?? repository?.refName(),
    defaultBranchOf(event) ?? localDefaultBranch(repository),
  ]);
  const tag = (options.tag ?? event.tag)?.replace(/^refs\/tags\//, "");
  const isTarget = event.name === "pull_request_target";
  // pull_request_target has its base's ref, whose tags are not for it.
  const ownRef = isTarget ? `refs/pull/${event.payload.number ?? pull?.number}/merge` : env.GITHUB_REF;
  const base = pull?.base?.ref ?? queue?.base_ref ?? (event.tag ? event.payload.base_ref : undefined);
  return {
    event: event.name,
    ref: tag ? `refs/tags/${tag}` : ownRef || `refs/heads/${refName}`,
    refName,
    tag: options.all ? undefined : tag,
    commit,
    commitDate,
    headCommit: pull?.head?.sha,
    prefersHeadCommit: /true/i.test(env.DOCKER_METADATA_PR_HEAD_SHA ?? ""),
    shortLength: shortLengthOf(env.DOCKER_METADATA_SHORT_SHA_LENGTH || undefined),
    defaultBranch,
    baseBranch: base ? branchOf({ ref: base }) || base : undefined,
    now,
    describe: commit.slice(0, 7),
    runNumber: env.GITHUB_RUN_NUMBER ?? "0",
    runId: env.GITHUB_RUN_ID ?? "0",
    inputs: event.payload.inputs ?? undefined,
    variables: options.variables,
    headBranch: pull?.head?.ref,
    isPrerelease: event.payload.release?.prerelease,
    repository: env.GITHUB_REPOSITORY,
    serverUrl: serverUrl(),
    about: { description: home?.description ?? undefined, licence: home?.license?.spdx_id },
    isTrusted: isTrustedRun(event),
    isFromFork: isFromFork(event),
    isDependabot: event.payload.sender?.login === DEPENDABOT,
    scope: JSON.stringify([env.GITHUB_REF, event.name?.startsWith("pull_request") && env.GITHUB_HEAD_REF]),
  };
}
