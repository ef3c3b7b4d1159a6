import { Failure } from "../../core/messages/errors.ts";
import type { RunEvent } from "../../core/script/event.ts";
import { createOnce, type GitHub, hasStatus, ONCE, unlessMissing } from "./client.ts";

export const BODY_LIMIT = 65_536;

export interface PullRequest {
  number: number;
  nodeId: string;
  title: string;
  body: string;
  url: string;
  author: string;
  open: boolean;
  draft: boolean;
  labels: string[];
  base: string;
  baseCommit: string;
  intoDefaultBranch: boolean;
  branch: string;
  head: string;
  fromFork: boolean;
  /** Absent once its fork is deleted. `pushedAt` is the last push to any of its branches. */
  headRepository?: { slug: string; pushedAt: number };
  /** Who turned auto-merge on, if anyone did. */
  autoMergeBy?: string;
  /** Present once it is merged. */
  mergeCommit?: string;
}

type Listed = Awaited<ReturnType<GitHub["api"]["pulls"]["list"]>>["data"][number];
type Whole = Awaited<ReturnType<GitHub["api"]["pulls"]["get"]>>["data"];

function simplify(pull: Listed | Whole): PullRequest {
  return {
    number: pull.number,
    nodeId: pull.node_id,
    title: pull.title,
    body: pull.body ?? "",
    url: pull.html_url,
    author: pull.user?.login ?? "",
    open: pull.state === "open",
    draft: pull.draft ?? false,
    labels: pull.labels.map(({ name }) => name),
    base: pull.base.ref,
    baseCommit: pull.base.sha,
    autoMergeBy: pull.auto_merge?.enabled_by?.login,
    intoDefaultBranch: pull.base.ref === pull.base.repo.default_branch,
    branch: pull.head.ref,
    head: pull.head.sha,
    // The head has no repository once its fork is deleted.
    fromFork: pull.head.repo?.full_name !== pull.base.repo.full_name,
    headRepository: pull.head.repo
      ? { slug: pull.head.repo.full_name, pushedAt: Date.parse(pull.head.repo.pushed_at ?? "") }
      : undefined,
    mergeCommit: (pull.merged_at && pull.merge_commit_sha) || undefined,
  };
}

export async function getPull({ api, repo }: GitHub, number: number): Promise<PullRequest> {
  return simplify((await api.pulls.get({ ...repo, pull_number: number })).data);
}

export async function openPulls(
  { api, repo }: GitHub,
  filter: { base?: string; head?: string } = {},
): Promise<PullRequest[]> {
  const pulls = await api.paginate(api.pulls.list, {
    ...repo,
    ...filter,
    state: "open",
    direction: "asc",
    per_page: 100,
  });
  return pulls.map(simplify);
}

/** Those that a push to a branch merged, oldest first. Unlike their own events, it has secrets for a fork's too. */
export async function mergedByPush({ api, repo }: GitHub, { refName, payload }: RunEvent): Promise<PullRequest[]> {
  const latest = await api.pulls.list({
    ...repo,
    base: refName,
    state: "closed",
    sort: "updated",
    direction: "desc",
    per_page: 100,
  });
  const byCommit = new Map(latest.data.map(simplify).map((pull) => [pull.mergeCommit, pull]));
  return (payload.commits ?? []).flatMap(({ id }) => byCommit.get(id) ?? []);
}

export async function closePull({ api, repo }: GitHub, number: number, body: string): Promise<void> {
  await api.pulls.update({ ...repo, pull_number: number, state: "closed", body });
}

interface Proposal {
  branch: string;
  base: string;
  title: string;
  body: string;
  /** Only for a new one. */
  draft?: boolean;
}

/** Opens the branch's pull request, or brings the open one up to date. */
export async function proposeBranch(
  github: GitHub,
  { branch, base, title, body, draft }: Proposal,
): Promise<PullRequest> {
  const { api, repo } = github;
  const find = async () => (await openPulls(github, { base, head: `${repo.owner}:${branch}` }))[0];
  const existing = await find();
  if (existing?.title === title && existing.body === body) return existing;
  if (existing) return simplify((await api.pulls.update({ ...repo, pull_number: existing.number, title, body })).data);
  try {
    const create = async () =>
      simplify((await api.pulls.create({ ...repo, ...ONCE, head: branch, base, title, body, draft })).data);
    return await createOnce(create, find);
  } catch (error) {
    if (!hasStatus(error, 403) || !/not permitted to create/i.test(error.message)) throw error;
    throw new Failure(
      `${branch} is pushed, but GitHub refused to open its pull request. Under Settings > Actions > General > Workflow ` +
        'permissions, turn on "Allow GitHub Actions to create and approve pull requests", then run again. If it is ' +
        "greyed out, the organization's owner has to allow it first.",
    );
  }
}

/** The author of each commit that `to` adds; `undefined` unless it only adds, and few enough to list. */
export async function commitsBetween({ api, repo }: GitHub, from: string, to: string): Promise<string[] | undefined> {
  const { data } = await api.repos.compareCommitsWithBasehead({ ...repo, basehead: `${from}...${to}` });
  const isWhole = data.status === "ahead" && data.commits.length === data.total_commits;
  return isWhole ? data.commits.map(({ commit }) => commit.author?.name ?? "") : undefined;
}

/** A moved file is listed at both paths. GitHub lists 3,000 files at most. */
export async function pullFiles(
  { api, repo }: GitHub,
  number: number,
): Promise<{ paths: string[]; complete: boolean }> {
  const files = await api.paginate(api.pulls.listFiles, { ...repo, pull_number: number, per_page: 100 });
  return {
    paths: files.flatMap(({ filename, previous_filename }) => [filename, previous_filename ?? []].flat()),
    complete: files.length < 3000,
  };
}

/** GitHub lists 250 at most. */
export function pullCommits({ api, repo }: GitHub, number: number) {
  return api.paginate(api.pulls.listCommits, { ...repo, pull_number: number, per_page: 100 });
}

/** By the permission itself: MEMBER and COLLABORATOR in an event include people who can only read. */
export async function canWrite({ api, repo }: GitHub, username: string): Promise<boolean> {
  const found = await unlessMissing(api.repos.getCollaboratorPermissionLevel({ ...repo, username }));
  return found?.permission === "admin" || found?.permission === "write";
}
