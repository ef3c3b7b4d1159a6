// https://docs.docker.com/build/bake/reference/
import { childEnvironment } from "../../core/system/environment.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";

export interface BakeTarget {
  context?: string;
  dockerfile?: string;
  "dockerfile-inline"?: string;
  target?: string;
  args?: Record<string, string>;
  contexts?: Record<string, string>;
  labels?: Record<string, string>;
  tags?: string[];
  platforms?: string[];
  output?: (string | { type?: string })[];
  secret?: (string | { src?: string })[];
}

export interface Printed {
  group?: Record<string, { targets: string[] }>;
  /** Those that were asked for, and those that they build on. */
  target: Record<string, BakeTarget>;
}

interface BakeCall {
  folder: string;
  file?: string;
  set?: string[];
  env?: Record<string, string | undefined>;
  targets: string[];
}

export const BAKE_FILES = [
  "docker-bake.json",
  "docker-bake.hcl",
  "docker-bake.override.json",
  "docker-bake.override.hcl",
];
export const COMPOSE_FILES = ["compose.yaml", "compose.yml", "docker-compose.yml", "docker-compose.yaml"];

/** The definition as bake resolves it. That needs neither a builder nor the network. Throws Unresolved. */
export async function printBake({ folder, file, set = [], env, targets }: BakeCall): Promise<Printed> {
  const absent = new Unresolved("docker buildx, which reads bake files, is not installed");
  if (!Bun.which("docker")) throw absent;
  const flags = [...(file ? [`--file=${file}`] : []), ...set.map((line) => `--set=${line}`)];
  const child = Bun.spawn(["docker", "buildx", "bake", "--print", ...flags, "--", ...targets], {
    cwd: folder,
    env: { ...childEnvironment(), ...env },
    stderr: "pipe",
    timeout: 60_000,
  });
  const [stdout, stderr, status] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  if (/unknown flag: --print|not a docker command|unknown command/.test(stderr)) throw absent;
  if (status !== 0) throw new Unresolved(`bake cannot read its definition (${stderr.trim().split("\n").at(-1)})`);
  return JSON.parse(stdout);
}
