// `images explain`: what an event would do, with the inputs of the repository's own callers. No network, no Docker.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Failure, UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { code, escapeMarkdown } from "../core/messages/markdown.ts";
import type { Result } from "../core/script/command.ts";
import { Repository } from "../hosts/git/repository.ts";
import { asTable, asText, type Explanation, explanationOf } from "../images/explain/explanation.ts";
import { describedFor, logWarnings } from "../images/pipeline/situation.ts";
import { readCatalog } from "../images/plan/catalog.ts";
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
import { type Options, type Run, runsOf } from "./image-runs.ts";
import { slugOf } from "./survey.ts";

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
