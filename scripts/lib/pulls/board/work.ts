import type { GitHub } from "../../hosts/github/client.ts";
import { graphql } from "../../hosts/github/graphql.ts";

export const STATUSES = {
  backlog: "Backlog",
  "in-progress": "In progress",
  "in-review": "In review",
  "ready-to-merge": "Ready to Merge",
  merged: "Merged",
  "release-prepared": "Release Prepared",
  released: "Released",
};

export type Stage = keyof typeof STATUSES;

interface Linked {
  id: string;
  number: number;
  state: string;
  milestone: { number: number } | null;
  repository: { nameWithOwner: string };
}

export interface PullState {
  id: string;
  state: "OPEN" | "CLOSED" | "MERGED";
  isDraft: boolean;
  isCrossRepository: boolean;
  headRefName: string;
  reviewDecision: string | null;
  author: { __typename: string; login: string } | null;
  assignees: { totalCount: number };
  milestone: { number: number } | null;
  latestOpinionatedReviews: { nodes: { state: string }[] };
  closingIssuesReferences: { nodes: Linked[] };
}

const PULL = `query ($owner: String!, $repo: String!, $number: Int!) { repository(owner: $owner, name: $repo) { pullRequest(number: $number) {
  id state isDraft isCrossRepository headRefName reviewDecision author { __typename login } assignees { totalCount } milestone { number }
  latestOpinionatedReviews(first: 100, writersOnly: true) { nodes { state } }
  closingIssuesReferences(first: 50) { nodes { id number state milestone { number } repository { nameWithOwner } } }
} } }`;

export async function pullState(github: GitHub, number: number): Promise<PullState> {
  return (await graphql<{ repository: { pullRequest: PullState } }>(github, PULL, { ...github.repo, number }))
    .repository.pullRequest;
}

/** From how the pull request is now, not from the event, so that events may come late, twice or out of order. */
export function stageOf({ state, isDraft, reviewDecision, latestOpinionatedReviews: reviews }: PullState): Stage {
  if (state !== "OPEN") return state === "MERGED" ? "merged" : "backlog";
  if (isDraft) return "in-progress";
  // GitHub gives no decision where no review is required.
  const approved = reviewDecision
    ? reviewDecision === "APPROVED"
    : reviews.nodes.length > 0 &&
      reviews.nodes.every((review) => review.state !== "CHANGES_REQUESTED") &&
      reviews.nodes.some((review) => review.state === "APPROVED");
  return approved ? "ready-to-merge" : "in-review";
}
