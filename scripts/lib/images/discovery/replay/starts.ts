// Which workflows a sample event starts: directly, or through something that follows from it.
import { recordAt, textAt } from "../../../core/files/data.ts";
import { eventsOf, listed, listensFor } from "../../../projects/workflows/events.ts";
import { asPushTo, isPullRequest, type Trigger, workflowEventOf } from "../../specs/trigger.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import { RELEASE_TOOL } from "./release-tools.ts";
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
  note?: string;
}

interface Started {
  document: unknown;
  /** As JSON, with all that it calls. */
  text: string;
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

/** A tag that is made with the workflow's token starts nothing, so relay-release starts the caller for it. */
function ownRelease({ document, text }: Started, { trigger }: Sample, all: unknown[]): IndirectRun[] {
  if (!RELEASE_TOOL.test(text)) return [];
  const push = asPushTo(trigger.defaultBranch, trigger);
  const start = ["push", "workflow_run", "workflow_dispatch"]
    .map((event) => ({ ...push, event }))
    .find((each) => isStartedBy(document, each, all));
  const on = { workflow_dispatch: null };
  return start ? [{ trigger: start, releasedTag: gitTagOf(trigger), usual: { trigger: start }, on }] : [];
}

/** GitHub applies no filter to this event, but those who write one mean it. */
function creation(workflow: unknown, { trigger }: Sample): IndirectRun[] {
  const events = eventsOf(workflow);
  const tag = gitTagOf(trigger);
  if (!("create" in events) || !tag || trigger.event !== "push") return [];
  const on = { push: { tags: recordAt(events, "create").tags ?? ["**"] } };
  if (!listensFor({ on }, workflowEventOf(trigger))) return [];
  return [{ trigger: { ...trigger, event: "create" }, payload: { ref: tag, ref_type: "tag" }, on }];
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
    display_title: event === "release" ? tag : undefined,
    pull_requests: [],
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

export function indirectRuns(workflow: Started, sample: Sample, all: unknown[]): IndirectRun[] {
  if (sample.isRelayed) return ownRelease(workflow, sample, all);
  const { document } = workflow;
  return [...afterRelease(document, sample, all), ...creation(document, sample), ...merge(document, sample)];
}
