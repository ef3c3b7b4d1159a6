import { expr } from "./expression.ts";

export const isEvent = (name: string) => expr`github.event_name == '${name}'`;

export const isClosing = expr`github.event.action == 'closed'`;
export const isOpenPull = expr`${isEvent("pull_request")} && github.event.action != 'closed'`;
export const isOwnPull = expr`github.event.pull_request.head.repo.full_name == github.repository`;
export const isDependabotsPull = expr`github.event.pull_request.user.login == 'dependabot[bot]'`;
export const isNoFork = expr`!github.event.pull_request || ${isOwnPull}`;
export const isPrivate = expr`github.event.repository.private`;
export const isOnDefaultBranch = expr`github.ref == format('refs/heads/{0}', github.event.repository.default_branch)`;
