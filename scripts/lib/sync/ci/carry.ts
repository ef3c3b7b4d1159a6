// Makes the caller's jobs of the repository's own.
import { posix } from "node:path";
import { WORKSPACE } from "../../projects/shell/disk.ts";
import type { CallerJob } from "./caller-job.ts";
import type { OwnCommand, OwnJob } from "./own-job.ts";
import { isSameProject, type Project } from "./projects.ts";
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

/** Of one job whose legs differ in more than the version. */
const MOST_VARIANTS = 6;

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
  const variables = Object.entries(shared).map(([name, value]) => `${name}=${value}`);
  const settings = {
    ...own.inputs,
    venv: hasVenv,
    "system-packages": [...own.systemPackages].join(" "),
    services: servicesFor(own),
    variables: variables.join("\n"),
  };
  return {
    name: `${own.job.id.split(" / ").at(-1)}`,
    project,
    versions: version === undefined ? [] : [version],
    install: script(install.filter(({ text }) => !setsVersionUp.test(text))),
    checks: new Map([...checks].map(([check, some]) => [check, script(some)])),
    tools: await toolsFor(commands, own, project),
    inputs: Object.fromEntries(Object.entries(settings).flatMap(([name, value]) => (value ? [[name, value]] : []))),
  };
}

/** With the leg's version as the variable that each leg of the caller has. */
function forAnyVersion(job: CallerJob): CallerJob {
  const [version] = job.versions;
  if (!version) return job;
  const own = RegExp.escape(version);
  const spelled = new RegExp(`'${own}'|(?<![\\d.])${own}(?![\\w.])`, "g");
  const general = (script = "") =>
    script.replace(spelled, (found) => (found.startsWith("'") ? '"$LANGUAGE_VERSION"' : "$LANGUAGE_VERSION"));
  // A variable that differs by leg has to be set by the commands.
  const variables = `${job.inputs.variables ?? ""}`.split("\n").filter(Boolean);
  const { fixed = [], varying = [] } = Object.groupBy(variables, (line) =>
    general(line) === line ? "fixed" : "varying",
  );
  const exports = varying.map((line) => `export ${general(line).replace(/=(.*)/, '="$1"')}\n`).join("");
  const { variables: _, ...others } = job.inputs;
  return {
    ...job,
    install: job.install && exports + general(job.install),
    checks: new Map([...job.checks].map(([check, script]) => [check, exports + general(script)])),
    inputs: fixed.length ? { ...others, variables: fixed.join("\n") } : others,
  };
}

const allButVersions = ({ versions: _, name: __, ...rest }: CallerJob) =>
  JSON.stringify({ ...rest, checks: [...rest.checks] });

/** Legs that differ only in the version become one job. */
function joinLegs(legs: CallerJob[]): CallerJob[] {
  const joined = (jobs: CallerJob[], shape: (job: CallerJob) => CallerJob) =>
    [...Map.groupBy(jobs, (job) => allButVersions(shape(job))).values()].map((group) => {
      const [first] = group as [CallerJob];
      const versions = [...new Set(group.flatMap((each) => each.versions))];
      return { ...(versions.length > first.versions.length ? shape(first) : first), versions };
    });
  const asTheyAre = joined(legs, (job) => job);
  const general = joined(legs, forAnyVersion);
  const fewest = general.length < asTheyAre.length ? general : asTheyAre;
  // Where all its versions are too old, the project's files choose one.
  const possible = fewest.filter(({ versions }) => versions.length);
  return (possible.length ? possible : fewest.slice(-1)).map((job) => ({
    ...job,
    versions: job.versions.filter(Boolean),
  }));
}

/** One job for two that are set up alike, since each job costs a runner's start. */
function merged(first: CallerJob, second: CallerJob): CallerJob | undefined {
  const isAlike =
    isSameProject(first.project, second.project) &&
    Bun.deepEquals([first.versions, first.install, first.inputs], [second.versions, second.install, second.inputs]);
  const clashes = [...second.checks].some(
    ([check, script]) => first.checks.has(check) && first.checks.get(check) !== script,
  );
  const tools = [...new Set([...first.tools, ...second.tools])];
  const hasToolTwice = new Set(tools.map((tool) => tool.split("@")[0])).size < tools.length;
  if (!isAlike || clashes || hasToolTwice) return undefined;
  return { ...first, tools, checks: new Map([...first.checks, ...second.checks]) };
}

function mergeAll(jobs: CallerJob[]): CallerJob[] {
  const result: CallerJob[] = [];
  for (const job of jobs) {
    const attempts = result.map((earlier) => merged(earlier, job));
    const at = attempts.findIndex(Boolean);
    result[at < 0 ? result.length : at] = attempts[at] ?? job;
  }
  return result;
}

function testedBy({ project, checks }: Stages): Partial<Project>[] {
  const activities = (checks.get("test") ?? [])
    .flatMap((command) => command.activities)
    .filter(({ purpose }) => purpose === "test");
  const places = activities.map((activity) => ({ language: activity.language, folder: folderOf(activity) }));
  return checks.has("test") ? [project, ...places] : [];
}

export async function carry(ownJobs: OwnJob[], projects: Project[]): Promise<Carried> {
  const jobs: CallerJob[] = [];
  const tested: Partial<Project>[] = [];
  for (const legs of Map.groupBy(ownJobs, ({ name }) => name).values()) {
    const carried: CallerJob[] = [];
    for (const own of legs.filter(({ obstacle }) => !obstacle)) {
      const all = stagesOf(own, projects);
      if (!all.length) own.obstacle = "it runs no check that Slipway knows";
      for (const stages of all) carried.push(await callerJobOf(own, stages));
      tested.push(...all.flatMap(testedBy));
    }
    for (const ofProject of Map.groupBy(carried, ({ project }) => JSON.stringify(project)).values()) {
      const variants = joinLegs(ofProject);
      if (variants.length > MOST_VARIANTS)
        legs
          .find(({ obstacle }) => !obstacle)
          ?.omit(
            `${variants.length - MOST_VARIANTS} of its legs`,
            "Each has its own commands. Give the caller's job a matrix for them.",
          );
      jobs.push(...variants.slice(-MOST_VARIANTS));
    }
  }
  return { jobs: mergeAll(jobs), tested };
}
