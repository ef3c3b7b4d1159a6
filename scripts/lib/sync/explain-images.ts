// `images explain`: what an event would do, with the inputs of the repository's own callers. No network, no Docker.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { recordAt } from "../core/files/data.ts";
import { Failure, UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { code, escapeMarkdown } from "../core/messages/markdown.ts";
import type { Result } from "../core/script/command.ts";
import type { Input } from "../core/script/inputs.ts";
import { Repository } from "../hosts/git/repository.ts";
import { asTable, asText, type Explanation, explanationOf } from "../images/explain/explanation.ts";
import { startInputs } from "../images/pipeline/inputs.ts";
import { describedFor, logWarnings } from "../images/pipeline/situation.ts";
import { readCatalog } from "../images/plan/catalog.ts";
import { CONFIG_NAMES, changeInputs } from "../images/plan/inputs.ts";
import { contextsOf } from "../images/specs/expressions.ts";
import { resolveImages } from "../images/specs/resolve.ts";
import type { Settings } from "../images/specs/settings.ts";
import {
  asPullRequest,
  asPushTo,
  asRelease,
  isPullRequest,
  readTrigger,
  type Trigger,
} from "../images/specs/trigger.ts";
import { gitTagOf, pullNumberOf } from "../images/tags/occasion.ts";
import { isKnown } from "../projects/shell/unknown.ts";
import { filled } from "../projects/workflows/expressions.ts";
import { type Call, findCalls } from "./callers.ts";
import { slugOf } from "./survey.ts";
import { runningTriggers } from "./triggers.ts";

interface Options {
  branch?: string;
  tag?: string;
  pr?: number;
  config?: string;
  registry?: string;
  source?: string;
}

/** One run of the pipeline that the event starts, or would have had to. */
interface Run {
  trigger: Trigger;
  wouldRun: boolean;
  config: string;
  all: boolean;
  settings: Settings;
  /** The caller's file. */
  caller?: string;
}

const buildsImages = ({ path, holder }: Call) =>
  path.endsWith("/images.yaml") || (path === "actions/images" && recordAt(holder, "with").command === "build");

function runOf(call: Call | undefined, trigger: Trigger, wouldRun: boolean, options: Options): Run {
  const given = recordAt({ with: filled(recordAt(call?.holder, "with"), contextsOf(trigger)) }, "with");
  function read<Value>(name: string, input: Input<Value>): Value {
    const text = `${given[name] ?? ""}`;
    if (isKnown(text)) return input.parse(text.trim() ? text : input.default, `The caller's ${name}`);
    log.warning(
      `Only a run knows the caller's ${name}, so it is taken as not given.`,
      call?.data.locate([...call.at, "with", name]),
    );
    return input.parse(input.default, name);
  }
  return {
    trigger,
    wouldRun,
    caller: call?.file.name,
    config: call ? read("config", startInputs.config) : (options.config ?? CONFIG_NAMES[0]),
    all: read("all", changeInputs.all),
    settings: {
      registry: options.registry ?? read("registry", startInputs.registry),
      extraRegistries: read("extra_registries", startInputs.extra_registries),
      platforms: read("platforms", startInputs.platforms),
      pullRequestPlatforms: read("pull_request_platforms", startInputs.pull_request_platforms),
      push: read("push", startInputs.push),
      scan: "",
      floatingTags: read("floating_tags", startInputs.floating_tags),
    },
  };
}

/** For each images file, the calls that would run, or else one that would not. */
async function runsOf(trigger: Trigger, options: Options): Promise<Run[]> {
  const { calls, unreadable } = await findCalls(options.source);
  for (const { message, location } of unreadable) log.warning(message, location);
  const runs = calls
    .filter(buildsImages)
    .flatMap((call) => {
      const running = runningTriggers(call, trigger).map((each) => runOf(call, each, true, options));
      return running.length ? running : runOf(call, trigger, false, options);
    })
    .filter(({ config }) => !options.config || resolve(config) === resolve(options.config));
  if (!runs.length) return [runOf(undefined, trigger, true, options)];
  return [...Map.groupBy(runs, ({ config }) => config).values()].flatMap((ofFile) => {
    const running = ofFile.filter(({ wouldRun }) => wouldRun);
    return running.length ? running : ofFile.slice(0, 1);
  });
}

async function imagesOf({ trigger: given, wouldRun, config, all, settings }: Run, repository: Repository) {
  const catalog = await readCatalog(config, repository.folder);
  // A tag that starts nothing need not be a release's.
  const trigger = await describedFor(catalog, all || !wouldRun ? { ...given, tag: undefined } : given, repository);
  const { specs, warnings } = resolveImages(catalog, trigger, settings);
  return { warnings, images: specs.map((spec) => explanationOf(spec, repository.folder, wouldRun)) };
}

async function explainAll(runs: Run[], repository: Repository, isQuiet = false): Promise<Explanation[]> {
  const merged = new Map<string, Explanation>();
  for (const run of runs) {
    const { images, warnings } = await imagesOf(run, repository);
    if (!isQuiet) logWarnings(warnings);
    for (const image of images) {
      const id = JSON.stringify([run.config, image.image_name]);
      const earlier = merged.get(id) ?? image;
      const references = [...new Set([...earlier.references, ...image.references])];
      const sign = earlier.sign || image.sign;
      merged.set(id, { ...(earlier.references.length ? earlier : image), references, sign });
    }
  }
  return [...merged.values()];
}

function eventInWords(trigger: Trigger): string {
  if (gitTagOf(trigger)) return `The tag ${gitTagOf(trigger)}`;
  if (pullNumberOf(trigger)) return `Pull request ${pullNumberOf(trigger)}`;
  return `A ${trigger.event} on ${trigger.refName}`;
}

function headlineOf(trigger: Trigger, runs: Run[]): string {
  const event = eventInWords(trigger);
  const callers = (some: Run[]) => [...new Set(some.map(({ caller }) => caller))].join(" and ");
  const running = runs.filter(({ wouldRun }) => wouldRun);
  if (!runs[0]?.caller) return `${event}, with no caller of images.yaml to take inputs from.`;
  if (!running.length) return `${event} does not start ${callers(runs)}, so nothing is published.`;
  return `${event} starts ${callers(running)}. An image that the change affects is made as follows.`;
}

async function triggerFrom({ branch, tag, pr }: Options, repository: Repository): Promise<Trigger> {
  if ([branch, tag, pr].filter((each) => each !== undefined).length > 1)
    throw new UsageError("--branch, --tag and --pr each name an event. Keep one.");
  const read = await readTrigger({ all: false }, repository);
  const own = { ...read, repository: read.repository ?? (await slugOf(repository)) };
  if (tag) return asRelease(tag.replace(/^refs\/tags\//, ""), own);
  if (pr) return asPullRequest(pr, own);
  if (branch) return asPushTo(branch.replace(/^refs\/heads\//, ""), own);
  return own.event ? own : { ...own, event: "push" };
}

export async function explainImages(given: Options) {
  const repository = await Repository.require();
  const options = { ...given, config: given.config && existsSync(given.config) ? resolve(given.config) : given.config };
  process.chdir(repository.folder);
  const trigger = await triggerFrom(options, repository);
  const runs = await runsOf(trigger, options);
  const images = await explainAll(runs, repository);
  if (!trigger.repository && !runs.some(({ settings }) => settings.registry))
    log.notice("This clone has no remote on GitHub, so an image that names no registry has none. Pass --registry.");
  const headline = headlineOf(trigger, runs);
  return {
    outputs: { images_json: images },
    report: [headline, ...images.map(asText)].join("\n\n"),
    summary: () => `${escapeMarkdown(headline)}\n\n${asTable(images)}`,
  };
}

/** Markdown that says what the pull request's merge would publish. Without a caller to read, this run's own inputs stand in. */
async function mergePreview(own: Settings & { config: string; all: boolean }): Promise<string> {
  const repository = await Repository.require();
  process.chdir(repository.folder);
  const proposal = await readTrigger({ all: false }, repository);
  if (!isPullRequest(proposal)) return "";
  const branch = proposal.baseBranch ?? proposal.defaultBranch;
  const heading = `#### Once merged into ${code(branch)}`;
  try {
    const found = await runsOf(asPushTo(branch, proposal), { config: own.config });
    // What only a run knows, such as a variable, this one has been told.
    const runs = found.map((run) => ({
      ...run,
      settings: run.caller ? { ...run.settings, registry: run.settings.registry ?? own.registry } : own,
    }));
    return `${heading}\n\n${asTable(await explainAll(runs, repository, true))}`;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    log.warning(`The push of this merge would fail. ${error.message}`, error.location);
    return `${heading}\n\nThat run would fail. ${escapeMarkdown(error.message)}`;
  }
}

export async function withMergePreview<Output extends string>(
  result: Result<Output>,
  own: Settings & { config: string; all: boolean },
): Promise<Result<Output>> {
  const preview = await mergePreview(own);
  return { ...result, summary: () => `${result.summary?.()}\n\n${preview}` };
}
