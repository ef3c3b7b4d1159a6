import { demand } from "../permissions.ts";
import { Refusal } from "../refusal.ts";

const milestoneOf = ({ milestone }) => (milestone ? { number: milestone } : null);

const issueNode = (github, issue) => ({
  id: `I_${issue.number}`,
  number: issue.number,
  state: issue.state?.toUpperCase() ?? "OPEN",
  milestone: milestoneOf(issue),
  repository: { nameWithOwner: issue.repository ?? github.slug },
  labels: { nodes: issue.labels.map((name) => ({ name })) },
});

const pullNode = (github, pull, grant) => ({
  id: `PR_${pull.number}`,
  state: pull.mergeCommit ? "MERGED" : pull.state.toUpperCase(),
  isDraft: pull.draft,
  isCrossRepository: Boolean(pull.fork),
  headRefName: pull.branch,
  author: { __typename: pull.author.endsWith("[bot]") ? "Bot" : "User", login: pull.author },
  assignees: { totalCount: pull.assignees.length },
  milestone: milestoneOf(pull),
  latestOpinionatedReviews: { nodes: pull.reviews },
  closingIssuesReferences() {
    demand(grant, ["issues", "read"]);
    return { nodes: pull.closes.map((issue) => issueNode(github, issue)) };
  },
});

export default (github, grant) => {
  const pullOf = ({ pullRequestId }) => github.pulls.find(({ number }) => `PR_${number}` === pullRequestId);
  return {
    repository: {
      pullRequest({ number }) {
        demand(grant, ["pull-requests", "read"]);
        return pullNode(github, pullOf({ pullRequestId: `PR_${number}` }), grant);
      },
    },
    enablePullRequestAutoMerge({ input }) {
      demand(grant, ["contents", "write"]);
      demand(grant, ["pull-requests", "write"]);
      if (input.expectedHeadOid !== github.remote.sha(pullOf(input).branch))
        throw new Refusal(200, "Head branch was modified. Review and try again.");
      if (!github.settings.allow_auto_merge) throw new Refusal(200, "Auto merge is not allowed for this repository");
      const { mergeState } = pullOf(input);
      if (mergeState) throw new Refusal(200, `Pull request Pull request is in ${mergeState} status`);
      pullOf(input).autoMerge = input.mergeMethod.toLowerCase();
      return {};
    },
    disablePullRequestAutoMerge({ input }) {
      demand(grant, ["pull-requests", "write"]);
      pullOf(input).autoMerge = undefined;
      return {};
    },
  };
};
