// The runs of the image pipeline that an event starts, with the inputs of the repository's callers.
import { resolve } from "node:path";
import { recordAt } from "../core/files/data.ts";
import { log } from "../core/messages/log.ts";
import type { Input } from "../core/script/inputs.ts";
import type { Repository } from "../hosts/git/repository.ts";
import { startInputs } from "../images/pipeline/inputs.ts";
import { describedFor } from "../images/pipeline/situation.ts";
import { readCatalog } from "../images/plan/catalog.ts";
import { CONFIG_NAMES, changeInputs } from "../images/plan/inputs.ts";
import { contextsOf } from "../images/specs/expressions.ts";
import { resolveImages } from "../images/specs/resolve.ts";
import type { Settings } from "../images/specs/settings.ts";
import { referencesOf } from "../images/specs/spec.ts";
import type { Trigger } from "../images/specs/trigger.ts";
import { isKnown } from "../projects/shell/unknown.ts";
import { filled } from "../projects/workflows/expressions.ts";
import { type Call, findCalls } from "./callers.ts";
import { runningTriggers, runsFor } from "./triggers.ts";

export interface Options {
  branch?: string;
  tag?: string;
  pr?: number;
  config?: string;
  registry?: string;
  source?: string;
  isQuiet?: boolean;
}

/** One run of the pipeline that the event starts, or would have had to. */
export interface Run {
  trigger: Trigger;
  wouldRun: boolean;
  config: string;
  all: boolean;
  settings: Settings;
  /** The caller's file. */
  caller?: string;
}

export const buildsImages = ({ path, holder }: Call) =>
  path.endsWith("/images.yaml") || (path === "actions/images" && recordAt(holder, "with").command === "build");

function runOf(call: Call | undefined, trigger: Trigger, wouldRun: boolean, options: Options): Run {
  const given = recordAt({ with: filled(recordAt(call?.holder, "with"), contextsOf(trigger)) }, "with");
  function read<Value>(name: string, input: Input<Value>): Value {
    const text = `${given[name] ?? ""}`;
    if (isKnown(text)) return input.parse(text.trim() ? text : input.default, `The caller's ${name}`);
    if (!options.isQuiet)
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
export async function runsOf(trigger: Trigger, options: Options): Promise<Run[]> {
  const { calls, unreadable } = await findCalls(options.source);
  for (const { message, location } of unreadable) log.warning(message, location);
  const runs = calls
    .filter(buildsImages)
    .flatMap((call) => {
      const running = runningTriggers(call, trigger, calls).map((each) => runOf(call, each, true, options));
      return running.length ? running : runOf(call, trigger, false, options);
    })
    .filter(({ config }) => !options.config || resolve(config) === resolve(options.config));
  if (!runs.length) return [runOf(undefined, trigger, true, options)];
  return [...Map.groupBy(runs, ({ config }) => config).values()].flatMap((ofFile) => {
    const running = ofFile.filter(({ wouldRun }) => wouldRun);
    return running.length ? running : ofFile.slice(0, 1);
  });
}

/** All that the calls would publish for that very event. */
export async function referencesFor(calls: Call[], trigger: Trigger, repository: Repository): Promise<string[]> {
  const runs = calls
    .filter((call) => runsFor(call, trigger))
    .map((call) => runOf(call, trigger, true, { isQuiet: true }));
  const ofRuns = runs.map(async ({ config, settings }) => {
    const catalog = await readCatalog(config, repository.folder);
    const { files } = await describedFor(catalog, trigger, repository);
    return resolveImages(catalog, { ...trigger, files: { ...files, ...trigger.files } }, settings).specs.flatMap(
      referencesOf,
    );
  });
  return (await Promise.all(ofRuns)).flat();
}
