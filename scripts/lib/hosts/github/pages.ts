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

export async function requestPagesBuild({ api, repo }: GitHub): Promise<void> {
  await api.repos.requestPagesBuild(repo);
}
