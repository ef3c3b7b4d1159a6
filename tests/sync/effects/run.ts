// The steps that a caller of Slipway's workflows would run on a trigger.
import { posix } from "node:path";
import { Disk } from "../../../scripts/lib/projects/shell/disk.ts";
import { unknown } from "../../../scripts/lib/projects/shell/unknown.ts";
import { withOthers } from "../../../scripts/lib/projects/workflows/expressions.ts";
import { walkWorkflow } from "../../../scripts/lib/projects/workflows/walk.ts";
import { reusable } from "../../support/workflows.ts";

const REPOSITORY = "acme/shop";

const push = (branch) => ({ event_name: "push", ref: `refs/heads/${branch}`, ref_name: branch });

function pull(event_name, action, { head = "work", author = "someone", ...fields } = {}) {
  const pull_request = {
    number: 7,
    head: { ref: head, repo: { full_name: REPOSITORY } },
    base: { ref: "main" },
    user: { login: author },
    ...fields,
  };
  return { event_name, ref: "refs/pull/7/merge", ref_name: "7/merge", head_ref: head, event: { action, pull_request } };
}

export const TRIGGERS = {
  pull: pull("pull_request", "opened"),
  dependabot: pull("pull_request", "opened", { author: "dependabot[bot]" }),
  merged: pull("pull_request", "closed", { merged: true }),
  "release-merged": pull("pull_request", "closed", { merged: true, head: "release/v1.2.0" }),
  target: pull("pull_request_target", "opened"),
  "target-merged": pull("pull_request_target", "closed", { merged: true }),
  "target-closed": pull("pull_request_target", "closed", { merged: false }),
  review: pull("pull_request_review", "submitted"),
  issue: { ...push("main"), event_name: "issues", event: { action: "opened", issue: {} } },
  mention: { ...push("main"), event_name: "issue_comment", event: { comment: { body: "@claude why?" } } },
  main: push("main"),
  development: push("development"),
  release: push("release-1.2"),
  tag: { event_name: "push", ref: "refs/tags/v1.2.3", ref_name: "v1.2.3" },
  manual: { ...push("main"), event_name: "workflow_dispatch" },
  schedule: { ...push("main"), event_name: "schedule" },
  package: { ...push("main"), event_name: "registry_package" },
};

const lines = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`);

/** Each step as text: its action or script, then its inputs and variables. One that only a run can decide counts. */
export function stepsOn(trigger, caller) {
  const { event, ...context } = TRIGGERS[trigger];
  const repository = { name: "shop", full_name: REPOSITORY, default_branch: "main", private: false };
  const github = {
    ...context,
    actor: "someone",
    repository: REPOSITORY,
    repository_owner: "acme",
    event: { ...event, repository },
  };
  const steps = [];
  const record = (step, text) =>
    void steps.push([text, ...lines({ environment: step.job.environment, ...step.inputs, ...step.env })].join("\n"));
  walkWorkflow("caller.yml", caller, {
    contexts: {
      github,
      inputs: {},
      vars: withOthers({}, (name) => `variable ${name}`),
      secrets: withOthers({}, (name) => `secret ${name}`),
    },
    callee(uses) {
      const name = posix.basename(uses.replace(/@.*/, ""));
      const found = uses.includes(".github/workflows/") && reusable.find((each) => each.name === name);
      return found ? { document: found.data, path: found.path, root: "/slipway" } : undefined;
    },
    translate: String,
    newDisk: () => new Disk({ paths: [], read: () => undefined, has: () => false }),
    startJob: () => ({
      restate: (typed) => typed,
      arrive() {},
      action: (step) => record(step, step.uses),
      script: record,
      unsetVariable: (name) => unknown(name),
    }),
  });
  return steps;
}
