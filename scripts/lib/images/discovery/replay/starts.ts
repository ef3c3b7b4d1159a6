// Which workflows a sample event starts: directly, or through something that follows from it.
import { recordAt, textAt } from "../../../core/files/data.ts";
import { eventsOf, listed } from "../../../projects/workflows/events.ts";
import { asPushTo, isPullRequest, type Trigger, workflowEventOf } from "../../specs/trigger.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import { endedRun } from "./contexts.ts";
import { listensForSample } from "./sample-refs.ts";
import { SAMPLE } from "./sample-values.ts";
import type { Sample } from "./samples.ts";

export interface WorkflowRun {
  trigger: Trigger;
  /** In place of parts of the event's usual payload. */
  payload?: Record<string, unknown>;
  /** Slipway's caller runs for this very event. */
  isDirect?: boolean;
  /** The tag that a release tool makes in this run. */
  releasedTag?: string;
  /** Changes each value that a script hands on. */
  translate?(text: string): string;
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

/** Those whose end starts the workflow. */
export function upstreamOf(workflow: unknown, all: unknown[]): unknown[] {
  const names = listed(recordAt(eventsOf(workflow), "workflow_run").workflows);
  return all.filter((other) => names.includes(textAt(other, "name") ?? ""));
}

const runsOnDefaultBranch = (workflow: unknown) =>
  Object.keys(eventsOf(workflow)).some((event) => /^(workflow_run|schedule)$/.test(event));

function isStartedBy(workflow: unknown, trigger: Trigger, all: unknown[]): boolean {
  const event = workflowEventOf(trigger);
  if (isPullRequest(trigger))
    return [event.name, "pull_request_target"].some((name) => listensForSample(workflow, { ...event, name }));
  const upstream = trigger.event === "workflow_run" ? upstreamOf(workflow, all) : [];
  const isFollowed = (other: unknown) =>
    runsOnDefaultBranch(other) || listensForSample(other, { ...event, name: "push" });
  return listensForSample(workflow, event) && (!upstream.length || upstream.some(isFollowed));
}

/** The runs that the event starts: one, or one after each workflow that it follows. */
export function directRuns(workflow: unknown, trigger: Trigger, all: unknown[]): WorkflowRun[] {
  if (!isStartedBy(workflow, trigger, all)) return [];
  if (trigger.event !== "workflow_run") return [{ trigger, isDirect: true }];
  const names = listed(recordAt(eventsOf(workflow), "workflow_run").workflows);
  const asked = JSON.stringify(workflow).includes("workflow_run.name") ? names : names.slice(0, 1);
  return asked.map((name) => ({ trigger, isDirect: true, payload: { workflow_run: endedRun(trigger, { name }) } }));
}

/** The events of the default branch that start the workflow. */
export function branchStarts(workflow: unknown, trigger: Trigger, all: unknown[]): Trigger[] {
  const push = asPushTo(trigger.defaultBranch, trigger);
  return ["push", "workflow_run", "workflow_dispatch"]
    .map((event) => ({ ...push, event }))
    .filter((each) => isStartedBy(workflow, each, all));
}

/** GitHub applies no filter to this event, but those who write one mean it. */
function creation(workflow: unknown, { trigger }: Sample): IndirectRun[] {
  const events = eventsOf(workflow);
  const tag = gitTagOf(trigger);
  if (!("create" in events) || !tag || trigger.event !== "push") return [];
  const on = { push: { tags: recordAt(events, "create").tags ?? ["**"] } };
  if (!listensForSample({ on }, workflowEventOf(trigger))) return [];
  return [{ trigger: { ...trigger, event: "create" }, payload: { ref: tag, ref_type: "tag" }, on }];
}

/** GitHub runs it on the default branch, whichever tag or branch the first workflow ran for. */
function afterAnotherRef(workflow: unknown, { trigger }: Sample, all: unknown[]): IndirectRun[] {
  const { event = "", defaultBranch } = trigger;
  const tag = gitTagOf(trigger);
  const branch = event === "push" && branchOf(trigger) !== defaultBranch ? branchOf(trigger) : "";
  const isForBranch = branch && branch !== SAMPLE.branch && JSON.stringify(workflow).includes("workflow_run.head_");
  const first = upstreamOf(workflow, all).find((other) => listensForSample(other, workflowEventOf(trigger)));
  if (!(tag || isForBranch) || !first || !listensForSample(workflow, { name: "workflow_run", ref: trigger.ref }))
    return [];
  const following = { ...asPushTo(defaultBranch, trigger), event: "workflow_run" };
  const name = textAt(first, "name");
  const facts = { name, event, head_branch: tag || branch, display_title: event === "release" ? tag : undefined };
  const settings = eventsOf(first)[event];
  const filters = tag
    ? { tags: recordAt({ settings }, "settings").tags ?? ["**"] }
    : { branches: [branch.replace(SAMPLE.branch, "*")] };
  return [
    {
      trigger: following,
      payload: { workflow_run: endedRun(trigger, facts) },
      usual: isStartedBy(workflow, following, all) ? { trigger: following } : undefined,
      on: { [event]: event === "push" ? filters : settings },
      note: `On ${tag ? "a release" : "another branch"} it waits for ${name}, and Slipway does not.`,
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
  if (!event || !isMerge || !listensForSample(workflow, { name: event, ref: trigger.ref })) return [];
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
  ...afterAnotherRef(workflow, sample, all),
  ...creation(workflow, sample),
  ...merge(workflow, sample),
];
