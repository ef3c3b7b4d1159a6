// Works out the repository's own workflows for a pull request, and notes what each job runs.
import { recordAt, textAt } from "../../core/files/data.ts";
import { treeOf } from "../../images/discovery/documents.ts";
import { Callees, workflowsIn } from "../../images/discovery/replay/callees.ts";
import type { Home } from "../../images/discovery/replay/samples.ts";
import type { Checkout } from "../../images/inference/checkout.ts";
import { Disk, type Tree } from "../../projects/shell/disk.ts";
import { Budget, linesOf, TooLong, unfollowed } from "../../projects/shell/outcome.ts";
import { isKnown, shown } from "../../projects/shell/unknown.ts";
import { listensFor } from "../../projects/workflows/events.ts";
import { type Contexts, partlyKnown, withOthers } from "../../projects/workflows/expressions.ts";
import type { Job, JobFollower } from "../../projects/workflows/followers.ts";
import { FILES } from "../../projects/workflows/steps.ts";
import { walkWorkflow } from "../../projects/workflows/walk.ts";
import { followAction, isKnownAction } from "./actions.ts";
import { noteScript, tellPurposeByJobName } from "./own-commands.ts";
import { OwnJob } from "./own-job.ts";

export type OwnEvent = "pull_request" | "push";

/** The runner has these on its PATH, or the tools in them come by the input `tools`. */
const USUAL_FOLDER = /\/(\.local|\.poetry|\.cargo|go)\/bin$/;

function contextsFor(event: OwnEvent, { owner, name, defaultBranch }: Home): Contexts {
  const isPull = event === "pull_request";
  const repository = owner && `${owner}/${name}`;
  const payload = isPull ? { pull_request: { draft: false, labels: [] } } : { pull_request: null };
  const github = {
    event_name: event,
    event: payload,
    ref: isPull ? "refs/pull/1/merge" : `refs/heads/${defaultBranch}`,
    ref_type: "branch",
    repository,
    repository_owner: owner,
  };
  // Each service's port is published as it is.
  const services = withOthers({}, () => ({ ports: withOthers({}, String) }));
  return { github: partlyKnown(github, "github"), inputs: {}, job: { services, status: "success" } };
}

function followerOf(own: OwnJob, tree: Tree): JobFollower {
  const { disk } = own.job;
  return {
    restate: (typed) => typed,
    arrive() {},
    unsetVariable: () => undefined,
    action(step) {
      noteScript(own, step, followAction(own, step), tree);
      return { outputs: step.uses?.startsWith("actions/cache") ? {} : undefined };
    },
    script(step, script, follow) {
      if (!follow) return own.omit(step.label, "It is not written for bash.");
      noteScript(own, step, script, tree);
      try {
        // For the outputs and the variables that it sets.
        follow({ disk, budget: new Budget(), run: ({ words }) => unfollowed(words) });
      } catch (error) {
        if (!(error instanceof TooLong)) throw error;
      }
      const added = linesOf(disk.written.get(FILES.GITHUB_PATH) ?? "");
      own.pathFolders.push(...added.filter((folder) => isKnown(folder) && !USUAL_FOLDER.test(folder)));
    },
  };
}

function start(job: Job): OwnJob {
  const own = new OwnJob(job);
  Object.assign(own.services, recordAt(job.settings, "services"));
  const [system] = /windows|macos/i.exec(job.runner) ?? [];
  if (system) own.obstacle = `It runs on ${/win/i.test(system) ? "Windows" : "macOS"}.`;
  if (`${job.settings["continue-on-error"]}` === "true") own.obstacle ??= "It is allowed to fail.";

  const image = textAt(job.settings, "container") ?? textAt(job.settings.container, "image");
  if (!image) return own;
  own.omit(`the container ${shown(image)}`, "Its commands run on the runner itself.");
  const [, name, version] = /(?:^|\/)(node|python|golang|rust|php):(\d[\d.]*)/.exec(image) ?? [];
  if (!/(^|\/)(node|python|golang|rust|php|maven|gradle|ubuntu|debian)\b(?!.*alpine)/.test(image))
    own.obstacle ??= `It needs the container ${shown(image)}.`;
  if (name) Object.assign(own.versions, { [name === "golang" ? "go" : name]: version });
  return own;
}

/** `isSlipways` tells the workflows that are not the repository's own. */
export function ownJobsOn(
  event: OwnEvent,
  checkout: Checkout,
  home: Home,
  isSlipways: (path: string) => boolean,
): OwnJob[] {
  const tree = { ...treeOf(checkout), called: home.called };
  const callees = new Callees(checkout, home);
  const jobs: OwnJob[] = [];
  for (const path of workflowsIn(checkout).filter((each) => !isSlipways(each))) {
    const document = callees.find(`./${path}`)?.document;
    if (
      !listensFor(document, { name: event, ref: `refs/heads/${home.defaultBranch}`, types: ["opened", "synchronize"] })
    )
      continue;
    walkWorkflow(path, document, {
      callee: (uses, root) => (isKnownAction(uses) ? undefined : callees.find(uses, root)),
      contexts: contextsFor(event, home),
      ignoresFailures: true,
      translate: String,
      newDisk: () => new Disk(tree),
      startJob(job) {
        const own = start(job);
        jobs.push(own);
        return followerOf(own, tree);
      },
    });
  }
  jobs.forEach(tellPurposeByJobName);
  return jobs;
}
