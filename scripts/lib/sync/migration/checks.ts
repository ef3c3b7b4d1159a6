// Which check a branch's rules should require once a call has moved.
import { recordAt, textAt } from "../../core/files/data.ts";
import type { Callee } from "../callees.ts";
import type { Call } from "../callers.ts";
import { jobOf } from "./caller.ts";
import { type Caller, isExpression } from "./mapping.ts";

/** For each workflow that judges a pull request, the job that is red whenever the verdict is. */
export const GATES: Record<string, string> = {
  "changelog.yaml": "validation",
  "changeset-check.yaml": "check",
  "ci.yaml": "result",
  "codegen-drift.yaml": "drift",
  "dependency-review.yaml": "review",
  "pr-title.yaml": "pr-title",
  "reports.yaml": "build",
  "wiki-preview.yaml": "build",
};

const isOfPullRequests = (event: string) => event.startsWith("pull_request") || event === "merge_group";

export function checkNotes(call: Call, { jobName, events }: Caller, to: string, callee: Callee): string[] {
  if (!callee.jobs) return [];
  const gate = textAt(callee.jobs[GATES[to] ?? ""], "name");
  const hasFixedName = !isExpression(jobName) && !recordAt(jobOf(call), "strategy").matrix;
  // The checks of a push show on that branch's pull request too.
  const mayGate = events.some(isOfPullRequests) || (to === "ci.yaml" && events.includes("push"));
  if (!mayGate && !events.includes("workflow_call")) return [];
  return gate && hasFixedName
    ? [`Its checks have new names. Where one was required, require "${jobName} / ${gate}".`]
    : ["Its checks have new names. If one was required, take its new name from the first run."];
}
