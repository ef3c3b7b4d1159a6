import type { Variables } from "./template.ts";

/** What tag rules and placeholders can know of a run. */
export interface Occasion {
  event?: string;
  /** Such as refs/heads/main, refs/tags/v1.2.3 or refs/pull/7/merge. */
  ref: string;
  commit: string;
  shortLength: number;
  defaultBranch: string;
  /** A pull request's base, or the branch that a tag was pushed from. */
  baseBranch?: string;
  /** Of a tag such as api/v1.2.3, the part after the image's name. */
  ownVersion?: string;
  /** What `git describe --tags --always` says, where the images file asks for it. */
  describe?: string;
  /** The image's own placeholders, from its `values`. */
  values?: Record<string, string>;
  now: Date;
  commitDate: Date;
  runNumber?: string;
  runId?: string;
  /** As owner/name. */
  repository?: string;
}

const below = (prefix: string, ref: string) => (ref.startsWith(prefix) ? ref.slice(prefix.length) : "");

/** Each of these is empty for a ref of another kind. */
export const branchOf = ({ ref }: Pick<Occasion, "ref">): string => below("refs/heads/", ref);
export const gitTagOf = ({ ref }: Pick<Occasion, "ref">): string => below("refs/tags/", ref);
export const pullNumberOf = ({ ref }: Pick<Occasion, "ref">): string =>
  below("refs/pull/", ref).replace(/\/merge$/, "");

/** These placeholders only say when and where a build happened. A tag that has one has no earlier holder to protect. */
export const STAMPS = ["sha", "commit", "date", "commit_date", "run_number", "run_id"];

/** These events always run on the default branch. */
const ON_DEFAULT_BRANCH = /create|discussion|issues|schedule/;

/** `api/v1.2.3-rc.1` has `1.2.3-rc.1`. */
const versionPartOf = (tag: string) => tag.replace(/^(.*?[/@_-])??v?(?=\d+(\.\d+|$))/, "");

export function variablesOf(occasion: Occasion): Variables {
  const { commit, repository = "", describe = "" } = occasion;
  const tag = gitTagOf(occasion);
  const isDefaultBranch =
    occasion.ref !== "" &&
    (branchOf(occasion) === occasion.defaultBranch || ON_DEFAULT_BRANCH.test(occasion.event ?? ""));
  // Without any tag, git describes a commit by its id.
  const lastTag = commit.startsWith(describe) ? "" : describe.replace(/-\d+-g[\da-f]+$/, "");
  const isPullRequest = pullNumberOf(occasion) !== "";
  return {
    // Those of docker/metadata-action.
    branch: branchOf(occasion),
    tag,
    sha: commit.slice(0, occasion.shortLength),
    base_ref: occasion.baseBranch ?? "",
    is_default_branch: `${isDefaultBranch}`,
    is_not_default_branch: `${!isDefaultBranch}`,
    date: occasion.now,
    commit_date: occasion.commitDate,
    // What a workflow would take from GitHub's expressions.
    commit,
    tag_version: versionPartOf(tag),
    tag_numbers: /^[\d.]*\d/.exec(versionPartOf(tag))?.[0] ?? "",
    describe,
    last_tag: lastTag,
    last_version: versionPartOf(lastTag),
    run_number: occasion.runNumber ?? "",
    run_id: occasion.runId ?? "",
    ref_name: occasion.ref.replace(/^refs\/\w+\//, ""),
    owner: repository.split("/")[0] ?? "",
    repository,
    is_release: `${tag !== ""}`,
    is_stable_release: `${/(^|[/@v-])\d+(\.\d+)+(\+[\w.-]+)?$/.test(tag) && !/\d\.\d+-/.test(tag)}`,
    is_pull_request: `${isPullRequest}`,
    is_not_pull_request: `${!isPullRequest}`,
    ...occasion.values,
  };
}
