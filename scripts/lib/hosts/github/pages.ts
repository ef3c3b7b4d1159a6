import { type GitHub, unlessMissing } from "./client.ts";

interface PagesSite {
  url: string;
  /** Absent when the site is deployed by a workflow, or from a subfolder. */
  branch?: string;
  isPublic: boolean;
}

export async function pagesSite({ api, repo }: GitHub): Promise<PagesSite | undefined> {
  const site = await unlessMissing(api.repos.getPages(repo));
  if (!site?.html_url) return undefined;
  const fromRoot = site.build_type !== "workflow" && site.source?.path === "/";
  return { url: site.html_url, branch: fromRoot ? site.source?.branch : undefined, isPublic: site.public };
}

export async function latestPagesBuild({ api, repo }: GitHub) {
  const build = await unlessMissing(api.repos.getLatestPagesBuild(repo));
  return build && { commit: build.commit, status: build.status, error: build.error?.message };
}

/** Whether a push with the workflow token starts a build is not to be relied on. Gives the site, if it serves the branch. */
export async function buildIfBehind(github: GitHub, branch: string, tip: string, dryRun = false) {
  const site = await pagesSite(github);
  if (site?.branch !== branch) return undefined;
  const build = await latestPagesBuild(github);
  if ((build?.commit !== tip || build.status === "errored") && !dryRun)
    await github.api.repos.requestPagesBuild(github.repo);
  return site;
}
