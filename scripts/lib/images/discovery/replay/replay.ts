// Works a repository's own workflows out for each sample event, and runs nothing.
import { Disk, type Tree } from "../../../projects/shell/disk.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import type { ActionResult, Job, JobFollower, Step } from "../../../projects/workflows/followers.ts";
import { walkWorkflow } from "../../../projects/workflows/walk.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { documentsOf, treeOf } from "../documents.ts";
import { dotEnvOf } from "../stated/compose-project.ts";
import type { PassedOver } from "../statement.ts";
import { download, upload } from "./artifacts.ts";
import { bakeAction, bakeListing } from "./bake.ts";
import {
  type Action,
  buildah,
  buildPush,
  githubBuilder,
  likeABuilder,
  mergeAction,
  pushToRegistry,
} from "./build-actions.ts";
import { contextsFor } from "./contexts.ts";
import { Engine } from "./engine.ts";
import { FileVersions } from "./file-versions.ts";
import { githubScript } from "./github-script.ts";
import { followGoreleaser } from "./goreleaser.ts";
import { HELPER_ACTIONS, RELEASE_TOOL, releaseOutputs, TAG_TOOL } from "./helper-actions.ts";
import { Ledger, type Publication } from "./ledger.ts";
import { metadataAction } from "./metadata.ts";
import { type Home, samplesFor } from "./samples.ts";
import { followScript, type Setting } from "./scripts.ts";
import { type IndirectRun, indirectRuns, isStartedBy, upstreamOf, type WorkflowRun } from "./starts.ts";
import { VALUE_ACTIONS } from "./value-actions.ts";

/** Triggers that the caller needs, since a workflow publishes for an event that does not start it. */
export type StandIn = Pick<IndirectRun, "on" | "note"> & { workflow: string };

export interface Replay {
  /** One for each sample. The first is that of a push to the default branch. */
  ledgers: Ledger[];
  /** The workflows that were followed, by their path. */
  workflows: Map<string, unknown>;
  standIns: StandIn[];
  versions: FileVersions;
  unreadable: PassedOver[];
}

const ACTIONS: [uses: RegExp, action: Action][] = [
  [/\/build-push-action$/, buildPush],
  [/^docker\/metadata-action$|ghaction-docker-meta$/, metadataAction],
  [/\/bake-action$/, bakeAction],
  [/\/bake-action\/subaction\//, bakeListing],
  [/^docker\/github-builder(-experimental)?\//, githubBuilder],
  [/^redhat-actions\/buildah-build$/, buildah],
  [/^redhat-actions\/push-to-registry$/, pushToRegistry],
  [/docker-manifest(-create)?-action$|tag-push-action$/, mergeAction],
  [/^actions\/upload-artifact$/, upload],
  [/^actions\/download-artifact$/, download],
  [/^actions\/github-script$/, githubScript],
  ...HELPER_ACTIONS,
  ...VALUE_ACTIONS,
];

/** A workflow without any of these words cannot get at a registry. */
const MAY_PUBLISH = /docker|podman|buildah|\bko\b|goreleaser|registry|ghcr|image|container|"uses":"\.\//i;

function followAction(step: Step, setting: Setting, releasedTag: string): ActionResult | undefined {
  const { engine, trigger } = setting;
  const uses = step.uses?.toLowerCase() ?? "";
  if (uses === "goreleaser/goreleaser-action") {
    const words = step.inputs.args?.match(/\S+/g) ?? [];
    if (words.length) followGoreleaser(words, { ...setting, step, env: new Map(Object.entries(step.wholeEnv)) });
    return {};
  }
  const action = ACTIONS.find(([pattern]) => pattern.test(uses))?.[1] ?? likeABuilder;
  const result = action(step, engine, trigger);
  if (!result) engine.leave(step);
  return RELEASE_TOOL.test(uses) || TAG_TOOL.test(uses) ? { outputs: releaseOutputs(releasedTag) } : result;
}

class Replayer {
  readonly versions: FileVersions;
  private readonly tree: Tree;

  constructor(private readonly checkout: Checkout) {
    const plain = treeOf(checkout);
    this.versions = new FileVersions(plain.read);
    // A bake file's versions are bake's to read.
    this.tree = { ...plain, read: (path) => (/\.hcl$|bake/.test(path) ? plain.read(path) : this.versions.read(path)) };
  }

  document = (path: string): unknown => {
    const documents = documentsOf(this.checkout, path);
    return Array.isArray(documents) ? documents[0] : undefined;
  };

  walk(path: string, ledger: Ledger, { trigger, payload, releasedTag = "" }: WorkflowRun): void {
    const { checkout, versions, tree, document } = this;
    const isSetSomewhere = (name: string) => JSON.stringify(document(path)).includes(`${name}=`);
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
          hasOtherActions && !isSetSomewhere(name)
            ? (dotEnvOf(tree, "").get(name) ?? unknown(`env.${name}`))
            : undefined,
      };
    };
    const contexts = contextsFor(trigger, document(path), payload);
    walkWorkflow(path, { document, contexts, startJob, newDisk: () => new Disk(tree) });
  }

  /** Adds to the ledger what the run publishes, less what the workflow would without that event. Gives that. */
  publishedOnlyBy(path: string, ledger: Ledger, indirect: IndirectRun): Publication[] {
    const run = new Ledger(ledger.sample, ledger.earlier);
    const usual = new Ledger(ledger.sample);
    this.walk(path, run, indirect);
    if (indirect.usual) this.walk(path, usual, indirect.usual);
    const publications = run.publications.filter(({ name, tag }) => !usual.pushed.has(`${name}:${tag}`));
    if (publications.length) ledger.absorb(run, publications);
    return publications;
  }
}

/** `isSlipways` tells the workflows to leave out. The triggers of `callers` get samples too. */
export function replayWorkflows(
  checkout: Checkout,
  home: Home,
  isSlipways: (path: string) => boolean,
  callers: unknown[] = [],
): Replay {
  const replayer = new Replayer(checkout);
  const paths = checkout.list(".github/workflows").filter((path) => /\.ya?ml$/.test(path) && !isSlipways(path));
  const mayPublish = paths.filter((path) => MAY_PUBLISH.test(JSON.stringify(replayer.document(path) ?? "")));
  const workflows = new Map(mayPublish.map((path) => [path, replayer.document(path)]));
  const ledgers: Ledger[] = [];
  const standIns: StandIn[] = [];
  const all = paths.map(replayer.document);
  const upstream = [...workflows.values()].flatMap((workflow) => upstreamOf(workflow, all));
  for (const sample of samplesFor([...workflows.values(), ...upstream, ...callers], home)) {
    const [push] = ledgers;
    const ledger = new Ledger(sample, push);
    for (const [path, workflow] of workflows) {
      if (isStartedBy(workflow, sample.trigger, all)) replayer.walk(path, ledger, { trigger: sample.trigger });
      for (const indirect of indirectRuns(workflow, sample, all)) {
        const publications = replayer.publishedOnlyBy(path, ledger, indirect);
        if (publications.length) standIns.push({ workflow: path, on: indirect.on, note: indirect.note });
      }
    }
    ledgers.push(ledger);
  }
  const unreadable = paths
    .map((path) => documentsOf(checkout, path))
    .filter((each): each is PassedOver => !Array.isArray(each));
  return { ledgers, workflows, standIns, versions: replayer.versions, unreadable };
}
