// The jobs of the CI caller: those of the repository's own workflows, and one for each project that they leave out.
import type { Home } from "../../images/discovery/replay/samples.ts";
import type { Checkout } from "../../images/inference/checkout.ts";
import { firstTestFile } from "../../projects/toolchains/test-files.ts";
import { isUsualCheck } from "../../projects/toolchains/toolchain.ts";
import type { Inputs } from "../fitting.ts";
import { byIds, type CallerJob, inputsOf } from "./caller-job.ts";
import { carry } from "./carry.ts";
import type { Omission, OwnJob } from "./own-job.ts";
import { ownJobsOn } from "./own-workflows.ts";
import { distinct, isWithin, projectsAmong } from "./projects.ts";
import { jobsForUntested } from "./untested.ts";

export interface CiPlan {
  /** Each job's inputs, by its id. */
  jobs: Record<string, Inputs>;
  /** The workflows that they come from. */
  sources: string[];
  omissions: Omission[];
}

const OTHER_SYSTEM =
  /^(\.travis|\.gitlab-ci|\.cirrus|\.circleci\/config|\.builds\/[^/]+|azure-pipelines)\.ya?ml$|^Jenkinsfile$/;

const hasChecks = ({ commands }: OwnJob) => commands.some(({ purpose }) => isUsualCheck(purpose));
const hasTests = ({ commands, obstacle }: OwnJob) => !obstacle && commands.some(({ purpose }) => purpose === "test");
const workflowsOf = (ownJobs: OwnJob[]) => [...new Set(ownJobs.map(({ job }) => job.workflow))];
const inWorkflows = (ownJobs: OwnJob[], paths: string[]) => ownJobs.filter(({ job }) => paths.includes(job.workflow));

/** Some test each push in place of each pull request. Of those workflows, only the ones with tests count. */
function readOwnJobs(checkout: Checkout, home: Home, isSlipways: (path: string) => boolean): OwnJob[] {
  const ofPulls = ownJobsOn("pull_request", checkout, home, isSlipways);
  if (ofPulls.some(hasTests)) return ofPulls;
  const seen = workflowsOf(ofPulls);
  const ofPushes = ownJobsOn("push", checkout, home, (path) => isSlipways(path) || seen.includes(path));
  return [...ofPulls, ...inWorkflows(ofPushes, workflowsOf(ofPushes.filter(hasTests)))];
}

function omissionsOf(ownJobs: OwnJob[]): Omission[] {
  const all = [...Map.groupBy(ownJobs, ({ name }) => name)].flatMap(([name, legs]) => {
    const what = legs.every(({ obstacle }) => obstacle) ? name : `${name}: a leg`;
    return legs.flatMap(({ obstacle, omissions }) => (obstacle ? [{ what, why: obstacle }] : omissions));
  });
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}

function testsThatNothingRuns(jobs: CallerJob[], paths: readonly string[]): Omission[] {
  const testedLanguages = jobs.filter(({ checks }) => checks.has("test")).map(({ project }) => project.language);
  const untested = distinct(jobs.map(({ project }) => project)).filter(
    ({ language }) => !testedLanguages.includes(language),
  );
  return untested.flatMap(({ language, folder }) => {
    const files = paths.filter((path) => isWithin(path, folder));
    const what = firstTestFile(language, files);
    return what ? [{ what, why: "Nothing shows what runs such tests. Name it in test-command." }] : [];
  });
}

function unreadSystems(paths: readonly string[]): Omission[] {
  const files = paths.filter((path) => OTHER_SYSTEM.test(path));
  return files.map((what) => ({
    what,
    why: "Only GitHub's workflows are read. Compare its commands with the usual checks.",
  }));
}

/** It runs none of the project's code. `isSlipways` tells the workflows that are not the repository's own. */
export async function planCi(checkout: Checkout, home: Home, isSlipways: (path: string) => boolean): Promise<CiPlan> {
  const { paths } = checkout.files;
  const projects = projectsAmong(paths);
  const ownJobs = readOwnJobs(checkout, home, isSlipways);
  const carried = await carry(ownJobs, projects);
  const all = [...carried.jobs, ...(await jobsForUntested(projects, carried))];

  const jobs: CiPlan["jobs"] = {};
  for (const [id, job] of byIds(all)) jobs[id] = await inputsOf(job, carried.jobs.length > 0);
  const sources = workflowsOf(ownJobs.filter(hasChecks));
  // Where none has a check that is known, the checks may hide in any of them.
  const looked = sources.length ? inWorkflows(ownJobs, sources) : ownJobs;
  return {
    jobs,
    sources,
    omissions: [
      ...omissionsOf(looked),
      ...testsThatNothingRuns(all, paths),
      ...(ownJobs.some(hasTests) ? [] : unreadSystems(paths)),
    ],
  };
}
