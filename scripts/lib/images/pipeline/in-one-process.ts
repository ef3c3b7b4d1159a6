// Drives stage 4 for `images build`.

import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log, writeAll } from "../../core/messages/log.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { limiter, mapLimited } from "../../core/system/parallel.ts";
import type { Built } from "../building/build.ts";
import { OWN_PLATFORM } from "../dockerfile/platforms.ts";
import type { Keys } from "../keys/keys.ts";
import { Publisher } from "../publishing/publisher.ts";
import type { ImageSpec } from "../specs/spec.ts";
import { trivyCommand } from "../testing/scan.ts";
import { assemble, buildPlatform, prepare, publish, publishReused } from "./apply.ts";
import { localTagOf } from "./build-request.ts";
import type { Outcome } from "./outcome.ts";
import { type Decided, type Options as PipelineOptions, runPipeline } from "./pipeline.ts";
import { asPlanned, explainOutcomes } from "./report.ts";
import { recordingOf, type Work } from "./work.ts";

interface Options extends PipelineOptions {
  parallel: number;
  buildSecrets: Record<string, string>;
}

type OnOutput = (bytes: Buffer) => void;
type BuiltPlatform = Built & { platform: string };

const processes = () => import("../../core/system/process.ts");

/** Several images write to one log, so each line says whose it is. */
function labelled(name: string): OnOutput {
  let rest = "";
  return (bytes) => {
    const lines = (rest + bytes.toString("latin1")).split("\n");
    rest = (lines.at(-1) ?? "").length < 65_536 ? (lines.pop() ?? "") : "";
    writeAll(2, Buffer.from(lines.map((line) => `${name} | ${line}\n`).join(""), "latin1"));
  };
}

