// The jobs for the projects whose tests the repository's own workflows leave out.
import { posix } from "node:path";
import { textOfFile } from "../../core/files/text-file.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import type { CallerJob } from "./caller-job.ts";
import type { Carried } from "./carry.ts";
import { askProject, isSameProject, isSideProject, isWithin, type Project, projectAt } from "./projects.ts";
import { usualJob } from "./usual-job.ts";

function hasUsualTests(project: Project, jobs: CallerJob[]): boolean {
  return jobs.some((job) => isSameProject(job.project, project) && job.checks.has("test") && !job.checks.get("test"));
}

/** Whether the tests that run in the outer project are the inner one's too. `jobs` are the caller's so far. */
async function covers(outer: Project, inner: Project, jobs: CallerJob[]): Promise<boolean> {
  if (outer.language !== inner.language || !isWithin(inner.folder, outer.folder)) return false;
  const path = posix.relative(outer.folder, inner.folder);
  if (!path) return true;
  const isWorkspace = ({ folder }: Project) => /^\[workspace\b/m.test(textOfFile(`${folder}/Cargo.toml`));
  switch (inner.language) {
    case "node": {
      const members = (await askProject(outer, readPackages)) ?? [];
      return members.some(({ folder }) => folder === path);
    }
    case "go":
      return hasUsualTests(outer, jobs) || textOfFile(`${outer.folder}/go.work`).includes(path);
    case "rust":
      return hasUsualTests(outer, jobs) || (isWorkspace(outer) && !isWorkspace(inner));
    default:
      return true;
  }
}

/** A command whose language is not known is taken to test all that lies below its folder. */
function projectsTestedAt({ folder = ".", language }: Partial<Project>, projects: Project[]): Project[] {
  if (!language) return projects.filter((each) => isWithin(each.folder, folder));
  const project = projectAt(projects, folder, language);
  return project ? [project] : [];
}

export async function jobsForUntested(projects: Project[], carried: Carried): Promise<CallerJob[]> {
  // Where there are workflows, they have every other check that the repository wants.
  const onlyTests = carried.jobs.length > 0;
  const tested = carried.tested.flatMap((place) => projectsTestedAt(place, projects));
  const jobs: CallerJob[] = [];
  async function isCovered(project: Project): Promise<boolean> {
    for (const outer of tested) if (await covers(outer, project, [...carried.jobs, ...jobs])) return true;
    return false;
  }
  for (const project of projects) {
    if (isSideProject(project) || (await isCovered(project))) continue;
    const job = await askProject(project, () => usualJob(project, onlyTests));
    if (!job) continue;
    jobs.push(job);
    tested.push(project);
  }
  return jobs;
}
