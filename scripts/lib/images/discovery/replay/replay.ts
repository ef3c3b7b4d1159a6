import type { Job } from "../../../projects/workflows/followers.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { documentsOf } from "../documents.ts";
import type { PassedOver } from "../statement.ts";
import { workflowsIn } from "./callees.ts";
import type { FileVersions } from "./file-versions.ts";
import type { Ledger } from "./ledger.ts";
import { Replayer, type StandIn } from "./replayer.ts";
import type { RunValue } from "./run-values.ts";
import { type Home, samplesFor } from "./samples.ts";
import { upstreamOf } from "./starts.ts";
import { Walker, type Workflow } from "./walker.ts";

export interface Replay {
  /** One for each sample. The first is that of a push to the default branch. */
  ledgers: Ledger[];
  /** Those that were followed, by their path. */
  workflows: Map<string, Workflow>;
  standIns: StandIn[];
  versions: FileVersions;
  runValues: RunValue[];
  unreadable: PassedOver[];
}

/** A workflow without any of these words cannot get at a registry. */
const MENTIONS_IMAGES = /docker|podman|buildah|\bko\b|goreleaser|registry|ghcr|quay|image|container/i;

/** A check that no sample passes, such as of the tag against a file or of the commit's message, says nothing of real runs. */
function isHeldBack({ path, text }: Workflow, ledgers: Ledger[]): boolean {
  const isOwn = (job: Job) => job.workflow === path;
  const publishes = ({ publications }: Ledger) => publications.some(({ step }) => isOwn(step.job));
  const fails = ({ jobs }: Ledger) => jobs.some((job) => isOwn(job) && job.hasFailed);
  const releases = ledgers.filter(({ sample }) => sample.trigger.tag && !sample.isRelayed);
  if (!releases.some(publishes) && releases.some(fails)) return true;
  return !ledgers.some(publishes) && (ledgers.some(fails) || /head_commit\.message|vars\.\w+ == '/.test(text));
}

/** `isSlipways` tells the workflows to leave out. The triggers of `callers` get samples too. */
export function replayWorkflows(
  checkout: Checkout,
  home: Home,
  isSlipways: (path: string) => boolean,
  callers: unknown[] = [],
): Replay {
  const walker = new Walker(checkout, home);
  const { callees } = walker;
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

  const replayer = new Replayer(walker, samples, documents);
  const strict = replayer.replay(workflows);
  for (const workflow of workflows) if (isHeldBack(workflow, strict.ledgers)) walker.lenient.add(workflow);
  return {
    ...(walker.lenient.size ? replayer.replay(workflows) : strict),
    workflows: new Map(workflows.map((workflow) => [workflow.path, workflow])),
    versions: walker.versions,
    runValues: walker.runValues.all,
    unreadable: paths
      .map((path) => documentsOf(checkout, path))
      .filter((each): each is PassedOver => !Array.isArray(each)),
  };
}
