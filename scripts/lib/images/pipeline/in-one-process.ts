import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log, writeAll } from "../../core/messages/log.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { limiter } from "../../core/system/parallel.ts";
import { mustRun } from "../../core/system/process.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { OWN_PLATFORM } from "../dockerfile/platforms.ts";
import { graphOf } from "../plan/graph.ts";
import { runSuite } from "../testing/suite.ts";
import { asPlanned, explainOutcomes } from "./report.ts";
import { type Options as StartOptions, start } from "./start.ts";
import { assemble, buildPlatform, finish } from "./steps.ts";
import { tagger } from "./tagging.ts";
import type { Outcome, Work } from "./work.ts";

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
  { name, fields }: Work,
  references: string[],
  scan: string,
  onOutput: (bytes: Buffer) => void,
): Promise<void> {
  for (const reference of scan ? references : [])
    await mustRun(["trivy", "image", "--exit-code=1", "--scanners=vuln", `--severity=${scan}`, reference], {
      onOutput,
    });
  for (const suite of fields.tests ?? []) {
    const { failed, summary } = await runSuite({
      image: references[0] as string,
      suite,
      testContext: `${fields.test_context || fields.context || fields.ko_working_directory || "."}`,
      referenceImage: (fields.reference_image as string | undefined) || undefined,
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

async function buildAll(due: Work[], options: Options): Promise<Outcome[]> {
  const [inTurn, tag] = [limiter(options.parallel), tagger(options)];
  const isBase = ({ name }: Work) => due.some(({ bases }) => name in bases);
  const hasLayouts = due.some((work) => !work.push && isBase(work)) && (await needsLayouts());
  const asBase = new Map<string, string>();

  async function buildOne(work: Work, bases: Map<string, string>): Promise<Outcome> {
    const { name, fields, push, why } = work;
    if (fields.source_repo || fields.source_ref)
      throw new UsageError("It is built from another checkout, which only images.yaml makes.");
    log.info(`Building ${name}: ${why}`);
    const [onOutput, layout] = [labelled(name), hasLayouts && !push && isBase(work) ? temporaryFolder() : undefined];
    // This machine's first, which is the one that the suites get. Docker can load only that one.
    const ordered = work.platforms.toSorted((a, b) => Number(b === OWN_PLATFORM) - Number(a === OWN_PLATFORM));
    const built = [];
    for (const platform of push ? ordered : ordered.slice(0, 1))
      built.push((await buildPlatform(work, platform, { ...options, bases, layout, onOutput })).outputs);
    await check(
      work,
      built.map(({ image_ref }) => image_ref),
      options.scan,
      onOutput,
    );
    const outcome: Outcome = push
      ? await finish(
          work,
          await assemble(
            work,
            built.map(({ digest }) => digest),
          ),
          tag,
        )
      : { name, status: "built", reference: built[0]?.image_ref, tags: [], why };
    asBase.set(name, layout ? `oci-layout://${layout}:${work.commit}` : (outcome.reference as string));
    log.info(`Built ${outcome.reference}`);
    return outcome;
  }

  const outcomes = new Map<string, Promise<Outcome>>();
  async function afterItsBases(work: Work): Promise<Outcome> {
    const { name } = work;
    await Promise.all(due.filter((other) => other.name in work.bases).map(outcomeOf));
    const bases = new Map(Object.entries(work.bases).map(([base, reused]) => [base, reused ?? asBase.get(base) ?? ""]));
    const missing = [...bases.keys()].find((base) => !bases.get(base));
    if (missing) return { name, status: "blocked", tags: [], why: `its base ${missing} did not pass` };
    return inTurn(() => buildOne(work, bases)).catch((error): Outcome => {
      if (!(error instanceof Failure)) throw error;
      log.error(`${name}: ${error.message}`, error.location);
      return { name, status: "failed", tags: [], why: error.message };
    });
  }
  const outcomeOf = (work: Work) => outcomes.getOrInsertComputed(work.name, () => afterItsBases(work));
  return Promise.all(due.map(outcomeOf));
}

export async function buildImages(options: Options) {
  const { plan, due, outcomes } = await start(options);
  if (options.dryRun || !due.length) return explainOutcomes([...outcomes, ...due.map(asPlanned)]);
  // An entry's paths start at the root.
  const repository = await Repository.open();
  if (typeof repository !== "string") process.chdir(repository.folder);
  return explainOutcomes([...outcomes, ...(await buildAll(due, options))], graphOf(plan.decisions));
}
