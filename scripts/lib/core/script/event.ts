import { readFileSync } from "node:fs";
import { messageOf, UsageError } from "../messages/errors.ts";

export const DEPENDABOT = "dependabot[bot]";

export const TARGET_POLICY =
  "In a public repository, pull_request_target starts nothing unless an event policy allows it, under Settings > Actions > Policies.";

export interface MergeSettings {
  allow_squash_merge?: boolean;
  squash_merge_commit_title?: string;
}

interface Side {
  sha?: string;
  ref?: string;
  repo?: ({ full_name?: string } & MergeSettings) | null;
}

/** The parts of webhook payloads that Slipway reads. */
interface Payload {
  action?: string;
  before?: string;
  number?: number;
  inputs?: Record<string, unknown> | null;
  /** The branch that a tag was pushed from. */
  base_ref?: string | null;
  commits?: { id: string }[];
  comment?: { body: string; created_at: string; user: { login: string } };
  sender?: { login: string };
  issue?: { number?: number; node_id?: string; pull_request?: object };
  release?: { draft?: boolean; prerelease?: boolean };
  workflow_run?: { id: number; head_sha: string; head_branch: string; head_repository?: { owner: { login: string } } };
  repository?: { default_branch?: string; description?: string | null; license?: { spdx_id?: string } | null };
  pull_request?: { number?: number; title?: string; base?: Side; head?: Side; labels?: { name: string }[] };
  merge_group?: { base_ref?: string; base_sha?: string; head_sha?: string };
}

export interface RunEvent {
  /** Absent on a laptop. */
  name?: string;
  /** The branch or tag without its `refs/…/` prefix. */
  refName?: string;
  tag?: string;
  payload: Payload;
}

function readPayload(file: string | undefined): Payload {
  try {
    return (file && JSON.parse(readFileSync(file, "utf8"))) || {};
  } catch (error) {
    throw new UsageError(`GITHUB_EVENT_PATH must name the event's JSON file: ${messageOf(error)}`);
  }
}

export function readEvent(): RunEvent {
  const { GITHUB_EVENT_NAME, GITHUB_EVENT_PATH, GITHUB_REF = "", GITHUB_REF_NAME, GITHUB_REF_TYPE } = process.env;
  const refName = GITHUB_REF_NAME || GITHUB_REF.replace(/^refs\/[^/]+\//, "") || undefined;
  const isTag = GITHUB_REF_TYPE === "tag" || GITHUB_REF.startsWith("refs/tags/");
  return {
    name: GITHUB_EVENT_NAME || undefined,
    refName,
    tag: isTag ? refName : undefined,
    payload: readPayload(GITHUB_EVENT_PATH),
  };
}

/** The head has no repository once its fork is deleted. */
export function isFromFork({ payload: { pull_request: pull } }: RunEvent): boolean {
  const own = pull?.base?.repo?.full_name ?? process.env.GITHUB_REPOSITORY;
  return pull?.head?.repo === null || Boolean(own && (pull?.head?.repo?.full_name ?? own) !== own);
}

/** The given pull request, or else the event's. */
export function pullNumber(given: number | undefined): number {
  const number = given ?? readEvent().payload.pull_request?.number;
  if (!number) throw new UsageError("This run is not for a pull request. Name one, as in --pr 12.");
  return number;
}

/** Under pull_request a fork's token cannot write, and that is no reason for a red run. */
export function isReadOnlyFork(event = readEvent()): boolean {
  return event.name === "pull_request" && isFromFork(event);
}

/** A fork's run has no secrets, and Dependabot's has only its own. Neither is a reason for a red run. */
export function mayLackSecrets(event = readEvent()): boolean {
  return isFromFork(event) || event.payload.sender?.login === DEPENDABOT;
}

/** A laptop's run is neither. */
export const isFirstAttempt = (): boolean => process.env.GITHUB_RUN_ATTEMPT === "1";
export const isRerun = (): boolean => Number(process.env.GITHUB_RUN_ATTEMPT) > 1;

/** A schedule's event does not say, but runs nowhere else. */
export const defaultBranchOf = ({ name, refName, payload } = readEvent()): string | undefined =>
  payload.repository?.default_branch ?? (name === "schedule" ? refName : undefined);

/** A run of the default branch or of a tag, whose results releases may rest on. */
export function isTrustedRun(event = readEvent()): boolean {
  const isOwnCode = /^(push|workflow_dispatch|schedule|release)$/.test(event.name ?? "");
  return isOwnCode && (Boolean(event.tag) || event.refName === defaultBranchOf(event));
}
