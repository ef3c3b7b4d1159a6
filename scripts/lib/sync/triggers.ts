// Whether a caller's job would run: https://docs.github.com/en/actions/reference/workflows-and-actions/workflow-syntax#on

import { isRecord, recordAt } from "../core/files/data.ts";
import { type Contexts, filled } from "../images/discovery/stated/expressions.ts";
import { contextsOf } from "../images/specs/expressions.ts";
import type { Trigger } from "../images/specs/trigger.ts";
import { branchOf, gitTagOf } from "../images/tags/occasion.ts";
import type { Call } from "./callers.ts";

/** In these filters, `?` and `+` speak of the character before them. */
function matchesFilter(pattern: string, name: string): boolean {
  const pieces = pattern.match(/\*\*|\*|(?:\[[\w-]+\]|\\.|.)[?+]?/gs) ?? [];
  const source = pieces.map((piece) => {
    if (piece === "**") return ".*";
    if (piece === "*") return "[^/]*";
    const [, atom = "", repeat = ""] = /^(\[[\w-]+\]|\\.|.)(.?)$/s.exec(piece) ?? [];
    return (atom.length > 2 ? atom : RegExp.escape(atom.slice(-1))) + repeat;
  });
  try {
    return new RegExp(`^${source.join("")}$`).test(name);
  } catch {
    return false;
  }
}

/** The last pattern that matches decides. `undefined` where the event has no filter of this kind. */
function passes(filters: Record<string, unknown>, kind: "branches" | "tags", name: string): boolean | undefined {
  const lastMatch = (patterns: unknown) =>
    [patterns]
      .flat()
      .map(String)
      .findLast((pattern) => matchesFilter(pattern.replace(/^!/, ""), name));
  const isListed = (patterns: unknown) => lastMatch(patterns)?.startsWith("!") === false;
  if (filters[kind]) return isListed(filters[kind]);
  return filters[`${kind}-ignore`] ? !isListed(filters[`${kind}-ignore`]) : undefined;
}

function eventsOf(workflow: unknown): Record<string, unknown> {
  const on = isRecord(workflow) ? workflow.on : undefined;
  return isRecord(on) ? on : Object.fromEntries([on].flat().map((name) => [name, null]));
}

function listensFor(workflow: unknown, trigger: Trigger): boolean {
  const { event = "push" } = trigger;
  const events = eventsOf(workflow);
  if (!(event in events)) return false;
  const filters = recordAt(events, event);
  if (event.startsWith("pull_request"))
    return passes(filters, "branches", trigger.baseBranch ?? trigger.defaultBranch) ?? true;
  if (event !== "push" && event !== "workflow_run") return true;
  const byBranch = passes(filters, "branches", branchOf(trigger));
  const byTag = passes(filters, "tags", gitTagOf(trigger));
  // A filter for one kind of ref shuts the other kind out.
  return gitTagOf(trigger) ? (byTag ?? byBranch === undefined) : (byBranch ?? byTag === undefined);
}

/** A condition that only a run can work out counts as met. */
function isMet(holder: unknown, contexts: Contexts): boolean {
  const condition = isRecord(holder) ? holder.if : undefined;
  if (typeof condition !== "string") return condition !== false;
  return Boolean(filled(condition.includes("${{") ? condition : `\${{ ${condition} }}`, contexts));
}

function jobRuns(jobs: Record<string, unknown>, id: string, contexts: Contexts, trail: string[] = []): boolean {
  const job = recordAt(jobs, id);
  if (!isMet(job, contexts)) return false;
  const outlivesItsNeeds = /\b(always|cancelled|failure)\(\)/.test(`${job.if}`);
  const needs = outlivesItsNeeds ? [] : [job.needs ?? []].flat().map(String);
  return needs.every((needed) => trail.includes(needed) || jobRuns(jobs, needed, contexts, [...trail, id]));
}

/** The event by which the call would run, if any. A tag is also published as a release, and a push is followed by other workflows. */
export function runningTrigger({ data, at, holder }: Call, trigger: Trigger): Trigger | undefined {
  const followers = gitTagOf(trigger)
    ? ["release"]
    : branchOf(trigger) === trigger.defaultBranch
      ? ["workflow_run"]
      : [];
  const events = [trigger.event, ...(trigger.event === "push" ? followers : [])];
  if (trigger.event === "pull_request") events.push("pull_request_target");
  return events
    .map((event) => ({ ...trigger, event }))
    .find((each) => {
      const contexts = contextsOf(each);
      return (
        listensFor(data.value, each) &&
        jobRuns(recordAt(data.value, "jobs"), `${at[1]}`, contexts) &&
        isMet(holder, contexts)
      );
    });
}