async function scanAndTest({ name, checks }: ImageSpec, built: BuiltPlatform[], onOutput: OnOutput): Promise<void> {
  if (checks.scan) {
    const { mustRun } = await processes();
    for (const { reference, platform } of built)
      await mustRun(trivyCommand(reference, platform, checks.scan), { onOutput });
  }
  for (const suite of checks.suites) {
    const { failed, summary } = await (await import("../testing/suite.ts")).runSuite({
      image: built[0]?.reference ?? "",
      suite,
      testContext: checks.suiteContext,
      referenceImage: checks.referenceImage,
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
async function needsLayouts(): Promise<boolean> {
  const builder = await (await processes()).mustRun(["docker", "buildx", "inspect"], { quiet: true });
  return !/^Driver:\s+docker$/m.test(builder);
}

/** This machine's first, which is the one that the suites get. Without a push, Docker can load only that one. */
function platformsToBuild({ platforms, push }: ImageSpec): string[] {
  const ordered = platforms.toSorted((a, b) => Number(b === OWN_PLATFORM) - Number(a === OWN_PLATFORM));
  return push ? ordered : ordered.slice(0, 1);
}

/** Someone may have edited a file since its key was made, and the image would then hold the edit. */
async function unlessEdited(work: Work, keys: Keys | undefined): Promise<Work> {
  const recording = recordingOf(work);
  if (!recording?.record || (await keys?.stillHolds(work.spec.name))) return work;
  log.warning(`A file of ${work.spec.name} changed while it was built, so it gets no record.`);
  return { ...work, verdict: { ...work.verdict, kind: "build", recording: { ...recording, record: undefined } } };
}

function asFailed({ spec: { name } }: Work, error: unknown): Outcome {
  if (!(error instanceof Failure)) throw error;
  log.error(`${name}: ${error.message}`, error.location);
  return { name, status: "failed", tags: [], why: error.message };
}

/** Builds each image as soon as its bases have passed. */
class Builds {
  private readonly outcomes = new Map<string, Promise<Outcome>>();
  /** How a dependant names each image that has passed. */
  private readonly asBase = new Map<string, string>();
  private readonly freshStages = new Set<string>();
  private readonly inTurn: ReturnType<typeof limiter>;
  private hasLayouts?: Promise<boolean>;

  constructor(
    private readonly works: Work[],
    private readonly keys: Keys | undefined,
    private readonly publisher: Publisher,
    private readonly options: Options,
  ) {
    // A prepare writes into the working tree, which no other build may be reading meanwhile.
    this.inTurn = limiter(works.some(({ spec }) => spec.prepare) ? 1 : options.parallel);
  }

  /** Those without a prepare start first, while the working tree is still as their keys saw it. */
  all(): Promise<Outcome[]> {
    const ordered = this.works.toSorted((a, b) => Number(Boolean(a.spec.prepare)) - Number(Boolean(b.spec.prepare)));
    return Promise.all(ordered.map((work) => this.outcomeOf(work)));
  }

  private outcomeOf(work: Work): Promise<Outcome> {
    return this.outcomes.getOrInsertComputed(work.spec.name, () => this.afterItsBases(work));
  }

  private async afterItsBases(work: Work): Promise<Outcome> {
    await Promise.all(this.works.filter(({ spec }) => spec.name in work.bases).map((base) => this.outcomeOf(base)));
    const bases: Record<string, string> = {};
    for (const [base, reused] of Object.entries(work.bases)) {
      const reference = reused ?? this.asBase.get(base);
      if (!reference)
        return { name: work.spec.name, status: "blocked", tags: [], why: `its base ${base} did not pass` };
      bases[base] = reference;
    }
    return this.inTurn(() => this.buildAndPublish(work, bases)).catch((error) => asFailed(work, error));
  }

  private async layoutFor({ name, push }: ImageSpec): Promise<string | undefined> {
    if (push || !this.works.some(({ bases }) => name in bases)) return undefined;
    this.hasLayouts ??= needsLayouts();
    return (await this.hasLayouts) ? temporaryFolder() : undefined;
  }

  private async buildAndPublish(work: Work, bases: Record<string, string>): Promise<Outcome> {
    const { spec, verdict } = work;
    if (spec.source.sourceRepo || spec.source.sourceRef)
      throw new UsageError("It is built from another checkout, which only images.yaml makes.");
    log.info(`Building ${spec.name}: ${verdict.reason}`);
    const onOutput = labelled(spec.name);
    const layout = await this.layoutFor(spec);
    const building = {
      bases,
      layout,
      onOutput,
      buildSecrets: this.options.buildSecrets,
      freshStages: this.freshStages,
      dryRun: false,
    };
    const built: BuiltPlatform[] = [];
    for (const platform of platformsToBuild(spec)) {
      if (!built.length || !spec.prepare?.once) await prepare(work, platform, building);
      built.push({ ...(await buildPlatform(work, platform, building)), platform });
    }
    const checked = await unlessEdited(work, this.keys);
    await scanAndTest(spec, built, onOutput);

    if (!spec.push) {
      const { reference = "", platform = "" } = built[0] ?? {};
      this.asBase.set(spec.name, layout ? `oci-layout://${layout}:${localTagOf(spec, platform)}` : reference);
      log.info(`Built ${reference}`);
      return { name: spec.name, status: "built", reference, tags: [], why: verdict.reason };
    }
    const digests = built.map(({ digest }) => digest);
    const index = await assemble(checked, { digests, bases, hasLostCache: built.some((each) => each.hasLostCache) });
    const outcome = await publish(checked, index, this.publisher, false);
    this.asBase.set(spec.name, outcome.asBase ?? "");
    log.info(`Built ${outcome.reference}`);
    return outcome;
  }
}

async function apply({ works, keys, repository }: Decided, options: Options): Promise<Outcome[]> {
  const environment = works.find(({ spec }) => spec.jobs.environment)?.spec.jobs.environment;
  if (environment) log.notice(`Only images.yaml enters the environment ${environment}. Here it is up to the job.`);
  // An entry's paths start at the root.
  if (repository) process.chdir(repository.folder);
  const publisher = new Publisher(options);
  const toReuse = works.filter(({ verdict }) => verdict.kind === "reuse");
  const toBuild = works.filter(({ verdict }) => verdict.kind === "build");
  const [reused, built] = await Promise.all([
    mapLimited(toReuse, 8, (work) =>
      publishReused(work, publisher, options.dryRun).catch((error) => asFailed(work, error)),
    ),
    options.dryRun ? toBuild.map(asPlanned) : new Builds(toBuild, keys, publisher, options).all(),
  ]);
  return [...reused, ...built];
}

export async function buildImages(options: Options) {
  const { outcomes, graph } = await runPipeline(options, {
    buildsHere: true,
    apply: (decided) => apply(decided, options),
  });
  return explainOutcomes(outcomes, graph);
}
