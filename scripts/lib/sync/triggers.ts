// Whether a caller's job would run for an event.
import { recordAt } from "../core/files/data.ts";
import { contextsOf } from "../images/specs/expressions.ts";
import { isPullRequest, type Trigger, workflowEventOf } from "../images/specs/trigger.ts";
import { branchOf, gitTagOf } from "../images/tags/occasion.ts";
import { listed, listensFor } from "../projects/workflows/events.ts";
import { type Contexts, conditionOf } from "../projects/workflows/expressions.ts";
import type { Call } from "./callers.ts";

/** A condition that only a run can work out counts as met. */
function jobRuns(jobs: Record<string, unknown>, id: string, contexts: Contexts, trail: string[] = []): boolean {
  const job = recordAt(jobs, id);
  if (!conditionOf(job, contexts)) return false;
  const outlivesItsNeeds = /\b(always|cancelled|failure)\(\)/.test(`${job.if}`);
  const needs = outlivesItsNeeds ? [] : listed(job.needs);
  return needs.every((needed) => trail.includes(needed) || jobRuns(jobs, needed, contexts, [...trail, id]));
}

export function runsFor({ data, at, holder }: Call, trigger: Trigger): boolean {
  const contexts = contextsOf(trigger);
  return (
    listensFor(data.value, workflowEventOf(trigger)) &&
    jobRuns(recordAt(data.value, "jobs"), `${at[1]}`, contexts) &&
    conditionOf(holder, contexts) !== false
  );
}

/** A tag is also published as a release, and a push is followed by other workflows. */
function eventsAfter(trigger: Trigger): string[] {
  if (isPullRequest(trigger)) return trigger.event === "pull_request" ? ["pull_request_target"] : [];
  if (trigger.event !== "push") return [];
  if (gitTagOf(trigger)) return ["release"];
  return branchOf(trigger) === trigger.defaultBranch ? ["workflow_run"] : [];
}

/** The events by which the call would run. */
export function runningTriggers(call: Call, trigger: Trigger): Trigger[] {
  return [trigger.event, ...eventsAfter(trigger)]
    .map((event) => ({ ...trigger, event }))
    .filter((each) => runsFor(call, each));
}
