import { readdirSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import { loadScript, scriptNames } from "../../scripts/lib/core/script/registry.ts";
import { INTERNAL } from "../workflows/parts/workflow.ts";

/** What users can write of one script's command, action, workflow or config. */
export interface Surface {
  /** By kind: inputs, secrets, outputs, checks and so on. */
  names: Record<string, string[]>;
  /** The inputs and secrets that have to be given. */
  required?: string[];
  /** What a caller has to grant. */
  permissions?: Record<string, string>;
}

export type Interface = Record<string, Surface>;

type Declared = Record<string, { required?: boolean; type?: string }>;

interface JobData {
  name: string;
  if?: string;
  permissions?: Record<string, string>;
}

const ROOT = `${import.meta.dir}/../..`;

const readData = (path: string) => parse(readFileSync(`${ROOT}/${path}`, "utf8"));
const requiredOf = (declared: Declared) => Object.keys(declared).filter((name) => declared[name]?.required);

async function commands(): Promise<[string, Surface][]> {
  const scripts = await Promise.all(scriptNames().map(loadScript));
  return scripts
    .flatMap((script) => Object.values(script.commands))
    .map(({ words, inputs, outputs }) => [
      `slipway ${words}`,
      { names: { inputs: Object.keys(inputs), outputs: Object.keys(outputs) }, required: requiredOf(inputs) },
    ]);
}

function action(name: string): [string, Surface] {
  const { inputs, outputs } = readData(`actions/${name}/action.yml`);
  const names = { inputs: Object.keys(inputs), outputs: Object.keys(outputs) };
  return [`actions/${name}`, { names, required: requiredOf(inputs) }];
}

/** Where a workflow has an aggregate check, that is the one to require. Otherwise any job may have been. */
function checksOf(jobs: JobData[]): string[] {
  const aggregates = jobs.filter((job) => job.if?.includes("always()") && !job.permissions);
  return (aggregates.length ? aggregates : jobs).map(({ name }) => name);
}

function workflow(file: string): [string, Surface] {
  const data = readData(`.github/workflows/${file}`);
  const { inputs = {}, secrets = {}, outputs = {} }: Record<string, Declared> = data.on.workflow_call;
  const jobs: JobData[] = Object.values(data.jobs);
  const names = {
    // GitHub refuses a value of another type at start-up.
    inputs: Object.entries(inputs).map(([name, { type }]) => (type === "string" ? name : `${name} (${type})`)),
    secrets: Object.keys(secrets),
    outputs: Object.keys(outputs),
    checks: checksOf(jobs),
  };
  // Sorted, write comes after read, and so wins.
  const permissions = Object.fromEntries(jobs.flatMap((job) => Object.entries(job.permissions ?? {})).sort());
  return [file, { names, required: [...requiredOf(inputs), ...requiredOf(secrets)], permissions }];
}

function imagesFile(): [string, Surface] {
  const { properties, definitions } = readData("schemas/images.schema.json");
  const fields = Object.keys({ ...properties.groups.additionalProperties.properties, ...definitions.image.properties });
  return ["the images file", { names: { keys: Object.keys(properties), fields } }];
}

export async function currentInterface(): Promise<Interface> {
  const workflows = readdirSync(`${ROOT}/.github/workflows`).filter(
    (file) => !file.startsWith("self-") && !INTERNAL.includes(file),
  );
  return Object.fromEntries([
    ...(await commands()),
    ...readdirSync(`${ROOT}/actions`).sort().map(action),
    ...workflows.sort().map(workflow),
    imagesFile(),
  ]);
}
