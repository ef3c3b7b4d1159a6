// Works a repository's own workflows out for each sample event, and runs nothing.
import { Disk, type Tree } from "../../../projects/shell/disk.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import type { Address } from "../../../projects/workflows/addresses.ts";
import type { Job, JobFollower } from "../../../projects/workflows/followers.ts";
import { walkWorkflow } from "../../../projects/workflows/walk.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { documentsOf, treeOf } from "../documents.ts";
import { dotEnvOf } from "../stated/compose-project.ts";
import type { PassedOver } from "../statement.ts";
import { followAction } from "./actions.ts";
import { Callees, workflowsIn } from "./callees.ts";
import { contextsFor } from "./contexts.ts";
import { Engine } from "./engine.ts";
import { FileVersions } from "./file-versions.ts";
import { Ledger, type Publication } from "./ledger.ts";
import { type Home, type Sample, samplesFor } from "./samples.ts";
import { followScript } from "./scripts.ts";
import { type IndirectRun, indirectRuns, isStartedBy, upstreamOf, type WorkflowRun } from "./starts.ts";

/** Triggers that the caller needs, since a workflow publishes for an event that does not start it. */
export type StandIn = Pick<IndirectRun, "on" | "note"> & { workflow: string; sample: Sample };

export interface Workflow {
  path: string;
  document: unknown;
  /** As JSON, with all that it calls. */
  text: string;
  /** What it calls in other repositories that could not be read. */
  unread: Address[];
}

export interface Replay {
  /** One for each sample. The first is that of a push to the default branch. */
  ledgers: Ledger[];
  /** Those that were followed, by their path. */
  workflows: Map<string, Workflow>;
  standIns: StandIn[];
  versions: FileVersions;
  unreadable: PassedOver[];
}

/** A workflow without any of these words cannot get at a registry. */
const MENTIONS_IMAGES = /docker|podman|buildah|\bko\b|goreleaser|registry|ghcr|quay|image|container/i;

class Replayer {
  readonly versions: FileVersions;
  readonly callees: Callees;
  /** The workflows whose scripts are taken to pass. */
  readonly lenient = new Set<Workflow>();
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

  private walk(workflow: Workflow, ledger: Ledger, { trigger, payload, releasedTag = "" }: WorkflowRun): void {
    const { checkout, versions, tree } = this;
    const startJob = (job: Job): JobFollower => {
      const setting = { engine: new Engine(job, ledger), checkout, trigger, versions };
      let hasOtherActions = false;
      ledger.jobs.push(job);
      return {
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
      contexts: contextsFor(trigger, workflow.document, payload),
      ignoresFailures: this.lenient.has(workflow),
      startJob,
      newDisk: () => new Disk(tree),
    });
  }

  /** Adds to the ledger what the run publishes, less what the workflow would without that event. Gives that. */
  private publishedOnlyBy(workflow: Workflow, ledger: Ledger, indirect: IndirectRun): Publication[] {
    const run = new Ledger(ledger.sample, ledger.earlier);
    const usual = new Ledger(ledger.sample);
    this.walk(workflow, run, indirect);
    if (indirect.usual) this.walk(workflow, usual, indirect.usual);
    const publications = run.publications.filter(({ name, tag }) => !usual.pushed.has(`${name}:${tag}`));
    if (publications.length) ledger.absorb(run, publications);
    return publications;
  }

  /** `all` has the documents of every workflow, any of which may start one of these. */
  replay(workflows: Workflow[], samples: Sample[], all: unknown[]): Pick<Replay, "ledgers" | "standIns"> {
    const ledgers: Ledger[] = [];
    const standIns: StandIn[] = [];
    for (const sample of samples) {
      const [push] = ledgers;
      const ledger = new Ledger(sample, push);
      for (const workflow of workflows) {
        if (!sample.isRelayed && isStartedBy(workflow.document, sample.trigger, all))
          this.walk(workflow, ledger, { trigger: sample.trigger });
        for (const indirect of indirectRuns(workflow, sample, all)) {
          const publications = this.publishedOnlyBy(workflow, ledger, indirect);
          if (publications.length)
            standIns.push({ workflow: workflow.path, sample, on: indirect.on, note: indirect.note });
        }
      }
      if (!sample.isRelayed || ledger.publications.length) ledgers.push(ledger);
    }
    return { ledgers, standIns };
  }
}

/** A check that no sample passes, such as of the tag against a file, says nothing of real runs. */
function alwaysFails({ path }: Workflow, ledgers: Ledger[]): boolean {
  const isOwn = (job: Job) => job.workflow === path;
  const publishes = ledgers.some(({ publications }) => publications.some(({ step }) => isOwn(step.job)));
  return !publishes && ledgers.some(({ jobs }) => jobs.some((job) => isOwn(job) && job.hasFailed));
}

/** `isSlipways` tells the workflows to leave out. The triggers of `callers` get samples too. */
export function replayWorkflows(
  checkout: Checkout,
  home: Home,
  isSlipways: (path: string) => boolean,
  callers: unknown[] = [],
): Replay {
  const replayer = new Replayer(checkout, home);
  const { callees } = replayer;
  const paths = workflowsIn(checkout).filter((path) => !isSlipways(path));
  const all = paths.map((path): Workflow => {
    const documents = callees.reachedBy(path);
    return { path, document: documents[0], text: JSON.stringify(documents), unread: callees.missingFor(path) };
  });
  const workflows = all.filter(({ text, unread }) => MENTIONS_IMAGES.test(text) || unread.length);
  const documents = all.map(({ document }) => document);
  const upstream = workflows.flatMap(({ document }) => upstreamOf(document, documents));
  const samples = samplesFor(
    [...workflows.flatMap(({ path }) => callees.reachedBy(path)), ...upstream, ...callers],
    home,
  );

  const strict = replayer.replay(workflows, samples, documents);
  for (const workflow of workflows) if (alwaysFails(workflow, strict.ledgers)) replayer.lenient.add(workflow);
  return {
    ...(replayer.lenient.size ? replayer.replay(workflows, samples, documents) : strict),
    workflows: new Map(workflows.map((workflow) => [workflow.path, workflow])),
    versions: replayer.versions,
    unreadable: paths
      .map((path) => documentsOf(checkout, path))
      .filter((each): each is PassedOver => !Array.isArray(each)),
  };
}
