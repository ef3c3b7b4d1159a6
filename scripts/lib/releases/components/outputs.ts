// What a run has done, also under the names of Release Please's action, which publishing jobs read.
import type { PullRequest } from "../../hosts/github/pulls.ts";

interface Described {
  /** Its key in the config. */
  path: string;
  component: string;
  previous?: string;
  version: string;
  tag: string;
  commit: string;
  notes: string;
}

interface Published {
  tag: string;
  url: string;
  uploadUrl: string;
}

/** Conditions read `release_created` as a truth, so it is empty and not `false` without a release. */
const NO_RELEASE = {
  release_created: "",
  tag_name: "",
  version: "",
  major: "",
  minor: "",
  patch: "",
  sha: "",
  html_url: "",
  upload_url: "",
};

function outputsOf({ version, tag, commit }: Described, published: Published | undefined) {
  const [major = "", minor = "", patch = ""] = version.split(/\D/);
  const urls = { html_url: published?.url ?? "", upload_url: published?.uploadUrl ?? "" };
  return { release_created: "true", tag_name: tag, version, major, minor, patch, sha: commit, ...urls };
}

export function publishedOutputs(releases: readonly Described[], published: readonly Published[], dryRun: boolean) {
  const made = dryRun ? [] : releases;
  const byPath = new Map(
    made.map((each) => [
      each.path,
      outputsOf(
        each,
        published.find(({ tag }) => tag === each.tag),
      ),
    ]),
  );
  const lines = published.map(({ tag, url }) => `${dryRun ? "Would publish" : "Published"} ${tag}. ${url}`.trim());
  return {
    outputs: {
      releases: releases.map(({ component, previous, version, tag }) => ({
        component,
        previous: previous ?? null,
        version,
        tag,
      })),
      releases_created: made.length > 0,
      paths_released: [...byPath.keys()],
      paths: Object.fromEntries(byPath),
      ...(byPath.get(".") ?? NO_RELEASE),
      body: made.find(({ path }) => path === ".")?.notes ?? "",
    },
    report: lines.join("\n") || "Every version in the manifest is published.",
  };
}

export function pullOutputs(pulls: readonly PullRequest[]) {
  const prs = pulls.map(({ number, title, branch, base }) => ({
    number,
    title,
    headBranchName: branch,
    baseBranchName: base,
  }));
  return {
    "pull-request-url": pulls[0]?.url ?? "",
    prs_created: pulls.length > 0,
    pr: prs[0] ? JSON.stringify(prs[0]) : "",
    prs: prs.length ? JSON.stringify(prs) : "",
  };
}
