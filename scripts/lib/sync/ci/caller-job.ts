import { posix } from "node:path";
import { detectedLanguages } from "../../projects/toolchains/detect.ts";
import { USUAL_CHECKS, type UsualCheck } from "../../projects/toolchains/toolchain.ts";
import type { Inputs } from "../fitting.ts";
import { askProject, type Project } from "./projects.ts";

/** One call of ci.yaml. */
export interface CallerJob {
  /** What to name it, unless it is the main one. */
  name: string;
  project: Project;
  /** Empty where the project's files decide. */
  versions: string[];
  /** Absent where it is the usual one, and empty where there is none. */
  install?: string;
  /** In their order, each with its command unless that is the usual one. */
  checks: Map<UsualCheck, string | undefined>;
  tools: string[];
  /** Any further ones. */
  inputs: Inputs;
}

/** Without those that are blank. */
export function givenAmong(inputs: Record<string, string | boolean | undefined>): Inputs {
  const entries = Object.entries(inputs).flatMap(([name, value]) =>
    value === "" || value === undefined ? [] : [[name, value]],
  );
  return Object.fromEntries(entries);
}

/** `listsChecks` names those that run, in their order, in place of those that do not. */
export async function inputsOf(job: CallerJob, listsChecks: boolean): Promise<Inputs> {
  const { project, checks, install } = job;
  const isDetected = Bun.deepEquals(await askProject(project, detectedLanguages), [project.language]);
  const skipped = USUAL_CHECKS.filter((check) => !checks.has(check));
  const commands = [...checks].map(([check, command]) => [`${check}-command`, command]);
  return givenAmong({
    "working-directory": project.folder === "." ? undefined : project.folder,
    language: isDetected ? undefined : project.language,
    versions: job.versions.join(","),
    tools: job.tools.join(","),
    ...job.inputs,
    ...(listsChecks ? { checks: [...checks.keys()].join(",") } : { skip: skipped.join(",") }),
    install: install === "" ? false : undefined,
    "install-command": install,
    ...Object.fromEntries(commands),
  });
}

const asId = (name: string) => name.replace(/[^\w-]+/g, "-").replace(/^(?![a-z_])/i, "ci-");

/** The job with the root's tests is `ci`, which makes the usual required check. */
export function byIds(jobs: CallerJob[]): Map<string, CallerJob> {
  const testing = jobs.filter(({ checks }) => checks.has("test"));
  const main = testing.find(({ project }) => project.folder === ".") ?? testing[0] ?? jobs[0];
  const named = new Map(main ? [["ci", main]] : []);
  for (const job of jobs.filter((each) => each !== main)) {
    const { folder } = job.project;
    const withFolder = folder === "." ? [] : [`${job.name}-${posix.basename(folder)}`];
    const numbered = jobs.map((_, at) => `${job.name}-${at + 2}`);
    const candidates = [job.name, ...withFolder, ...numbered].map(asId);
    named.set(`${candidates.find((id) => !named.has(id))}`, job);
  }
  return named;
}
