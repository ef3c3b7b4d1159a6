// Takes workflows through the sample events.
import { Disk, type Tree } from "../../../projects/shell/disk.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import type { Address } from "../../../projects/workflows/addresses.ts";
import type { Job, JobFollower } from "../../../projects/workflows/followers.ts";
import { walkWorkflow } from "../../../projects/workflows/walk.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import { treeOf } from "../documents.ts";
import { dotEnvOf } from "../stated/compose-project.ts";
import { followAction } from "./actions.ts";
import { Callees } from "./callees.ts";
import { contextsFor } from "./contexts.ts";
import { Engine } from "./engine.ts";
import { FileVersions } from "./file-versions.ts";
import { Ledger, type Publication } from "./ledger.ts";
import { MAY_TAG, ownReleaseIn } from "./own-release.ts";
import { isUnderLastTag, RELEASE_TOOL, withEarlierTag } from "./release-tools.ts";
import { restatedStep } from "./restating.ts";
import { RunValues } from "./run-values.ts";
import type { Home, Sample } from "./samples.ts";
import { followScript } from "./scripts.ts";
import { branchStarts, directRuns, type IndirectRun, indirectRuns, type WorkflowRun } from "./starts.ts";

type Needed = Pick<IndirectRun, "on" | "note">;

/** A tag that is made with the workflow's token starts nothing, so relay-release starts the caller for it. */
const RELAYED: Needed = { on: { workflow_dispatch: null } };

/** Triggers that the caller needs, since a workflow publishes for an event that does not start it. */
export type StandIn = Needed & { workflow: string; sample: Sample };

export interface Workflow {
  path: string;
  document: unknown;
  /** As JSON, with all that it calls. */
  text: string;
  /** What it calls in other repositories that could not be read. */
  unread: Address[];
}

export class Replayer {
  readonly versions: FileVersions;
  readonly callees: Callees;
  /** The workflows whose checks are taken to pass. */
  readonly lenient = new Set<Workflow>();
  readonly runValues = new RunValues();
  private readonly tree: Tree;
  private samples: Sample[] = [];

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

  private walk(workflow: Workflow, ledger: Ledger, run: WorkflowRun): void {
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

  /** Adds to the ledger what the run publishes, less what the workflow would without that event. Gives that. */
  private publishedOnlyBy(workflow: Workflow, ledger: Ledger, indirect: Omit<IndirectRun, "on">): Publication[] {
    const run = new Ledger(ledger.sample, ledger.earlier);
    const usual = new Ledger(ledger.sample);
    this.walk(workflow, run, indirect);
    if (indirect.usual) this.walk(workflow, usual, indirect.usual);
    const publications = run.publications.filter(({ name, tag }) => !usual.pushed.has(`${name}:${tag}`));
    if (publications.length) ledger.absorb(run, publications);
    return publications;
  }

  /** One run by itself, and the release that its scripts make, if any. */
  private alone(workflow: Workflow, { sample, earlier }: Ledger, run: WorkflowRun) {
    const ledger = new Ledger({ ...sample, trigger: run.trigger }, earlier);
    this.walk(workflow, ledger, run);
    const release = ownReleaseIn(ledger, this.versions);
    const hasSample = this.samples.some(
      ({ isRelayed, refPrefix }) => isRelayed && refPrefix === (release?.prefix ?? refPrefix),
    );
    return { ledger, release: hasSample ? release : undefined };
  }

  /** Adds what the run publishes, less what goes with a release of its own. */
  private addDirect(workflow: Workflow, ledger: Ledger, run: WorkflowRun): void {
    const hasReleaseTool = RELEASE_TOOL.test(workflow.text) && branchOf(run.trigger) === run.trigger.defaultBranch;
    if (!hasReleaseTool && !MAY_TAG.test(workflow.text)) return void this.walk(workflow, ledger, run);
    const { ledger: own, release } = this.alone(workflow, ledger, run);
    // Beside the tool, Slipway would read the last tag before the new one is made, and push over the last release.
    const namesLastTag = ({ tag }: Publication) => hasReleaseTool && isUnderLastTag(tag, run.trigger);
    ledger.absorb(
      own,
      own.publications.filter((each) => !release?.includes(each) && !namesLastTag(each)),
    );
  }

  /** Adds what the workflow publishes when it makes the sample's tag. Gives nothing where that is nothing. */
  private addOwnRelease(workflow: Workflow, ledger: Ledger, all: unknown[]): Needed[] {
    const { trigger, refPrefix } = ledger.sample;
    const tag = gitTagOf(trigger);
    const starts = branchStarts(workflow.document, trigger, all);
    const [first] = starts;
    if (first && RELEASE_TOOL.test(workflow.text)) {
      const run = { trigger: first, releasedTag: tag, usual: { trigger: withEarlierTag(first) } };
      return this.publishedOnlyBy(workflow, ledger, run).length ? [RELAYED] : [];
    }
    for (const start of MAY_TAG.test(workflow.text) ? starts : []) {
      const { release } = this.alone(workflow, ledger, { trigger: start });
      if (!release || (release.prefix ?? refPrefix) !== refPrefix) continue;
      const translate = (text: string) => release.translate(text, tag);
      const { ledger: own } = this.alone(workflow, ledger, { trigger: start, translate });
      // Where the tag has been made, its condition has held.
      const publications = own.publications.filter(release.includes).map((each) => ({ ...each, doubt: undefined }));
      ledger.absorb(own, publications);
      const isGuessed = release.prefix === undefined && refPrefix !== "";
      return [
        {
          ...RELAYED,
          note: isGuessed
            ? "Only a run knows its release's tag. Check whether the image's tags keep its v."
            : undefined,
        },
      ];
    }
    return [];
  }

  /** Gives the triggers that the caller needs for it, beside the workflow's own. */
  private add(workflow: Workflow, ledger: Ledger, all: unknown[]): Needed[] {
    const { document } = workflow;
    const { sample } = ledger;
    if (sample.isRelayed) return this.addOwnRelease(workflow, ledger, all);
    for (const run of directRuns(document, sample.trigger, all)) this.addDirect(workflow, ledger, run);
    return indirectRuns(document, sample, all).filter((run) => this.publishedOnlyBy(workflow, ledger, run).length);
  }

  /** `all` has the documents of every workflow, any of which may start one of these. */
  replay(workflows: Workflow[], samples: Sample[], all: unknown[]): { ledgers: Ledger[]; standIns: StandIn[] } {
    this.samples = samples;
    const ledgers: Ledger[] = [];
    const standIns: StandIn[] = [];
    for (const sample of samples) {
      // A release may promote what its tag's push, or else the branch's, has published.
      const ofTag = ledgers.find(
        (each) => sample.trigger.event === "release" && each.sample.trigger.tag === sample.trigger.tag,
      );
      const ledger = new Ledger(sample, ofTag ?? ledgers[0]);
      for (const workflow of workflows)
        standIns.push(
          ...this.add(workflow, ledger, all).map(({ on, note }) => ({ workflow: workflow.path, sample, on, note })),
        );
      if (!sample.isRelayed || ledger.publications.length) ledgers.push(ledger);
    }
    return { ledgers, standIns };
  }
}
