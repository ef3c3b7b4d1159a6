import { Failure } from "../core/messages/errors.ts";
import { DEPENDABOT, pullNumber } from "../core/script/event.ts";
import { connect, createOnce, type GitHub, ONCE } from "../hosts/github/client.ts";
import { graphql } from "../hosts/github/graphql.ts";
import { getPull, type PullRequest, pullCommits } from "../hosts/github/pulls.ts";
import { isEntryCommit } from "../releases/changelog/entry-commit.ts";

const MOST_ROUNDS = 3;
const APPROVAL = "Approved: every commit is Dependabot's.";

interface Options {
  pr?: number;
  updateTypes: string[];
  groups: string[];
  mergeMethod: "squash" | "merge" | "rebase";
  approve: boolean;
  changelogFile: string;
  dryRun: boolean;
}

/** Security updates state no type, so theirs comes from the versions. */
function typeFromVersions(message: string, name: string): string {
  const found = new RegExp(`${RegExp.escape(name)}\\S* from v?([\\d.]+)\\S* to v?([\\d.]+)`).exec(message);
  const [from = [], to = []] = found?.slice(1).map((version) => version.split(".")) ?? [];
  return ["major", "minor", "patch"].find((_, at) => from[at] !== to[at]) ?? "unknown";
}

/** From the list that Dependabot puts at the end of its commit's message. */
function updatesIn(message: string): { name: string; type: string; group?: string }[] {
  const entries =
    message
      .split(/^updated-dependencies:$/m)[1]
      ?.split(/^- (?=dependency-name:)/m)
      .slice(1) ?? [];
  return entries.map((entry) => {
    const field = (key: string) => new RegExp(`^\\s*${key}: *["']?([^"'\\r\\n]+)`, "m").exec(entry)?.[1];
    const name = field("dependency-name") ?? "";
    return {
      name,
      type: field("update-type")?.replace("version-update:semver-", "") ?? typeFromVersions(message, name),
      group: field("dependency-group"),
    };
  });
}

async function approve({ api, repo }: GitHub, { number, head }: PullRequest): Promise<void> {
  const find = async () =>
    (await api.paginate(api.pulls.listReviews, { ...repo, pull_number: number, per_page: 100 })).find(
      ({ body, commit_id, state }) => body === APPROVAL && commit_id === head && state === "APPROVED",
    );
  const create = async () =>
    (
      await api.pulls.createReview({
        ...repo,
        ...ONCE,
        pull_number: number,
        commit_id: head,
        event: "APPROVE",
        body: APPROVAL,
      })
    ).data;
  if (!(await find())) await createOnce(create, find);
}

async function mergeWhenReady(github: GitHub, pull: PullRequest, method: Options["mergeMethod"]): Promise<void> {
  const enable =
    "mutation ($input: EnablePullRequestAutoMergeInput!) { enablePullRequestAutoMerge(input: $input) { clientMutationId } }";
  try {
    await graphql(github, enable, {
      input: { pullRequestId: pull.nodeId, expectedHeadOid: pull.head, mergeMethod: method.toUpperCase() },
    });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (/not allowed/i.test(error.message))
      throw new Failure('Turn on Settings > General > "Allow auto-merge", and run again.');
    // GitHub refuses auto-merge where no required check is left to wait for. Unstable means that others are not done.
    if (!/(clean|unstable|has_hooks) status/i.test(error.message)) throw error;
    await github.api.pulls.merge({ ...github.repo, pull_number: pull.number, sha: pull.head, merge_method: method });
  }
}

type Commit = Awaited<ReturnType<typeof pullCommits>>[number];

/** An author is only a claim, and anyone's own key can sign; what GitHub itself committed and signed is proof. */
const isGenuine = ({ author, committer, commit }: Commit) =>
  author?.login === DEPENDABOT &&
  commit.verification?.verified &&
  ["web-flow", DEPENDABOT].includes(committer?.login ?? "");

async function hasForeignCommit(github: GitHub, commits: Commit[], changelogFile: string): Promise<boolean> {
  for (const commit of commits)
    if (!isGenuine(commit) && !(await isEntryCommit(github, commit, changelogFile))) return true;
  return false;
}

async function decide(github: GitHub, pull: PullRequest, options: Options) {
  const outcome = (approved: boolean, merging: boolean, report: string) => ({
    outputs: { approved, "auto-merge": merging },
    report: `#${pull.number}: ${report}`,
  });
  if (pull.author !== DEPENDABOT || pull.fromFork || !pull.open)
    return outcome(false, false, "not an open pull request of Dependabot's.");

  const commits = await pullCommits(github, pull.number);
  if (commits.at(-1)?.sha !== pull.head || (await hasForeignCommit(github, commits, options.changelogFile))) {
    const disable =
      "mutation ($id: ID!) { disablePullRequestAutoMerge(input: { pullRequestId: $id }) { clientMutationId } }";
    if (pull.autoMergeBy?.endsWith("[bot]") && !options.dryRun) await graphql(github, disable, { id: pull.nodeId });
    return outcome(false, false, "not every commit is Dependabot's, so it is left to a person.");
  }

  const updates = commits.filter(isGenuine).flatMap(({ commit }) => updatesIn(commit.message));
  const obstacle = updates.find(
    ({ type, group = "" }) =>
      !options.updateTypes.includes(type) || (options.groups.length && !options.groups.includes(group)),
  );
  const merges = updates.length > 0 && !obstacle;
  if (options.approve && !options.dryRun) await approve(github, pull);
  if (merges && !pull.autoMergeBy && !options.dryRun) await mergeWhenReady(github, pull, options.mergeMethod);
  const why = obstacle
    ? `${obstacle.name} is a ${obstacle.type} update in ${obstacle.group ?? "no group"}`
    : "its commit lists no update";
  return outcome(
    options.approve,
    merges,
    merges ? `${options.dryRun ? "would merge" : "merges"} once its checks pass.` : `not merged, since ${why}.`,
  );
}

/** The changelog's workflow starts at the same moment, and its commit may start no run of ours. So a new head is judged here. */
export async function automate(options: Options) {
  const github = await connect("approve and merge");
  let pull = await getPull(github, pullNumber(options.pr));
  for (let round = 1; ; round++) {
    const deciding = decide(github, pull, options);
    await Promise.allSettled([deciding]);
    const judged = pull.head;
    pull = await getPull(github, pull.number);
    if (pull.head === judged || round === MOST_ROUNDS) return deciding;
  }
}
