import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log, writeAll } from "../../core/messages/log.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { limiter } from "../../core/system/parallel.ts";
import { mustRun } from "../../core/system/process.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { OWN_PLATFORM } from "../dockerfile/platforms.ts";
import type { Publisher } from "../publishing/publisher.ts";
import { runSuite } from "../testing/suite.ts";
import { assemble, buildPlatform, publishBuilt } from "./apply.ts";
import type { Outcome } from "./outcome.ts";
import { runPipeline, type Options as StartOptions } from "./pipeline.ts";
import { asPlanned, explainOutcomes } from "./report.ts";
import type { ImageSpec } from "./spec.ts";
import type { Work } from "./work.ts";

interface Options extends StartOptions {
  parallel: number;
  buildSecrets: Record<string, string>;
  cache: boolean;
}

/** Several images write to one log, so each line says whose it is. */
function labelled(name: string): (bytes: Buffer) => void {
  let rest = "";
  return (bytes) => {
    const lines = (rest + bytes.toString("latin1")).split("\n");
    rest = (lines.at(-1) as string).length < 65_536 ? (lines.pop() as string) : "";
    writeAll(2, Buffer.from(lines.map((line) => `${name} | ${line}\n`).join(""), "latin1"));
  };
}

async function check(
  { name, checks: { scan, suites, suiteContext, referenceImage } }: ImageSpec,
  references: string[],
  onOutput: (bytes: Buffer) => void,
): Promise<void> {
  for (const reference of scan ? references : [])
    await mustRun(["trivy", "image", "--exit-code=1", "--scanners=vuln", `--severity=${scan}`, reference], {
      onOutput,
    });
  for (const suite of suites) {
    const { failed, summary } = await runSuite({
      image: references[0] as string,
      suite,
      testContext: suiteContext,
      referenceImage,
      timeoutMinutes: 30,
      pull: "missing",
      signOut: [],
      onOutput,
    });
    if (failed) throw new Failure(summary());
    log.info(`${name}: ${summary()}`);
  }
}

/** Docker's own builder sees the images that Docker has. Any other has to be handed a base as files. */
const needsLayouts = async () =>
  !/^Driver:\s+docker$/m.test(await mustRun(["docker", "buildx", "inspect"], { quiet: true }));

async function buildAll(works: Work[], publisher: Publisher, options: Options): Promise<Outcome[]> {
  const inTurn = limiter(options.parallel);
  const isBase = ({ spec }: Work) => works.some(({ bases }) => spec.name in bases);
  const hasLayouts = works.some((work) => !work.spec.push && isBase(work)) && (await needsLayouts());
  const asBase = new Map<string, string>();

  async function buildOne(work: Work, bases: Map<string, string>): Promise<Outcome> {
    const { name, fields, push, platforms, commit } = work.spec;
    if (fields.source_repo || fields.source_ref)
      throw new UsageError("It is built from another checkout, which only images.yaml makes.");
    log.info(`Building ${name}: ${work.reason}`);
    const onOutput = labelled(name);
    const layout = hasLayouts && !push && isBase(work) ? temporaryFolder() : undefined;
    // This machine's first, which is the one that the suites get. Docker can load only that one.
    const ordered = platforms.toSorted((a, b) => Number(b === OWN_PLATFORM) - Number(a === OWN_PLATFORM));
    const built = [];
    for (const platform of push ? ordered : ordered.slice(0, 1))
      built.push((await buildPlatform(work, platform, { ...options, bases, layout, onOutput })).outputs);
    const references = built.map(({ image_ref }) => image_ref);
    await check(work.spec, references, onOutput);
    const digests = built.map(({ digest }) => digest);
    const outcome: Outcome = push
      ? await publishBuilt(work, await assemble(work, digests), publisher)
      : { name, status: "built", reference: references[0], tags: [], why: work.reason };
    asBase.set(name, layout ? `oci-layout://${layout}:${commit}` : (outcome.reference as string));
    log.info(`Built ${outcome.reference}`);
    return outcome;
  }

  const outcomes = new Map<string, Promise<Outcome>>();
  async function afterItsBases(work: Work): Promise<Outcome> {
    const { name } = work.spec;
    await Promise.all(works.filter(({ spec }) => spec.name in work.bases).map(outcomeOf));
    const bases = new Map(Object.entries(work.bases).map(([base, reused]) => [base, reused ?? asBase.get(base) ?? ""]));
    const missing = [...bases.keys()].find((base) => !bases.get(base));
    if (missing) return { name, status: "blocked", tags: [], why: `its base ${missing} did not pass` };
    return inTurn(() => buildOne(work, bases)).catch((error): Outcome => {
      if (!(error instanceof Failure)) throw error;
      log.error(`${name}: ${error.message}`, error.location);
      return { name, status: "failed", tags: [], why: error.message };
    });
  }
  const outcomeOf = (work: Work) => outcomes.getOrInsertComputed(work.spec.name, () => afterItsBases(work));
  return Promise.all(works.map(outcomeOf));
}

export async function buildImages(options: Options) {
  const { outcomes, graph } = await runPipeline(options, {
    async run(works, publisher) {
      if (options.dryRun || !works.length) return works.map(asPlanned);
      // An entry's paths start at the root.
      const repository = await Repository.open();
      if (typeof repository !== "string") process.chdir(repository.folder);
      return buildAll(works, publisher, options);
    },
  });
  return explainOutcomes(outcomes, graph);
}
