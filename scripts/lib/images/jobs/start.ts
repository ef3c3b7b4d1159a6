// images.yaml's first job: it decides, publishes what can be reused, and lists the jobs for the rest.

import { UsageError } from "../../core/messages/errors.ts";
import { FileSet } from "../../core/paths/file-set.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { trackedFiles } from "../../hosts/git/diff.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { hostOfImage } from "../../hosts/registry/client.ts";
import { shortHash } from "../docker/names.ts";
import { Checkout } from "../inference/checkout.ts";
import { runsOnTarget } from "../inference/runs-on-target.ts";
import { publishReused } from "../pipeline/apply.ts";
import { localTagOf } from "../pipeline/build-request.ts";
import { type Options, runPipeline } from "../pipeline/pipeline.ts";
import { asPlanned, explainOutcomes } from "../pipeline/report.ts";
import { readSituation } from "../pipeline/situation.ts";
import type { Work } from "../pipeline/work.ts";
import { wavesOf } from "../plan/dependencies.ts";
import { MOST_WAVES } from "../plan/inputs.ts";
import { Publisher } from "../publishing/publisher.ts";
import { resolveImages } from "../specs/resolve.ts";
import { NO_SETTINGS } from "../specs/settings.ts";
import type { ImageSpec } from "../specs/spec.ts";
import { idOf, type JobWork, keepPlan, type Planned } from "./handover.ts";
import { type Leg, legsOf } from "./legs.ts";
import { fitIntoOutput } from "./packing.ts";

const MATRIX_LIMIT = 256;

/** Its names need a sign-in that only its own jobs have. */
const signsInItself = ({ hosts, signIn }: ImageSpec) => hosts.length > 0 && Object.keys(signIn).length > 0;

/** A reused image needs no job, unless it is to be published in an environment or with a sign-in of its own. */
const needsJob = ({ spec, verdict }: Work) =>
  verdict.kind === "build" || spec.jobs.environment !== undefined || (signsInItself(spec) && spec.tags.length > 0);

/** What the workflow's own conditions and steps read. The scripts read `work`. */
function entryOf(work: JobWork, legs: Leg[]) {
  const { spec, verdict } = work;
  const { source, checks, push } = spec;
  const isBuilt = verdict.kind === "build";
  const hasSuites = isBuilt && checks.suites.length > 0;
  return {
    ...spec.signIn,
    image_name: spec.name,
    id: work.id,
    depends_on: Object.keys(work.bases),
    hasBases: Object.keys(work.bases).length > 0,
    legs,
    push,
    hosts: spec.hosts.join("\n"),
    image: spec.workingImage,
    localImage: `${spec.workingImage}:${localTagOf(spec, legs[0]?.first ?? "")}`,
    mode: source.mode,
    ko_go_version_file: source.goVersionFile,
    ko_working_directory: source.koFolder,
    source_repo: source.sourceRepo,
    source_ref: source.sourceRef,
    isBuilt,
    hasPrepare: spec.prepare !== undefined,
    severities: checks.scan,
    hasSuites,
    tests: checks.suites,
    test_context: checks.suiteContext,
    reference_image: checks.referenceImage,
    signs: spec.signing !== undefined,
    environment: spec.jobs.environment,
    runner_amd64: spec.jobs.runners.amd64,
    finishesInBuild: isBuilt && push && legs.length === 1 && !hasSuites && !spec.jobs.environment,
    work,
  };
}

async function wavesFor(works: Work[], config: string, repository: Repository | undefined) {
  const idsByName = Object.fromEntries(works.map((work) => [work.spec.name, idOf(work, config)]));
  const checkout =
    repository && works.some(({ spec }) => spec.jobs.mayShareJobs)
      ? new Checkout(repository.folder, new FileSet(await trackedFiles(repository)), new Map())
      : undefined;
  const entries = await mapLimited(works, 8, async (work) => {
    const baseIds = Object.fromEntries(Object.keys(work.bases).map((name) => [name, idsByName[name] ?? ""]));
    const legs = legsOf(work.spec, !checkout || (await runsOnTarget(checkout, work.spec.source)));
    return entryOf({ ...work, id: idOf(work, config), baseIds }, legs);
  });
  return wavesOf(entries);
}

function refuseWhatDoesNotFit(works: Work[], waves: Record<string, unknown>[][]): void {
  const odd = works.flatMap(({ spec }) => spec.platforms).find((platform) => !platform.startsWith("linux/"));
  if (odd) throw new UsageError(`images.yaml has no runner for ${odd}. \`images build\` can build it.`);
  if (waves.length > MOST_WAVES)
    throw new UsageError(
      `${waves[MOST_WAVES]?.[0]?.image_name} is more than ${MOST_WAVES} images deep in depends_on, so nothing is built. \`images build\` has no such limit.`,
    );
  if (waves.some(({ length }) => length > MATRIX_LIMIT))
    throw new UsageError(`More than ${MATRIX_LIMIT} images are due at once. Split them over two configs.`);
}

export async function startJobs(options: Options & { planDir?: string }) {
  const { config, dryRun, planDir } = options;
  let waves: Record<string, unknown>[][] = [];
  const { outcomes, graph, works } = await runPipeline(options, {
    buildsHere: false,
    async apply({ works, repository }) {
      const forJobs = works.filter(needsJob);
      const wholeWaves = await wavesFor(forJobs, config, repository);
      refuseWhatDoesNotFit(forJobs, wholeWaves);
      waves = planDir ? await fitIntoOutput(wholeWaves, planDir) : wholeWaves;
      const publisher = new Publisher(options);
      const others = works.filter((work) => !needsJob(work));
      const reused = await mapLimited(others, 8, (work) => publishReused(work, publisher, dryRun));
      return [...reused, ...forJobs.map(asPlanned)];
    },
  });
  const planned = outcomes.map((outcome): Planned => {
    const work = outcome.status === "planned" && works.find(({ spec }) => spec.name === outcome.name);
    return work ? { ...outcome, id: idOf(work, config), push: work.spec.push } : outcome;
  });
  if (planDir) await keepPlan(planDir, planned);
  const outputs = {
    waves_json: waves,
    has_builds: waves.length > 0,
    planned_json: planned,
    plan_id: shortHash(JSON.stringify([config, options.registry, planned])),
    severities: options.scan,
  };
  return { ...explainOutcomes(outcomes, graph), outputs };
}

/** What that job has to set up before it can publish a reused image. */
export async function requirements(options: Pick<Options, "config" | "all" | "tag" | "registry" | "credentials">) {
  const { trigger, catalog } = await readSituation(options, { mayFetch: false });
  const specs = resolveImages(catalog, trigger, { ...NO_SETTINGS, ...options }).specs.filter(
    (spec) => spec.push && !signsInItself(spec),
  );
  const named = specs.flatMap(({ hosts }) => hosts);
  // Once one image names its registries, the workflow's own sign-in may go to one of those, so the others' are named too.
  const usual = named.length
    ? specs.filter(({ signIn }) => !signIn.registry).map(({ workingImage }) => hostOfImage(workingImage))
    : [];
  const hosts = [...new Set([...named, ...usual])];
  const signs = specs.some(({ signing, jobs }) => signing && !jobs.environment);
  return {
    outputs: { hosts: hosts.join("\n"), signs },
    report: `The images name ${hosts.join(", ") || "no registry of their own"}, and ${signs ? "some are" : "none is"} signed here.`,
  };
}
