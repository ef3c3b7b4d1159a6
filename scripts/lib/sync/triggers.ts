// Whether a caller's job would run for an event.
import { recordAt } from "../core/files/data.ts";
import { contextsOf } from "../images/specs/expressions.ts";
import { isPullRequest, type Trigger, workflowEventOf } from "../images/specs/trigger.ts";
import { branchOf, gitTagOf } from "../images/tags/occasion.ts";
import { listed, listensFor, matchesFilter } from "../projects/workflows/events.ts";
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

/** A tag is also published as a release, or relayed, and a push is followed by other workflows. */
function eventsAfter(trigger: Trigger, isRelayed: boolean): string[] {
  if (isPullRequest(trigger)) return trigger.event === "pull_request" ? ["pull_request_target"] : [];
  if (trigger.event !== "push") return [];
  if (gitTagOf(trigger)) return isRelayed ? ["release", "workflow_dispatch"] : ["release"];
  return branchOf(trigger) === trigger.defaultBranch ? ["workflow_run"] : [];
}

function relays({ path, holder }: Call, { file }: Call, tag: string): boolean {
  const inputs = recordAt(holder, "with");
  const filters = `${inputs.tags ?? "**"}`.split(/\s+/);
  const isForFile = path.endsWith("/relay-release.yaml") && file.name.endsWith(`/${inputs.workflow}`);
  return isForFile && filters.some((filter) => matchesFilter(filter, tag));
}

/** The events by which the call would run. `all` has the repository's other calls too. */
export function runningTriggers(call: Call, trigger: Trigger, all: Call[]): Trigger[] {
  const isRelayed = all.some((other) => relays(other, call, gitTagOf(trigger)));
  return [trigger.event, ...eventsAfter(trigger, isRelayed)]
    .map((event) => ({ ...trigger, event }))
    .filter((each) => runsFor(call, each));
}
