// Takes one workflow through one run, and writes what it does into a ledger.
import { Disk, type Tree } from "../../../projects/shell/disk.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import type { Address } from "../../../projects/workflows/addresses.ts";
import type { Job, JobFollower } from "../../../projects/workflows/followers.ts";
import { walkWorkflow } from "../../../projects/workflows/walk.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { treeOf } from "../documents.ts";
import { dotEnvOf } from "../stated/compose-project.ts";
import { followAction } from "./actions.ts";
import { Callees } from "./callees.ts";
import { contextsFor } from "./contexts.ts";
import { Engine } from "./engine.ts";
import { FileVersions } from "./file-versions.ts";
import type { Ledger } from "./ledger.ts";
import { restatedStep } from "./restating.ts";
import { RunValues } from "./run-values.ts";
import type { Home } from "./samples.ts";
import { followScript } from "./scripts.ts";
import type { WorkflowRun } from "./starts.ts";

export interface Workflow {
  path: string;
  document: unknown;
  /** As JSON, with all that it calls. */
  text: string;
  /** What it calls in other repositories that could not be read. */
  unread: Address[];
}

export class Walker {
  readonly versions: FileVersions;
  readonly callees: Callees;
  /** The workflows whose checks are taken to pass. */
  readonly lenient = new Set<Workflow>();
  readonly runValues = new RunValues();
  private readonly tree: Tree;

  constructor(
    private readonly checkout: Checkout,
    home: Home,
  ) {
    const plain = treeOf(checkout);
    this.versions = new FileVersions(plain.read);
    this.callees = new Callees(checkout, home);
    // A bake file's versions are bake's to read.
    const read = (path: string) => (/\.hcl$|bake/.test(path) ? plain.read(path) : this.versions.read(path));
    this.tree = { ...plain, read, called: home.called };
  }

  walk(workflow: Workflow, ledger: Ledger, run: WorkflowRun): void {
    const { trigger, releasedTag = "", translate = String } = run;
    const history = releasedTag ? { ...trigger, describe: releasedTag } : trigger;
    const isLenient = this.lenient.has(workflow);
    const anyCommit = isLenient && trigger.event === "push" && { head_commit: { id: trigger.commit } };
    const payload = { ...anyCommit, ...run.payload };
    const { checkout, versions, tree } = this;
    const startJob = (job: Job): JobFollower => {
      const setting = { engine: new Engine(job, ledger), checkout, trigger, versions, translate, history };
      let hasOtherActions = false;
      ledger.jobs.push(job);
      // In a run that another event stands in for, the same steps would see something else.
      const nameFor = (at: number) => (source: string) =>
        run.isDirect
          ? this.runValues.nameFor(source, { workflow: workflow.path, document: workflow.document, jobId: job.id, at })
          : undefined;
      return {
        restate: (typed, at, contexts) => restatedStep(typed, contexts, nameFor(at)),
        arrive: (step, runs) => void (runs ? ledger.reachedSteps.add(step.id) : ledger.skippedSteps.push(step)),
        action(step) {
          const result = followAction(step, setting, releasedTag);
          hasOtherActions ||= !result;
          return result;
        },
        script: (step, script, follow) => followScript(step, script, follow, setting),
        // Such an action may have set it, and the root's .env is the usual place to load it from.
        unsetVariable: (name) =>
          hasOtherActions && !workflow.text.includes(`${name}=`)
            ? (dotEnvOf(tree, "").get(name) ?? unknown(`env.${name}`))
            : undefined,
      };
    };
    walkWorkflow(workflow.path, workflow.document, {
      callee: this.callees.find,
      contexts: contextsFor(trigger, { ...workflow, payload, translate, isLenient }),
      ignoresFailures: isLenient,
      translate,
      startJob,
      newDisk: () => new Disk(tree),
    });
  }
}
