import { Failure } from "../core/messages/errors.ts";
import { pullNumber } from "../core/script/event.ts";
import { connect, createOnce, type GitHub, ONCE } from "../hosts/github/client.ts";
import { graphql } from "../hosts/github/graphql.ts";
import { getPull, type PullRequest, pullCommits } from "../hosts/github/pulls.ts";

const DEPENDABOT = "dependabot[bot]";
const APPROVAL = "Approved: every commit is Dependabot's.";

interface Options {
  pr?: number;
  updateTypes: string[];
  groups: string[];
  mergeMethod: "squash" | "merge" | "rebase";
  approve: boolean;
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
    // GitHub refuses auto-merge where nothing is left to wait for.
    if (!/clean status/i.test(error.message)) throw error;
    await github.api.pulls.merge({ ...github.repo, pull_number: pull.number, sha: pull.head, merge_method: method });
  }
}

export async function automate(options: Options) {
  const github = await connect("approve and merge");
  const pull = await getPull(github, pullNumber(options.pr));
  const outcome = (approved: boolean, merging: boolean, report: string) => ({
    outputs: { approved, "auto-merge": merging },
    report: `#${pull.number}: ${report}`,
  });
  if (pull.author !== DEPENDABOT || pull.fromFork || !pull.open)
    return outcome(false, false, "not an open pull request of Dependabot's.");

  const commits = await pullCommits(github, pull.number);
  // An author is only a claim, and anyone's own key can sign; what GitHub itself committed and signed is proof.
  const isGenuine = ({ author, committer, commit }: (typeof commits)[number]) =>
    author?.login === DEPENDABOT &&
    commit.verification?.verified &&
    ["web-flow", DEPENDABOT].includes(committer?.login ?? "");
  if (commits.at(-1)?.sha !== pull.head || !commits.every(isGenuine)) {
    const disable =
      "mutation ($id: ID!) { disablePullRequestAutoMerge(input: { pullRequestId: $id }) { clientMutationId } }";
    if (pull.autoMergeBy?.endsWith("[bot]") && !options.dryRun) await graphql(github, disable, { id: pull.nodeId });
    return outcome(false, false, "not every commit is Dependabot's, so it is left to a person.");
  }

  const updates = commits.flatMap(({ commit }) => updatesIn(commit.message));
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
