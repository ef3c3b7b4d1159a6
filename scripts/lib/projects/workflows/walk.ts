// Takes a workflow through its jobs for one event, and into the reusable workflows that can be read.
import { isRecord, listAt, recordAt, textAt } from "../../core/files/data.ts";
import { WORKSPACE } from "../shell/disk.ts";
import { unknown } from "../shell/unknown.ts";
import { eventsOf, listed } from "./events.ts";
import { type Contexts, conditionOf, filled, filledText, withOthers } from "./expressions.ts";
import type { Follower, Job, Outputs } from "./followers.ts";
import { legsOf } from "./matrix.ts";
import { declaredOutputs, inputsFrom, JobWalk, MOST_DEPTH, textsAt } from "./steps.ts";

interface JobResult {
  result: "success" | "failure" | "skipped";
  outputs: Outputs;
  doubt?: string;
  conditions: string[];
}

/** How a workflow came to run. */
interface Entry {
  /** The file that the event started. */
  workflow: string;
  /** The ids of the jobs that called it. */
  callers: string[];
  /** Of its own repository. */
  root: string;
  matrix: Record<string, unknown>;
  contexts: Contexts;
  doubt?: string;
  conditions: string[];
  /** Shared by all that one event starts, so that workflows which call each other in a ring come to an end. */
  left: { jobs: number };
}

const MOST_JOBS = 1000;

const runDefaults = (holder: unknown) => recordAt(recordAt(holder, "defaults"), "run");

function settingsOf(job: Record<string, unknown>, contexts: Contexts): Record<string, unknown> {
  return Object.fromEntries(
    ["services", "container", "continue-on-error"].map((key) => [key, filled(job[key], contexts)]),
  );
}

class WorkflowWalk {
  readonly results: Record<string, JobResult> = {};
  private readonly jobs: Record<string, unknown>;

  constructor(
    private readonly document: unknown,
    private readonly entry: Entry,
    private readonly follower: Follower,
  ) {
    this.jobs = recordAt(document, "jobs");
    for (const id of Object.keys(this.jobs)) this.resultOf(id);
  }

  private resultOf(id: string): JobResult {
    const known = this.results[id];
    if (known) return known;
    const skipped: JobResult = { result: "skipped", outputs: {}, conditions: [] };
    this.results[id] = skipped;
    const job = recordAt(this.jobs, id);
    const needed = listed(job.needs).map((each) => [each, this.resultOf(each)] as const);
    const contexts = { ...this.entry.contexts, needs: Object.fromEntries(needed) };
    const outlivesItsNeeds = /\b(always|cancelled|failure)\(\)/.test(`${job.if}`);
    const condition = conditionOf(job, contexts);
    if (!condition || (!outlivesItsNeeds && needed.some(([, { result }]) => result !== "success"))) return skipped;

    const earlier = [this.entry, ...(outlivesItsNeeds ? [] : needed.map(([, result]) => result))];
    const doubt = condition === true ? earlier.find((each) => each.doubt)?.doubt : condition.doubt;
    const conditions = [...new Set([...earlier.flatMap((each) => each.conditions), ...listed(job.if)])];
    const legs = legsOf(filled(recordAt(job, "strategy").matrix, contexts)).map((matrix) =>
      this.leg(id, job, {
        ...this.entry,
        contexts: { ...contexts, matrix },
        matrix: { ...this.entry.matrix, ...matrix },
        doubt,
        conditions,
      }),
    );
    const outputs = Object.assign({}, ...legs);
    this.results[id] = { result: legs.includes(undefined) ? "failure" : "success", outputs, doubt, conditions };
    return this.results[id];
  }

  /** Gives its outputs, or `undefined` where it fails. */
  private leg(id: string, typed: Record<string, unknown>, entry: Entry): Outputs | undefined {
    if (entry.left.jobs-- <= 0) return undefined;
    const { contexts, workflow, matrix, conditions, doubt } = entry;
    const uses = textAt(typed, "uses");
    const callers = [...entry.callers, id];
    const callee = uses && this.follower.callee(uses, entry.root);
    if (callee && callers.length >= MOST_DEPTH) return {};
    if (callee) return this.call(callee.document, typed, { ...entry, callers, root: callee.root });

    const environment = textAt(typed.environment, "name") ?? textAt(typed, "environment");
    const job: Job = {
      workflow,
      id: callers.join(" / "),
      matrix,
      runner: JSON.stringify(filled(typed["runs-on"] ?? "", contexts)),
      environment: environment && filledText(environment, contexts),
      calls: uses,
      conditions,
      settings: settingsOf(typed, { ...contexts, env: textsAt(this.document, "env", contexts) }),
      disk: this.follower.newDisk(),
    };
    const walk = new JobWalk(job, this.follower, doubt);
    if (uses) {
      const step = { id: "call", uses, with: { ...recordAt(typed, "secrets"), ...recordAt(typed, "with") } };
      const after = walk.steps([step], { contexts, env: {}, defaults: {}, doubt, trail: [] });
      const outputs = recordAt(recordAt(after?.steps, "call"), "outputs");
      return withOthers(outputs, (name) => unknown(`the output ${name} of the job ${id}`));
    }
    const shared = textsAt(this.document, "env", contexts);
    const env = { ...shared, ...textsAt(typed, "env", { ...contexts, env: shared }) };
    const defaults = { ...runDefaults(this.document), ...runDefaults(typed) };
    const after = walk.steps(listAt(typed, "steps"), { contexts, env, defaults, doubt, trail: [] });
    const outputs = after && Object.entries(textsAt(typed, "outputs", after));
    // A leg does not overwrite another's output with an empty one.
    return outputs && Object.fromEntries(outputs.filter(([, value]) => value !== ""));
  }

  private call(called: unknown, typed: Record<string, unknown>, entry: Entry): Outputs | undefined {
    const declared = recordAt(eventsOf(called), "workflow_call");
    const given = recordAt(filled({ with: typed.with }, entry.contexts), "with");
    const { github, vars, secrets } = entry.contexts;
    const own = { GITHUB_TOKEN: textAt(github, "token"), ...textsAt(typed, "secrets", entry.contexts) };
    const contexts = {
      github,
      vars,
      secrets: typed.secrets === "inherit" ? secrets : own,
      inputs: inputsFrom(recordAt(declared, "inputs"), given, entry.contexts),
    };
    const { results } = new WorkflowWalk(called, { ...entry, contexts }, this.follower);
    const hasFailed = Object.values(results).some(({ result }) => result === "failure");
    return hasFailed ? undefined : declaredOutputs(declared, { ...contexts, jobs: results });
  }
}

export function walkWorkflow(path: string, document: unknown, follower: Follower): void {
  const name = textAt(document, "name") ?? path;
  const github = {
    ...(isRecord(follower.contexts.github) && follower.contexts.github),
    workflow: name,
    workspace: WORKSPACE,
  };
  const contexts = { ...follower.contexts, github };
  const entry = {
    workflow: path,
    callers: [],
    root: WORKSPACE,
    matrix: {},
    contexts,
    conditions: [],
    left: { jobs: MOST_JOBS },
  };
  new WorkflowWalk(document, entry, follower);
}
