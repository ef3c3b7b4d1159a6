// Works a repository's own workflows out for each sample event, and runs nothing.
import { Disk, type Tree } from "../../../projects/shell/disk.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import { eventsOf, listensFor } from "../../../projects/workflows/events.ts";
import type { ActionResult, Job, JobFollower, Step } from "../../../projects/workflows/followers.ts";
import { walkWorkflow } from "../../../projects/workflows/walk.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { isPullRequest, type Trigger, workflowEventOf } from "../../specs/trigger.ts";
import { gitTagOf } from "../../tags/occasion.ts";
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
import { followGoreleaser } from "./goreleaser.ts";
import { HELPER_ACTIONS, RELEASE_TOOL, releaseOutputs } from "./helper-actions.ts";
import { Ledger } from "./ledger.ts";
import { metadataAction } from "./metadata.ts";
import { type Home, type Sample, samplesFor } from "./samples.ts";
import { followScript, type Setting } from "./scripts.ts";

export interface Replay {
  /** One for each sample. The first is that of a push to the default branch. */
  ledgers: Ledger[];
  /** The workflows that were followed, by their path. */
  workflows: Map<string, unknown>;
  /** Those that publish in the run that makes a release, which is taken for that release's event. */
  releasing: Set<string>;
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
  ...HELPER_ACTIONS,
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
  return RELEASE_TOOL.test(uses) ? { outputs: releaseOutputs(releasedTag) } : result;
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

  walk(path: string, trigger: Trigger, ledger: Ledger, releasedTag = ""): void {
    const { checkout, versions, tree, document } = this;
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
          hasOtherActions ? (dotEnvOf(tree, "").get(name) ?? unknown(`env.${name}`)) : undefined,
      };
    };
    const contexts = contextsFor(trigger, document(path));
    walkWorkflow(path, { document, contexts, startJob, newDisk: () => new Disk(tree) });
  }
}

/** Its pull requests are the same sample's, whichever of the two events tells of them. */
function isStartedBy(workflow: unknown, trigger: Trigger): boolean {
  const event = workflowEventOf(trigger);
  return (
    listensFor(workflow, event) ||
    (isPullRequest(trigger) && listensFor(workflow, { ...event, name: "pull_request_target" }))
  );
}

const isStableRelease = ({ trigger, prerelease }: Sample) => trigger.event === "release" && !prerelease;

/** Adds what a workflow publishes only when its push has made a release. Tells whether there is any. */
function addOwnRelease(replayer: Replayer, path: string, push: Ledger, release: Ledger): boolean {
  const run = new Ledger(release.sample, push);
  replayer.walk(path, push.sample.trigger, run, gitTagOf(release.sample.trigger));
  const isNew = ({ name, tag }: Ledger["publications"][number]) => !push.pushed.has(`${name}:${tag}`);
  if (!run.publications.some(isNew)) return false;
  release.absorb(run, run.publications.filter(isNew));
  return true;
}

/** `isSlipways` tells the workflows to leave out. */
export function replayWorkflows(checkout: Checkout, home: Home, isSlipways: (path: string) => boolean): Replay {
  const replayer = new Replayer(checkout);
  const paths = checkout.list(".github/workflows").filter((path) => /\.ya?ml$/.test(path) && !isSlipways(path));
  const mayPublish = paths.filter((path) => MAY_PUBLISH.test(JSON.stringify(replayer.document(path) ?? "")));
  const workflows = new Map(mayPublish.map((path) => [path, replayer.document(path)]));
  const ledgers: Ledger[] = [];
  const releasing = new Set<string>();
  for (const sample of samplesFor([...workflows.values()], home)) {
    const [push] = ledgers;
    const ledger = new Ledger(sample, push);
    for (const [path, workflow] of workflows) {
      const mayRelease = "push" in eventsOf(workflow) && RELEASE_TOOL.test(JSON.stringify(workflow));
      if (isStartedBy(workflow, sample.trigger)) replayer.walk(path, sample.trigger, ledger);
      else if (push && mayRelease && isStableRelease(sample) && addOwnRelease(replayer, path, push, ledger))
        releasing.add(path);
    }
    ledgers.push(ledger);
  }
  const unreadable = paths
    .map((path) => documentsOf(checkout, path))
    .filter((each): each is PassedOver => !Array.isArray(each));
  return { ledgers, workflows, releasing, versions: replayer.versions, unreadable };
}
