import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isRecord } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { newTextFile } from "../../core/files/text-file.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { count, splitPair } from "../../core/messages/words.ts";
import { assignmentsIn } from "./build-env.ts";
import { checkTarget, copy, listFiles } from "./folder.ts";

const MOST_LEGS = 256;
const NEVER_IN_A_NAME = /^(runs-on|build-env)$/;
/** They say how a leg is built, and name it only where nothing else tells the legs apart. */
const SETTINGS = /^(runs-on|build-(env|script|script-path)|working-directory|gh-artifact-directory)$/;

export interface Leg {
  name: string;
  distro?: string;
  [key: string]: unknown;
}

const parse = async (input: string, text: string) => (await parseDataFile(newTextFile(`${input}.json`, text))).value;

function combinations(matrix: unknown): unknown[] {
  if (Array.isArray(matrix)) return matrix;
  if (!isRecord(matrix) || !Object.values(matrix).every(Array.isArray))
    throw new UsageError('matrix-json must be a list of legs, or lists by axis, as in {"arch": ["amd64", "arm64"]}.');
  const { include, ...axes } = matrix as Record<string, unknown[]>;
  if (axes.exclude || (include && Object.keys(axes).length))
    throw new UsageError("matrix-json cannot refine its axes with include or exclude. List the legs instead.");
  if (Object.values(axes).reduce((product, values) => product * values.length, 1) > MOST_LEGS) return [];
  const cross = (legs: object[], [axis, values]: [string, unknown[]]) =>
    legs.flatMap((leg) => values.map((value) => ({ ...leg, [axis]: value })));
  return include ?? Object.entries(axes).reduce(cross, [{}]);
}

function nameOf(entry: Record<string, unknown>, leftOut: RegExp): string {
  const facts = Object.entries(entry).flatMap(([key, value]) => (leftOut.test(key) ? [] : [value]));
  const words = entry.name ?? (facts.filter((value) => typeof value !== "object").join("-") || entry["runs-on"]);
  const name = String(words ?? "").replace(/[^\w.-]+/g, "-");
  return name.replace(/^[.-]+/, "") || "default";
}

/** Some file systems do not tell case apart. */
function repeatedIn(names: string[]): string | undefined {
  const folded = names.map((name) => name.toLowerCase());
  return names.find((name, at) => folded.indexOf(name.toLowerCase()) < at);
}

export async function resolveLegs({ matrixJson = "{}" }: { matrixJson?: string }) {
  const entries = combinations(await parse("matrix-json", matrixJson));
  if (!entries.length || entries.length > MOST_LEGS || !entries.every(isRecord))
    throw new UsageError(`matrix-json must give from 1 to ${MOST_LEGS} legs, each an object.`);
  const plain = entries.map((entry) => nameOf(entry, SETTINGS));
  const names = repeatedIn(plain) ? entries.map((entry) => nameOf(entry, NEVER_IN_A_NAME)) : plain;
  const repeated = repeatedIn(names);
  if (repeated) throw new UsageError(`Two legs are called ${repeated}. Give each a name.`);
  const legs = entries.map((entry, at): Leg => ({ ...entry, name: names[at] ?? "" }));
  return { outputs: { legs }, report: legs.map(({ name }) => name).join("\n") };
}

interface BuildOptions {
  buildScript: string;
  buildEnv: string[];
  leg: string;
  workingDirectory: string;
  ghArtifactDirectory: string;
  target: string;
}

export async function buildLeg({ buildEnv, target, ...options }: BuildOptions) {
  const leg = await parse("leg", options.leg);
  if (!isRecord(leg) || typeof leg.name !== "string" || !/^\w[\w.-]*$/.test(leg.name))
    throw new UsageError("leg must be one of the legs that resolve gives.");
  const own = leg["build-env"] ?? "";
  const lines = isRecord(own)
    ? Object.entries(own).map((pair) => pair.join("="))
    : assignmentsIn(String(own).split(/\r?\n/));
  const variables = [...assignmentsIn(buildEnv), ...lines].map(splitPair);
  const ofPath = leg["build-script-path"] && `bash ${Bun.$.escape(`${leg["build-script-path"]}`)}`;
  const buildScript = leg["build-script"] || ofPath || options.buildScript;
  const cwd = `${leg["working-directory"] || options.workingDirectory}`;
  const wrong = variables.find((pair) => pair.length < 2);
  if (wrong) throw new UsageError(`build-env must hold NAME=value lines, got ${JSON.stringify(wrong[0])}.`);
  if (!existsSync(cwd)) throw new UsageError("There is no such folder.", { file: cwd });

  const { mustRun, shell } = await import("../../core/system/process.ts");
  const env = { ...Object.fromEntries(variables), MATRIX_JSON: JSON.stringify(leg) };
  await mustRun(shell(`set -a; ${buildScript}`), { cwd, env });
  const [made, folder] = [
    join(cwd, `${leg["gh-artifact-directory"] || options.ghArtifactDirectory}`),
    join(target, leg.name),
  ];
  const files = existsSync(made) ? listFiles(made) : [];
  if (!files.length) throw new Failure(`The build script left no file in ${made}.`);
  checkTarget(made, folder, files);
  for (const file of files) copy(join(made, file), join(folder, file));
  writeFileSync(`${folder}.json`, JSON.stringify({ distro: leg.distro }));
  return { outputs: { files }, report: `${leg.name} made ${count(files.length, "file")}.` };
}
