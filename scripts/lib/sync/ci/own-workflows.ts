// Works out the repository's own workflows for a pull request, and notes what each job runs.
import { recordAt, textAt } from "../../core/files/data.ts";
import { treeOf } from "../../images/discovery/documents.ts";
import { Callees, workflowsIn } from "../../images/discovery/replay/callees.ts";
import type { Home } from "../../images/discovery/replay/samples.ts";
import type { Checkout } from "../../images/inference/checkout.ts";
import { mainPurpose, purposeOfName } from "../../projects/commands/purposes.ts";
import { readScript } from "../../projects/commands/read-script.ts";
import { statementsOf } from "../../projects/commands/statements.ts";
import { Disk, type Tree, WORKSPACE } from "../../projects/shell/disk.ts";
import { Budget, linesOf, TooLong, unfollowed } from "../../projects/shell/outcome.ts";
import { firstUnknown, isKnown, shown } from "../../projects/shell/unknown.ts";
import { isUsualCheck } from "../../projects/toolchains/toolchain.ts";
import { listensFor } from "../../projects/workflows/events.ts";
import { type Contexts, partlyKnown, withOthers } from "../../projects/workflows/expressions.ts";
import type { Job, JobFollower, Step } from "../../projects/workflows/followers.ts";
import { FILES } from "../../projects/workflows/steps.ts";
import { walkWorkflow } from "../../projects/workflows/walk.ts";
import { followAction, isKnownAction } from "./actions.ts";
import { type OwnCommand, OwnJob } from "./own-job.ts";
import { absorbSetUp } from "./set-up-commands.ts";

export type OwnEvent = "pull_request" | "push";

const TALKS_TO_RUNNER = /\bGITHUB_(ENV|OUTPUT|PATH|STEP_SUMMARY)\b|::(set-output|add-matcher)/;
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

const HANDLES_FILES = /^(mkdir|cp|mv|rm|chmod|touch|ln|tar|curl|wget|sleep|psql|mysql|createdb)$/;

function onlyPrints(script: string, calls: string[][]): boolean {
  const programs = calls.map(([program]) => program);
  const starts = script.match(/^[ \t]*[^#\s]\S*/gm) ?? [];
  return starts.every(
    (word) => /^(echo|printf|cat|pwd|env|which|type)$/.test(word.trim()) || programs.includes(word.trim()),
  );
}

function commandsOf(own: OwnJob, step: Step, script: string, tree: Tree): OwnCommand[] {
  const path = own.pathFolders.length ? { PATH: `${own.pathFolders.toReversed().join(":")}:$PATH` } : undefined;
  const env = { ...own.variables, ...step.env, ...path };
  const commands = statementsOf(script, step.uses ? WORKSPACE : step.folder).map((statement) => {
    const { activities, calls } = readScript(statement.text, tree, {
      folder: statement.folder,
      env: Object.entries(step.wholeEnv),
    });
    const found = mainPurpose(activities.map((each) => each.purpose));
    // What calls no program may still assert something, as `test -f` and `grep` do.
    const purpose = found === "show" && !onlyPrints(statement.text, calls) ? "prepare" : found;
    return { ...statement, label: step.label, purpose, activities, calls, env };
  });
  // Where no program tells what the step is for, its name may.
  const byLabel = purposeOfName(step.label);
  const isTold = commands.some(({ purpose }) => purpose !== "prepare" && purpose !== "show" && purpose !== "install");
  const last = commands.findLast(
    ({ purpose, calls }) => purpose === "prepare" && !calls.some(([program]) => HANDLES_FILES.test(`${program}`)),
  );
  if (last && !isTold && isUsualCheck(byLabel) && !script.startsWith(step.label)) last.purpose = byLabel;
  return commands;
}

/** A secret can still be passed to the caller, and nothing else that only a run knows. */
function unknownVariableIn({ text, env }: OwnCommand): string | undefined {
  const values = (text.match(/(?<=\$\{?)\w+/g) ?? []).map((name) => textAt(env, name) ?? "");
  return firstUnknown(...values.filter((value) => !shown(value).startsWith("secrets.")));
}

function noteScript(own: OwnJob, step: Step, script: string, tree: Tree): void {
  for (const command of commandsOf(own, step, script, tree)) {
    const { text, purpose } = command;
    const gap = firstUnknown(text, command.folder) ?? unknownVariableIn(command);
    const isCheck = isUsualCheck(purpose);
    const onlyAnswers = TALKS_TO_RUNNER.test(text) && !(isCheck && command.activities.some(({ language }) => language));
    if (purpose === "show" || onlyAnswers || (!gap && absorbSetUp(own, command))) continue;
    if (purpose === "deliver") own.omit(step.label, "It publishes or reports, and checks nothing.");
    else if (gap) own.omit(step.label, `Only a run knows ${shown(gap)}.`);
    else if (isCheck && (step.mayFail || /\|\| *(true|:|echo\b.*)$/.test(text)))
      own.omit(step.label, "It is allowed to fail.");
    else own.commands.push(step.mayFail && !command.isWhole ? { ...command, text: `${text} || true` } : command);
  }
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
  if (system) own.obstacle = `it runs on ${/win/i.test(system) ? "Windows" : "macOS"}`;
  if (`${job.settings["continue-on-error"]}` === "true") own.obstacle ??= "it is allowed to fail";

  const image = textAt(job.settings, "container") ?? textAt(job.settings.container, "image");
  if (!image) return own;
  own.omit(`the container ${shown(image)}`, "Its commands run on the runner itself.");
  const [, name, version] = /(?:^|\/)(node|python|golang|rust|php):(\d[\d.]*)/.exec(image) ?? [];
  if (!/(^|\/)(node|python|golang|rust|php|maven|gradle|ubuntu|debian)\b(?!.*alpine)/.test(image))
    own.obstacle ??= `it needs the container ${shown(image)}`;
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
  return jobs;
}
