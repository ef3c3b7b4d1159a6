// Turns a request into one run of a tool.

import { copyFileSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { splitPair } from "../../core/messages/words.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { mustRun } from "../../core/system/process.ts";
import type { BakeTarget, Printed } from "../bake/print.ts";
import { each, secretsFor } from "../docker/cli.ts";
import { MODES } from "../docker/inputs.ts";
import type { Build } from "../dockerfile/needs.ts";
import { Unresolved, unlessUnresolved } from "../dockerfile/unresolved.ts";
import { bakeBase, bakeCommand, buildCommand, dockerfileOf, koCommand, type Overrides } from "./build-command.ts";
import type { BuildRequest } from "./request.ts";
import { runningStages } from "./stage-ids.ts";
import { substitutionsFor } from "./substitutions.ts";

export interface Invocation {
  command: string[];
  cwd?: string;
  env: Record<string, string | undefined>;
  /** Where the tool leaves its result: Buildx's metadata, or ko's archive. */
  resultFile: string;
  bakeTarget?: string;
  /** The ids of the stages that are fresh once it has run. */
  refreshes?: string[];
}

type Place = Omit<Invocation, "command">;
type Substituted = Overrides & { usedBases: string[] };

/** No provenance is asked for, and Buildx would still fetch it for the metadata file. */
const NO_PROVENANCE = { BUILDX_METADATA_PROVENANCE: "disabled" };

export function variablesOf(lines: string[]): Record<string, string | undefined> {
  const wrong = lines.find((line) => !/^[A-Za-z_]\w*=/.test(line));
  if (wrong) throw new UsageError(`env must hold NAME=value lines, got ${JSON.stringify(wrong)}.`);
  return Object.fromEntries(lines.map(splitPair));
}

/** Outside the checkout, which has to stay as its key saw it. */
function writeCopy(original: string, text: string): string {
  const copy = join(temporaryFolder(), "Dockerfile");
  writeFileSync(copy, text);
  if (existsSync(`${original}.dockerignore`)) copyFileSync(`${original}.dockerignore`, `${copy}.dockerignore`);
  return copy;
}

/** As the Dockerfile's reader needs it. */
function buildOf(request: BuildRequest, target: BakeTarget, { env }: Place): Build {
  const given = [...Object.entries(target.args ?? {}), ...request.source.buildArgs.map(splitPair)];
  return {
    target: target.target,
    // A bare name takes its value from the tool's environment.
    buildArgs: given.flatMap(([name, value = env[name] ?? process.env[name]]) =>
      value === undefined ? [] : `${name}=${value}`,
    ),
    contexts: new Map([...Object.entries(target.contexts ?? {}), ...request.source.namedContexts]),
    platforms: [request.platform],
  };
}

function substitute(request: BuildRequest, dockerfile: string, target: BakeTarget, place: Place): Substituted {
  if (!request.bases.length && !Object.keys(request.pins).length) return { contexts: [], buildArgs: [], usedBases: [] };
  const inline = target["dockerfile-inline"];
  const build = buildOf(request, target, place);
  try {
    const { rewritten, ...rest } = substitutionsFor(inline ?? readTextFile(dockerfile)?.text ?? "", build, request);
    if (rewritten && inline) throw new Unresolved("a stage of dockerfile-inline has the name of its image; rename it");
    return { ...rest, dockerfile: rewritten && writeCopy(dockerfile, rewritten) };
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    throw new Failure(`Cannot tell where the build uses its base images: ${error.message}.`, { file: dockerfile });
  }
}

function warnOfUnusedBases({ bases }: BuildRequest, substituted: Substituted[], file: string): void {
  const used = substituted.flatMap(({ usedBases }) => usedBases);
  for (const { name } of bases.filter((base) => !used.includes(base.name)))
    log.warning(`This image depends on ${name}, but its Dockerfile does not use it.`, { file });
}

/** Bypasses the cache for each stage that this run has not run yet. Only a stage with a name can be singled out. */
function bypassOf(request: BuildRequest, dockerfile: string, place: Place): { flags: string[]; refreshes?: string[] } {
  const { source, freshStages, pins, bases } = request;
  if (!request.cache.bypass) return { flags: [] };
  const build = buildOf(request, { target: source.target }, place);
  const surroundings = [dockerfile, source.context, source.namedContexts, source.env, pins, bases];
  const stages =
    freshStages && unlessUnresolved(() => runningStages(readTextFile(dockerfile)?.text ?? "", build, surroundings));
  const refreshes = stages?.map(({ id }) => id);
  const stale = stages?.filter(({ id }) => !freshStages?.has(id)) ?? [];
  const names = stale.flatMap(({ name }) => name ?? []);
  const canSingleOut = stages !== undefined && stale.length < stages.length && names.length === stale.length;
  return { flags: canSingleOut ? each("--no-cache-filter", names) : ["--no-cache"], refreshes };
}

function invokeBuild(request: BuildRequest, place: Place): Invocation {
  const dockerfile = dockerfileOf(request.source);
  const overrides = substitute(request, dockerfile, { target: request.source.target }, place);
  warnOfUnusedBases(request, [overrides], dockerfile);
  const { flags, refreshes } = bypassOf(request, dockerfile, place);
  return { ...place, refreshes, command: buildCommand(request, overrides, flags, place.resultFile) };
}

/** A group, such as `default`, is fine as long as it stands for one image. */
function onlyTargetOf(name: string, { group = {} }: Printed): string {
  const membersOf = (member: string): string[] =>
    group[member]?.targets.flatMap((inner) => (inner === member ? inner : membersOf(inner))) ?? [member];
  const members = membersOf(name);
  if (members[0] && members.length === 1) return members[0];
  throw new UsageError(
    `The bake group ${name} builds ${members.join(", ")}. Set target to the one that makes this image.`,
  );
}

async function invokeBake(request: BuildRequest, place: Place): Promise<Invocation> {
  const { context: cwd, target: asked = "default" } = request.source;
  const print = [...bakeBase(request), "--print", "--", asked];
  const printed: Printed = JSON.parse(await mustRun(print, { cwd, env: place.env, quiet: true }));
  const bakeTarget = onlyTargetOf(asked, printed);
  const dockerfileIn = ({ context = ".", dockerfile = "Dockerfile" }: BakeTarget = {}) =>
    dockerfileOf({ context: join(cwd, context), dockerfile });
  const overrides = new Map<string, Substituted>();
  for (const [name, target] of Object.entries(printed.target))
    overrides.set(name, substitute(request, dockerfileIn(target), target, place));
  warnOfUnusedBases(request, [...overrides.values()], dockerfileIn(printed.target[bakeTarget]));
  return { ...place, cwd, bakeTarget, command: bakeCommand(request, bakeTarget, overrides, place.resultFile) };
}

function invokeKo(request: BuildRequest, place: Place): Invocation {
  const base = request.bases[0]?.reference ?? Object.values(request.pins)[0];
  const env = { ...place.env, KO_DOCKER_REPO: request.image, ...(base && { KO_DEFAULTBASEIMAGE: base }) };
  return { ...place, cwd: request.source.koFolder, env, command: koCommand(request, place.resultFile) };
}

export async function invocationOf(request: BuildRequest): Promise<Invocation> {
  const { mode, koFolder, context } = request.source;
  if (!MODES.some((known) => known === mode))
    throw new UsageError(`mode must be one of ${MODES.join(", ")}, got ${JSON.stringify(mode)}.`);
  const env = { ...NO_PROVENANCE, ...variablesOf(request.source.env), ...secretsFor(request.secrets).env };
  const [field, folder] = mode === "ko" ? ["ko_working_directory", koFolder] : ["context", context];
  if (!existsSync(folder)) throw new UsageError(`${field} names ${folder}, which does not exist.`);
  const place = { env, resultFile: join(temporaryFolder(), "result") };
  if (mode === "ko") return invokeKo(request, place);
  return mode === "bake" ? invokeBake(request, place) : invokeBuild(request, place);
}
