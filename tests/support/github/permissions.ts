// What each operation asks of a token, by GitHub's published data.
import { Refusal } from "./refusal.ts";

const PUBLISHED = require("@octokit/app-permissions/generated/api.github.com.json").permissions;

/** Operations that are newer than that data, or missing from it, by the prefix of their id. */
const UNLISTED = {
  "packages/get-": [["packages", "read"]],
  "packages/delete-": [["packages", "write"]],
  "actions/re-run-workflow-failed-jobs": [["actions", "write"]],
  "repos/get-commit": [["contents", "read"]],
  "repos/list-activities": [["contents", "read"]],
  "repos/get-collaborator-permission-level": [["metadata", "read"]],
};

/** Any one of these is enough. */
function acceptedFor({ id, method, path }) {
  const published = Object.entries(PUBLISHED).flatMap(([scope, routes]) =>
    ["read", "write"]
      .filter((access) => routes[access]?.includes(`${method} ${path}`))
      .map((access) => [scope.replace("_", "-"), access]),
  );
  const accepted = published.length ? published : Object.entries(UNLISTED).find(([start]) => id.startsWith(start))?.[1];
  if (!accepted) throw new Error(`The permission for ${id} is not known`);
  return accepted;
}

export function demand(grant, ...accepted) {
  if (accepted.some(([scope, access]) => grant.may(scope, access))) return;
  const header = accepted.map(([scope, access]) => `${scope.replace("-", "_")}=${access}`).join("; ");
  throw new Refusal(403, "Resource not accessible by integration", { "x-accepted-github-permissions": header });
}

export function checkPermission(github, grant, operation, { issue_number }) {
  if (grant.kind === "personal") return;
  // Issues and pull requests share their routes, but each needs its own permission.
  const isPull = github.pulls.some(({ number }) => number === Number(issue_number));
  const otherKind = issue_number && (isPull ? "issues" : "pull-requests");
  const accepted = acceptedFor(operation);
  demand(grant, ...accepted.filter(([scope]) => scope !== otherKind || accepted.length === 1));
}
