import { UsageError } from "../../core/messages/errors.ts";
import { defaultBranchOf, isFromFork, isTrustedRun, readEvent } from "../../core/script/event.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { commitTag } from "../building/prepare.ts";

/** What started the run. It is read from the environment once, and every stage is told. */
export interface Trigger {
  /** Absent on a laptop. */
  event?: string;
  /** The branch or tag without its `refs/…/` prefix; for a pull request, such as `7/merge`. */
  refName: string;
  /** The git tag that is released. */
  tag?: string;
  commit: string;
  defaultBranch: string;
  /** As owner/name. */
  repository?: string;
  /** A run of the default branch or of a tag, whose results releases may rest on. */
  isTrusted: boolean;
  isFromFork: boolean;
  /** Tells one untrusted run's records from another's. */
  scope: unknown[];
}

export const isPullRequest = ({ event }: Trigger): boolean => event?.startsWith("pull_request") ?? false;

export async function readTrigger(options: { tag?: string; all: boolean }, repository?: Repository): Promise<Trigger> {
  if (options.all && options.tag) throw new UsageError("--all builds every image and --tag releases one. Keep one.");
  const event = readEvent();
  const { GITHUB_REF, GITHUB_HEAD_REF, GITHUB_REPOSITORY } = process.env;
  return {
    event: event.name,
    refName: event.refName ?? (await repository?.refName()) ?? "local",
    tag: options.tag ?? (options.all ? undefined : event.tag),
    commit: await commitTag(undefined),
    defaultBranch: defaultBranchOf(event) ?? "main",
    repository: GITHUB_REPOSITORY,
    isTrusted: isTrustedRun(event),
    isFromFork: isFromFork(event),
    // pull_request_target has its base's ref, which is why the head counts too.
    scope: [GITHUB_REF, (event.name ?? "").startsWith("pull_request") && GITHUB_HEAD_REF],
  };
}
