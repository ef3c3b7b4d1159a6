// The jobs of the CI caller: those of the repository's own workflows, and one for each project that they leave out.
import { posix } from "node:path";
import { textOfFile } from "../../core/files/text-file.ts";
import type { Home } from "../../images/discovery/replay/samples.ts";
import type { Checkout } from "../../images/inference/checkout.ts";
import { detectedLanguages } from "../../projects/toolchains/detect.ts";
import { firstTestFile } from "../../projects/toolchains/test-files.ts";
import { isUsualCheck, USUAL_CHECKS } from "../../projects/toolchains/toolchain.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import type { Inputs } from "../fitting.ts";
import type { CallerJob } from "./caller-job.ts";
import { type Carried, carry } from "./carry.ts";
import type { Omission, OwnJob } from "./own-job.ts";
import { ownJobsOn } from "./own-workflows.ts";
import { askProject, isSideProject, isWithin, type Project, projectAt, projectsAmong } from "./projects.ts";
import { withoutUsual } from "./usual-commands.ts";
import { usualJob } from "./usual-job.ts";

export interface CiPlan {
  /** Each job's inputs, by its id. */
  jobs: Record<string, Inputs>;
  /** The workflows that they come from. */
  sources: string[];
  omissions: Omission[];
}

/** Whether tests that run in the outer project are the inner one's too. `jobs` are the caller's so far. */
async function includes(outer: Project, inner: Project, jobs: CallerJob[]): Promise<boolean> {
  if (outer.language !== inner.language || !isWithin(inner.folder, outer.folder)) return false;
  const path = posix.relative(outer.folder, inner.folder);
  const read = (file: string) => textOfFile(posix.join(outer.folder, file));
  const isUsual = jobs.some(({ project, checks }) => project === outer && checks.has("test") && !checks.get("test"));
  if (!path) return true;
  if (inner.language === "node")
    return Boolean((await askProject(outer, readPackages))?.some(({ folder }) => folder === path));
  if (inner.language === "go") return isUsual || read("go.work").includes(path);
  if (inner.language === "rust")
    return (
      isUsual || (/^\[workspace\b/m.test(read("Cargo.toml")) && !/^\[workspace\]/m.test(read(`${path}/Cargo.toml`)))
    );
  return true;
}

async function jobsForTheRest(projects: Project[], { jobs: carried, tested: places }: Carried): Promise<CallerJob[]> {
  const tested = places.flatMap(({ folder = ".", language }) =>
    language ? (projectAt(projects, folder, language) ?? []) : projects.filter((each) => isWithin(each.folder, folder)),
  );
  const jobs = [...carried];
  for (const project of projects.filter((each) => !isSideProject(each))) {
    let isTested = false;
    for (const outer of tested) isTested ||= await includes(outer, project, jobs);
    // Where there are workflows, they have every other check that the project wants.
    const job = isTested
      ? undefined
      : await askProject(project, () => usualJob(project, carried.length ? ["test"] : USUAL_CHECKS));
    if (job) jobs.push(job);
    if (job) tested.push(project);
  }
  return jobs.slice(carried.length);
}

async function inputsOf(job: CallerJob, isCarried: boolean): Promise<Inputs> {
  const { project, checks, install } = job;
  const detected = (await askProject(project, detectedLanguages)) ?? [];
  const skipped = USUAL_CHECKS.filter((check) => !checks.has(check));
  const selection = isCarried ? { checks: [...checks.keys()].join(",") } : { skip: skipped.join(",") };
  const inputs = {
    "working-directory": project.folder === "." ? "" : project.folder,
    language: Bun.deepEquals(detected, [project.language]) ? "" : project.language,
    versions: job.versions.join(","),
    tools: job.tools.join(","),
    ...job.inputs,
    ...selection,
    ...(install === "" && { install: false }),
    "install-command": install,
    ...Object.fromEntries([...checks].map(([check, command]) => [`${check}-command`, command])),
  };
  return Object.fromEntries(
    Object.entries(inputs).flatMap(([name, value]) => (value === "" || value === undefined ? [] : [[name, value]])),
  );
}

/** The job with the root's tests is `ci`, which makes the usual required check. */
function withIds(jobs: CallerJob[]): Map<string, CallerJob> {
  const testing = jobs.filter(({ checks }) => checks.has("test"));
  const main = testing.find(({ project }) => project.folder === ".") ?? testing[0] ?? jobs[0];
  const byId = new Map(main ? [["ci", main]] : []);
  for (const job of jobs.filter((each) => each !== main)) {
    const name = job.name.replace(/[^\w-]+/g, "-").replace(/^(?![a-z_])/i, "ci-");
    const ofFolder =
      job.project.folder === "." ? [] : [`${name}-${posix.basename(job.project.folder).replace(/[^\w-]+/g, "-")}`];
    const numbered = jobs.map((_, at) => `${name}-${at + 2}`);
    byId.set(`${[name, ...ofFolder, ...numbered].find((id) => !byId.has(id))}`, job);
  }
  return byId;
}

function omissionsOf(ownJobs: OwnJob[], sources: string[]): Omission[] {
  const inSources = ownJobs.filter(({ job }) => sources.includes(job.workflow));
  const all = [...Map.groupBy(inSources, ({ name }) => name)].flatMap(([name, legs]) => {
    const what = legs.every(({ obstacle }) => obstacle) ? name : `${name}: a leg`;
    return legs.flatMap(({ obstacle, omissions }) =>
      obstacle ? [{ what, why: `I${obstacle.slice(1)}.` }] : omissions,
    );
  });
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}

const hasChecks = ({ commands }: OwnJob) => commands.some(({ purpose }) => isUsualCheck(purpose));
const hasTests = ({ commands, obstacle }: OwnJob) => !obstacle && commands.some(({ purpose }) => purpose === "test");

/** It runs none of the project's code. `isSlipways` tells the workflows that are not the repository's own. */
export async function planCi(checkout: Checkout, home: Home, isSlipways: (path: string) => boolean): Promise<CiPlan> {
  const { paths } = checkout.files;
  const projects = projectsAmong(paths);
  const ofPulls = ownJobsOn("pull_request", checkout, home, isSlipways);
  const seen = new Set(ofPulls.map(({ job }) => job.workflow));
  // Some test each push in place of each pull request. Of those workflows only the ones with tests count.
  const ofPushes = ofPulls.some(hasTests)
    ? []
    : ownJobsOn("push", checkout, home, (path) => isSlipways(path) || seen.has(path));
  const testing = new Set(ofPushes.filter(hasTests).map(({ job }) => job.workflow));
  const ownJobs = [...ofPulls, ...ofPushes.filter(({ job }) => testing.has(job.workflow))];

  const { jobs: asTheyWere, tested } = await carry(ownJobs, projects);
  const carried: CallerJob[] = [];
  for (const job of asTheyWere) carried.push((await askProject(job.project, () => withoutUsual(job))) ?? job);
  const others = await jobsForTheRest(projects, { jobs: carried, tested });

  const jobs: CiPlan["jobs"] = {};
  for (const [id, job] of withIds([...carried, ...others])) jobs[id] = await inputsOf(job, carried.length > 0);
  const sources = [...new Set(ownJobs.filter(hasChecks).map(({ job }) => job.workflow))];
  const omissions = omissionsOf(ownJobs, sources);
  for (const { project } of [...carried, ...others].filter(
    (job, at, all) => all.findIndex((each) => each.project === job.project) === at,
  )) {
    const isTested = [...carried, ...others].some(
      (job) => job.checks.has("test") && job.project.language === project.language,
    );
    const testFile = isTested
      ? undefined
      : firstTestFile(
          project.language,
          paths.filter((path) => isWithin(path, project.folder)),
        );
    if (testFile)
      omissions.push({ what: testFile, why: "Nothing shows what runs such tests. Name it in test-command." });
  }
  return { jobs, sources, omissions };
}
