// The steps of images.yaml. Jobs hand each other small files, since a runner drops an output that holds a secret's value.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { architectureOf } from "../building/build-command.ts";
import { shortHash } from "../docker/names.ts";
import { USUAL_PLATFORMS } from "../dockerfile/platforms.ts";
import { wavesOf } from "../plan/dependencies.ts";
import { MOST_WAVES } from "../plan/inputs.ts";
import { Publisher } from "../publishing/publisher.ts";
import { assemble, type Building, buildPlatform, publishBuilt } from "./apply.ts";
import type { TagOptions } from "./inputs.ts";
import type { Outcome } from "./outcome.ts";
import { type Options, runPipeline } from "./pipeline.ts";
import { asPlanned, explainOutcomes } from "./report.ts";
import type { Work } from "./work.ts";

const RUNNERS: Record<string, string> = { amd64: "ubuntu-24.04", arm64: "ubuntu-24.04-arm" };
const MATRIX_LIMIT = 256;

const idOf = ({ spec }: Work) => shortHash(`${spec.workingImage}:${spec.version}`);

/** The entry's own fields stand beside the work, for the workflow to sign in and check out by. */
function entryOf(work: Work) {
  const { name, fields, platforms, push } = work.spec;
  const { bases } = work;
  const legs = platforms.map((platform) => {
    const arch = architectureOf(platform);
    return { platform, arch, runner: fields[`runner_${arch}`] || RUNNERS[arch] };
  });
  const tests = fields.tests ?? [];
  const finishesInBuild = push && legs.length === 1 && !tests.length;
  return {
    ...fields,
    image_name: name,
    depends_on: Object.keys(bases),
    tests,
    id: idOf(work),
    legs,
    push,
    hasSuites: tests.length > 0,
    hasBases: Object.keys(bases).length > 0,
    finishesInBuild,
    work,
  };
}

function requireFitting(due: Work[]): void {
  const waves = wavesOf(due.map(entryOf));
  const odd = due.flatMap(({ spec }) => spec.platforms).find((platform) => !USUAL_PLATFORMS.includes(platform));
  if (odd) throw new UsageError(`images.yaml has no runner for ${odd}. \`images build\` can build it.`);
  if (waves.length > MOST_WAVES)
    throw new UsageError(
      `${waves[MOST_WAVES]?.[0]?.image_name} is more than ${MOST_WAVES} images deep in depends_on, so nothing is built. \`images build\` has no such limit.`,
    );
  if (waves.some(({ length }) => length > MATRIX_LIMIT))
    throw new UsageError(`More than ${MATRIX_LIMIT} images are due at once. Split them over two configs.`);
}

export async function startJobs(options: Options) {
  let due: Work[] = [];
  const { outcomes, graph } = await runPipeline(options, {
    check: requireFitting,
    async run(works) {
      due = works;
      return works.map(asPlanned);
    },
  });
  const outputs = {
    waves_json: wavesOf(due.map(entryOf)),
    has_builds: due.length > 0,
    planned_json: outcomes,
    severities: options.scan,
  };
  return { ...explainOutcomes(outcomes, graph), outputs };
}

function readOutcomes(folder: string): Outcome[] {
  return (existsSync(folder) ? readdirSync(folder) : []).map((name) =>
    JSON.parse(readFileSync(join(folder, name), "utf8")),
  );
}

const keep = (folder: string, work: Work, outcome: Outcome) =>
  Bun.write(join(folder, idOf(work)), JSON.stringify(outcome));

interface Folders {
  work: Work;
  digestDir: string;
  resultDir: string;
}

export async function buildInJob({
  work,
  platform,
  digestDir,
  resultDir,
  ...building
}: Folders & Omit<Building, "bases"> & { platform: string }) {
  const passed = readOutcomes(resultDir);
  const bases = new Map<string, string>();
  for (const [name, reused] of Object.entries(work.bases)) {
    const reference = reused ?? passed.find((outcome) => outcome.name === name)?.reference;
    if (!work.spec.push) log.notice(`Nothing is pushed, so this builds on the published ${name}.`);
    else if (reference) bases.set(name, reference);
    else throw new Failure(`The base image ${name} did not pass, so nothing is built on it.`);
  }
  const result = await buildPlatform(work, platform, { ...building, bases });
  if (result.outputs.digest) await Bun.write(join(digestDir, architectureOf(platform)), result.outputs.digest);
  return result;
}

export async function assembleInJob({ work, digestDir, dryRun }: Omit<Folders, "resultDir"> & { dryRun: boolean }) {
  const files = work.spec.platforms
    .map((platform) => join(digestDir, architectureOf(platform)))
    .filter((file) => existsSync(file));
  const { digest } = await assemble(
    work,
    files.map((file) => readFileSync(file, "utf8").trim()),
    dryRun,
  );
  return {
    outputs: { digest, image: work.spec.workingImage },
    report: `The index is ${work.spec.workingImage}@${digest}.`,
  };
}

export async function finishInJob({
  work,
  digest,
  resultDir,
  ...options
}: Omit<Folders, "digestDir"> & TagOptions & { digest: string }) {
  const outcome = await publishBuilt(
    work,
    await openImage(work.spec.workingImage).require(digest),
    new Publisher(options),
    options.dryRun,
  );
  if (!options.dryRun) await keep(resultDir, work, outcome);
  return explainOutcomes([outcome]);
}

/** An image that was planned and has left no result has failed, unless nothing was to be pushed and every job passed. */
export function collect({ planned, resultDir, passed }: { planned: Outcome[]; resultDir: string; passed: boolean }) {
  const results = new Map(readOutcomes(resultDir).map((outcome) => [outcome.name, outcome]));
  const ended = (outcome: Outcome): Outcome =>
    passed
      ? { ...outcome, status: "built" }
      : { ...outcome, status: "failed", why: "its jobs, or those of a base, tell why" };
  return explainOutcomes(
    planned.map((outcome) => (outcome.status === "planned" ? (results.get(outcome.name) ?? ended(outcome)) : outcome)),
  );
}
