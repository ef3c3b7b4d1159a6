// Makes fewer jobs of the same checks, since each job costs a runner's start.
import { type CallerJob, givenAmong } from "./caller-job.ts";
import { isSameProject } from "./projects.ts";

/** As tox names its environments. */
const WITHOUT_DOT = `py\${LANGUAGE_VERSION/./}`;

/** With the leg's version as the variable that each leg of the caller has. */
function forAnyVersion(job: CallerJob): CallerJob {
  const [version] = job.versions;
  if (!version) return job;
  const escaped = RegExp.escape(version);
  const general = (script = "") =>
    script
      .replace(new RegExp(`\\bpy${escaped.replace("\\.", "")}\\b`, "g"), WITHOUT_DOT)
      .replaceAll(`'${version}'`, '"$LANGUAGE_VERSION"')
      .replace(new RegExp(`(?<![\\d.])${escaped}(?![\\w.])`, "g"), "$LANGUAGE_VERSION");

  // A variable that differs by leg has to be set by the commands.
  const variables = `${job.inputs.variables ?? ""}`.split("\n");
  const fixed = variables.filter((line) => general(line) === line);
  const varying = variables.filter((line) => general(line) !== line);
  const exports = varying.map((line) => `export ${general(line).replace(/=(.*)/, '="$1"')}\n`).join("");
  return {
    ...job,
    install: job.install && exports + general(job.install),
    checks: new Map([...job.checks].map(([check, script]) => [check, exports + general(script)])),
    inputs: givenAmong({ ...job.inputs, variables: fixed.join("\n") }),
  };
}

const allButVersions = ({ install, checks, tools, inputs }: CallerJob) =>
  JSON.stringify([install, [...checks], tools, inputs]);

/** One job for each group of legs that are alike once they have that shape. A leg that stays alone stays as it is. */
function joinedAs(shape: (leg: CallerJob) => CallerJob, legs: CallerJob[]): CallerJob[] {
  const groups = Map.groupBy(legs, (leg) => allButVersions(shape(leg))).values();
  return [...groups].flatMap(([first, ...others]) => {
    if (!first) return [];
    const versions = [...new Set([first, ...others].flatMap((leg) => leg.versions))];
    return { ...(versions.length > first.versions.length ? shape(first) : first), versions };
  });
}

/** Legs of one project that differ only in the version become one job. A leg without any has one that cannot be set up. */
export function joinLegs(legs: CallerJob[]): CallerJob[] {
  const asTheyAre = joinedAs((leg) => leg, legs);
  const general = joinedAs(forAnyVersion, legs);
  const fewest = general.length < asTheyAre.length ? general : asTheyAre;
  const possible = fewest.filter(({ versions }) => versions.length);
  // Where all its versions are too old, the project's files choose one.
  const jobs = possible.length ? possible : fewest.slice(-1);
  return jobs.map((job) => ({ ...job, versions: job.versions.filter(Boolean) }));
}

const setUpOf = ({ versions, install, inputs }: CallerJob) => [versions, install, inputs];
const toolsOf = (first: CallerJob, second: CallerJob) => [...new Set([...first.tools, ...second.tools])];

function canMerge(first: CallerJob, second: CallerJob): boolean {
  if (!isSameProject(first.project, second.project) || !Bun.deepEquals(setUpOf(first), setUpOf(second))) return false;
  const hasCheckTwice = [...second.checks].some(
    ([check, script]) => first.checks.has(check) && first.checks.get(check) !== script,
  );
  const toolNames = toolsOf(first, second).map((tool) => tool.split("@")[0]);
  return !hasCheckTwice && new Set(toolNames).size === toolNames.length;
}

/** Jobs that are set up alike, and have different checks, become one. */
export function mergeJobs(jobs: CallerJob[]): CallerJob[] {
  const merged: CallerJob[] = [];
  for (const job of jobs) {
    const at = merged.findIndex((each) => canMerge(each, job));
    const earlier = merged[at];
    if (earlier)
      merged[at] = { ...earlier, tools: toolsOf(earlier, job), checks: new Map([...earlier.checks, ...job.checks]) };
    else merged.push(job);
  }
  return merged;
}
