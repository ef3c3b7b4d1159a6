// Which workflows a sample event starts: directly, or through something that follows from it.
import { recordAt, textAt } from "../../../core/files/data.ts";
import { eventsOf, listed, listensFor } from "../../../projects/workflows/events.ts";
import { asPushTo, isPullRequest, type Trigger, workflowEventOf } from "../../specs/trigger.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import { RELEASE_TOOL, TAG_TOOL } from "./helper-actions.ts";
import { SAMPLE } from "./sample-values.ts";
import type { Sample } from "./samples.ts";

export interface WorkflowRun {
  trigger: Trigger;
  /** In place of parts of the event's usual payload. */
  payload?: Record<string, unknown>;
  /** The tag that a release tool makes in this run. */
  releasedTag?: string;
}

/** A run that publishes for the sample's event, though another event starts it. */
export interface IndirectRun extends WorkflowRun {
  /** The same run without that event. What both publish is not the event's. */
  usual?: WorkflowRun;
  /** What Slipway's caller listens for in its place. */
  on: Record<string, unknown>;
  /** What a person has to know of that. */
  note: string;
}

/** Those whose end starts the workflow. */
export function upstreamOf(workflow: unknown, all: unknown[]): unknown[] {
  const names = listed(recordAt(eventsOf(workflow), "workflow_run").workflows);
  return all.filter((other) => names.includes(textAt(other, "name") ?? ""));
}

const runsOnDefaultBranch = (workflow: unknown) =>
  Object.keys(eventsOf(workflow)).some((event) => /^(workflow_run|schedule)$/.test(event));

export function isStartedBy(workflow: unknown, trigger: Trigger, all: unknown[]): boolean {
  const event = workflowEventOf(trigger);
  if (isPullRequest(trigger))
    return [event.name, "pull_request_target"].some((name) => listensFor(workflow, { ...event, name }));
  const upstream = trigger.event === "workflow_run" ? upstreamOf(workflow, all) : [];
  const isFollowed = (other: unknown) => runsOnDefaultBranch(other) || listensFor(other, { ...event, name: "push" });
  return listensFor(workflow, event) && (!upstream.length || upstream.some(isFollowed));
}

function ownRelease(workflow: unknown, { trigger, prerelease, refPrefix }: Sample, all: unknown[]): IndirectRun[] {
  const isRelease = trigger.event === "release";
  const tool = isRelease ? RELEASE_TOOL : TAG_TOOL;
  if (!gitTagOf(trigger) || prerelease || !tool.test(JSON.stringify(workflow))) return [];
  const push = asPushTo(trigger.defaultBranch, trigger);
  const start = ["push", "workflow_run"]
    .map((event) => ({ ...push, event }))
    .find((each) => isStartedBy(workflow, each, all));
  const note =
    "It makes its own releases. One that is made with the workflow's token starts no other workflow, so give that step a GitHub App's token.";
  const on = isRelease ? { release: { types: ["published"] } } : { push: { tags: [`${refPrefix}[0-9]*`] } };
  return start ? [{ trigger: start, releasedTag: gitTagOf(trigger), usual: { trigger: start }, on, note }] : [];
}

function afterRelease(workflow: unknown, { trigger }: Sample, all: unknown[]): IndirectRun[] {
  const tag = gitTagOf(trigger);
  const { event = "", commit, repository } = trigger;
  const first = tag
    ? upstreamOf(workflow, all).find((other) => listensFor(other, workflowEventOf(trigger)))
    : undefined;
  if (!first || !listensFor(workflow, { name: "workflow_run", ref: trigger.ref })) return [];
  const following = { ...asPushTo(trigger.defaultBranch, trigger), event: "workflow_run" };
  const run = {
    conclusion: "success",
    event,
    head_branch: tag,
    head_sha: commit,
    head_repository: { full_name: repository },
  };
  const settings = eventsOf(first)[event];
  return [
    {
      trigger: following,
      payload: { workflow_run: run },
      usual: isStartedBy(workflow, following, all) ? { trigger: following } : undefined,
      on: { [event]: event === "push" ? { tags: recordAt({ settings }, "settings").tags ?? ["**"] } : settings },
      note: `On a release it waits for ${textAt(first, "name")}, and Slipway does not.`,
    },
  ];
}

function merge(workflow: unknown, { trigger }: Sample): IndirectRun[] {
  const { defaultBranch, commit, repository } = trigger;
  const events = eventsOf(workflow);
  const event = ["pull_request", "pull_request_target"].find((name) =>
    listed(recordAt(events, name).types).includes("closed"),
  );
  const isMerge = trigger.event === "push" && branchOf(trigger) === defaultBranch;
  if (!event || !isMerge || !listensFor(workflow, { name: event, ref: trigger.ref })) return [];
  const number = Number(SAMPLE.pullNumber);
  const head = { sha: commit, ref: SAMPLE.branch, repo: { full_name: repository } };
  const pull = { number, merged: true, merge_commit_sha: commit, head, base: { ref: defaultBranch }, labels: [] };
  return [
    {
      trigger: { ...trigger, event },
      payload: { action: "closed", number, pull_request: pull },
      on: { push: { branches: [defaultBranch] } },
      note: `It publishes when a pull request is merged, and Slipway on each push to ${defaultBranch}.`,
    },
  ];
}

export const indirectRuns = (workflow: unknown, sample: Sample, all: unknown[]): IndirectRun[] => [
  ...ownRelease(workflow, sample, all),
  ...afterRelease(workflow, sample, all),
  ...merge(workflow, sample),
];
