// Makes the caller's jobs of the repository's own.
import { posix } from "node:path";
import { WORKSPACE } from "../../projects/shell/disk.ts";
import { type CallerJob, givenAmong } from "./caller-job.ts";
import { joinLegs, mergeJobs } from "./joining.ts";
import type { OwnCommand, OwnJob } from "./own-job.ts";
import { askProject, type Project } from "./projects.ts";
import { scriptOf } from "./script-text.ts";
import {
  forVenv,
  needsVenv,
  servicesFor,
  sharedVariables,
  toolsFor,
  versionFor,
  withCarriedVariables,
} from "./settings.ts";
import { folderOf, type Stages, stagesOf } from "./stages.ts";
import { withoutUsual } from "./usual-commands.ts";

/** Of one job whose legs differ in more than the version. */
const MOST_VARIANTS = 16;

export interface Carried {
  jobs: CallerJob[];
  /** Where the tests that are carried over run. */
  tested: Partial<Project>[];
}

async function callerJobOf(own: OwnJob, { project, install, checks }: Stages): Promise<CallerJob> {
  const commands = [...install, ...[...checks.values()].flat()];
  const carried = (some: OwnCommand[]) => some.map((command) => withCarriedVariables(command, own));
  const shared = sharedVariables(carried([...checks.values()].flat()));
  const hasVenv = needsVenv(commands, own);
  function script(some: OwnCommand[]): string {
    const text = scriptOf(carried(some), posix.resolve(WORKSPACE, project.folder), shared);
    return hasVenv ? forVenv(text) : text;
  }
  const version = await versionFor(own, project, commands);
  const setsVersionUp = new RegExp(
    `^rustup (update|(toolchain )?install) ${RegExp.escape(`${version}`)}( --no-self-update| --profile minimal)*$`,
  );
  // Nothing in Node or PHP runs without an install, so an action that is not known has probably done it.
  const installsByAction = !install.length && own.lacking.size > 0 && /^(node|php)$/.test(project.language);
  const variables = Object.entries(shared).map(([name, value]) => `${name}=${value}`);
  const settings = {
    ...own.inputs,
    venv: hasVenv || undefined,
    "system-packages": [...own.systemPackages].join(" "),
    services: servicesFor(own),
    variables: variables.join("\n"),
  };
  return {
    name: `${own.job.id.split(" / ").at(-1)}`,
    project,
    versions: version === undefined ? [] : [version],
    install: installsByAction ? undefined : script(install.filter(({ text }) => !setsVersionUp.test(text))),
    checks: new Map([...checks].map(([check, some]) => [check, script(some)])),
    tools: await toolsFor(commands, own, project),
    inputs: givenAmong(settings),
  };
}

function testedBy({ project, checks }: Stages): Partial<Project>[] {
  const activities = (checks.get("test") ?? [])
    .flatMap((command) => command.activities)
    .filter(({ purpose }) => purpose === "test");
  const places = activities.map((activity) => ({ language: activity.language, folder: folderOf(activity) }));
  return checks.has("test") ? [project, ...places] : [];
}

/** Also notes in the legs what is left out. */
async function carryLegs(legs: OwnJob[], projects: Project[]): Promise<Carried> {
  const ofLegs: CallerJob[] = [];
  const tested: Carried["tested"] = [];
  for (const own of legs.filter(({ obstacle }) => !obstacle)) {
    const all = stagesOf(own, projects);
    if (!all.length)
      own.obstacle = own.job.calls
        ? `It calls ${own.job.calls}, which was not read.`
        : "It runs no check that Slipway knows.";
    for (const stages of all) ofLegs.push(await callerJobOf(own, stages));
    tested.push(...all.flatMap(testedBy));
  }
  const reporter = legs.find(({ obstacle }) => !obstacle);
  const byProject = Map.groupBy(ofLegs, ({ project }) => JSON.stringify(project));
  const jobs = [...byProject.values()].map(joinLegs).flatMap((variants) => {
    const surplus = variants.length - MOST_VARIANTS;
    if (surplus > 0)
      reporter?.omit(`${surplus} of its legs`, "Each has its own commands. Give the caller's job a matrix for them.");
    return variants.slice(0, MOST_VARIANTS);
  });
  return { jobs, tested };
}

export async function carry(ownJobs: OwnJob[], projects: Project[]): Promise<Carried> {
  // One after the other, since each enters its project's folder.
  const parts: Carried[] = [];
  for (const legs of Map.groupBy(ownJobs, ({ name }) => name).values()) parts.push(await carryLegs(legs, projects));
  const jobs: CallerJob[] = [];
  for (const job of mergeJobs(parts.flatMap((part) => part.jobs)))
    jobs.push((await askProject(job.project, () => withoutUsual(job))) ?? job);
  return { jobs, tested: parts.flatMap((part) => part.tested) };
}
