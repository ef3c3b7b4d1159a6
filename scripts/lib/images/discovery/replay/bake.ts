// A call of bake, from a script or from docker/bake-action.
import { posix } from "node:path";
import { splitPair } from "../../../core/messages/words.ts";
import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { WORKSPACE } from "../../../projects/shell/disk.ts";
import { type Call, type Outcome, printed } from "../../../projects/shell/outcome.ts";
import { globMatcher } from "../../../projects/shell/patterns.ts";
import type { ActionResult, Step } from "../../../projects/workflows/followers.ts";
import { type Definition, membersOf, readBake } from "../../bake/definition.ts";
import { BAKE_FILES, type BakeTarget } from "../../bake/print.ts";
import { Unresolved } from "../../dockerfile/unresolved.ts";
import type { Engine } from "./engine.ts";
import { itemsOf, pushingOf, switchOf } from "./outputs.ts";
import { contextsIn, pathIn } from "./paths.ts";

interface BakeCall {
  folder: string;
  files: string[];
  targets: string[];
  set: string[];
  isPushed: boolean | undefined;
  env: ReadonlyMap<string, string>;
  doubt?: string;
}

function definitionFor(
  { folder, files, env }: Pick<BakeCall, "folder" | "files" | "env">,
  step: Step,
  engine: Engine,
): Definition | undefined {
  const texts = (files.length ? files : BAKE_FILES).flatMap(
    (file) => step.job.disk.read(posix.resolve(folder, file)) ?? [],
  );
  try {
    if (texts.length) return readBake(texts, (name) => env.get(name));
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    engine.leave(step, `its bake file cannot be read: ${error.message}`);
  }
  return undefined;
}

/** The values that `--set` gives a target, by their key. */
function overridesOf(name: string, set: string[]): Map<string, string[]> {
  const overrides = new Map<string, string[]>();
  for (const [path, value = ""] of set.map(splitPair)) {
    const [pattern = "", key = ""] = path.replace(/\+$/, "").split(/\.(.*)/);
    if (globMatcher(pattern).test(name)) overrides.getOrInsert(key, []).push(value);
  }
  return overrides;
}

const outputText = (output: NonNullable<BakeTarget["output"]>[number]) =>
  typeof output === "string"
    ? output
    : Object.entries(output)
        .map((pair) => pair.join("="))
        .join(",");

/** Gives each image's digest, by its target. `undefined` where it makes no image. */
function bake(call: BakeCall, step: Step, engine: Engine): Record<string, unknown> | undefined {
  const definition = definitionFor(call, step, engine);
  if (!definition) return undefined;
  const { folder } = call;
  const ownFile = call.files.find((file) => step.job.disk.tree.has(pathIn(engine, folder, file)));
  const file = ownFile && !BAKE_FILES.includes(posix.normalize(ownFile)) ? posix.normalize(ownFile) : "";
  // What the repository's file says, bake will read again.
  const own = definitionFor({ ...call, files: ownFile ? [ownFile] : [] }, step, engine);
  // The runner's own variables are there in any workflow.
  const variables = definition.variables.filter((name) => call.env.has(name) && !name.startsWith("GITHUB_"));
  const env = Object.fromEntries(variables.map((name) => [name, call.env.get(name) ?? ""]));
  const metadata: Record<string, unknown> = {};
  for (const name of membersOf(call.targets.length ? call.targets : ["default"], definition)) {
    const target = definition.target[name];
    const set = overridesOf(name, call.set);
    const tags = set.get("tags")?.flatMap((each) => itemsOf(each)) ?? target?.tags ?? [];
    const outputs = set.get("output") ?? target?.output?.map(outputText) ?? [];
    const pushing = pushingOf(tags, switchOf(set.get("push")?.[0]) || call.isPushed, outputs);
    if (!target || !pushing) continue;
    const context = target.context ?? ".";
    const fromAction = Object.entries(target.args ?? {}).filter(([key]) => key === "DOCKER_META_VERSION");
    const given = [...set].flatMap(([key, values]) => (key.startsWith("args.") ? [[key.slice(5), values.at(-1)]] : []));
    const built = {
      context: pathIn(engine, folder, context),
      dockerfile: pathIn(engine, folder, context, target.dockerfile ?? "Dockerfile"),
      inline: target["dockerfile-inline"],
      target: target.target,
      args: Object.fromEntries([...fromAction, ...given]),
      ownArgs: target.args,
      contexts: contextsIn(engine, folder, target.contexts ?? {}),
      platforms: set.get("platform") ?? target.platforms ?? [],
      env,
      labels: Object.fromEntries(
        Object.entries(target.labels ?? {}).filter(([key]) => !(key in (own?.target[name]?.labels ?? {}))),
      ),
      fields: { mode: "bake", context: pathIn(engine, folder) || ".", bake_file: file, target: name },
    };
    metadata[name] = { "containerimage.digest": engine.build(step, built, pushing, call.doubt).digest };
  }
  return Object.keys(metadata).length ? metadata : undefined;
}

export function bakeCommand(words: string[], call: Call, step: Step, engine: Engine): Outcome | undefined {
  const { positional, values, has } = argumentsOf(
    words,
    (flag) => !/^--(push|load|pull|print|no-cache|check)$/.test(flag),
  );
  const asked = {
    ...call,
    files: values("--file", "-f"),
    targets: positional,
    set: values("--set"),
    isPushed: has("--push"),
  };
  if (has("--print")) return printed(JSON.stringify(definitionFor(asked, step, engine) ?? {}));
  return bake(asked, step, engine) && printed();
}

function callOf({ inputs, wholeEnv }: Step): BakeCall {
  const source = (inputs.source ?? ".").replace(/^\{\{\s*defaultContext\s*\}\}:?/, "");
  return {
    folder: posix.resolve(WORKSPACE, inputs.workdir ?? ".", source),
    files: itemsOf(inputs.files).map((file) => file.replace("cwd://", "")),
    targets: itemsOf(inputs.targets ?? inputs.target),
    set: itemsOf(inputs.set, { keepsCommas: true }),
    isPushed: switchOf(inputs.push),
    env: new Map(Object.entries(wholeEnv)),
  };
}

export function bakeAction(step: Step, engine: Engine): ActionResult | undefined {
  const metadata = bake(callOf(step), step, engine);
  return metadata && { outputs: { metadata: JSON.stringify(metadata) } };
}

/** The action's helpers that list targets for a matrix. */
export function bakeListing(step: Step, engine: Engine): ActionResult | undefined {
  const call = callOf(step);
  const definition = definitionFor(call, step, engine);
  if (!definition) return undefined;
  const targets = membersOf(call.targets.length ? call.targets : ["default"], definition);
  const legsOf = (target: string) => {
    const platforms = step.inputs.fields?.includes("platforms") ? definition.target[target]?.platforms : undefined;
    return platforms?.map((each) => ({ target, platforms: each })) ?? [{ target }];
  };
  return { outputs: { targets: JSON.stringify(targets), matrix: JSON.stringify(targets.flatMap(legsOf)) } };
}
