import { Failure, UsageError } from "../../core/messages/errors.ts";
import { escapeMarkdown } from "../../core/messages/markdown.ts";
import { sameName } from "../../core/messages/words.ts";
import { readEvent } from "../../core/script/event.ts";
import { connect, type GitHub, hasStatus } from "../../hosts/github/client.ts";
import { setStickyComment } from "../../hosts/github/comments.ts";
import { canWrite, getPull, type PullRequest } from "../../hosts/github/pulls.ts";
import { STATUS_KEY } from "./review-status.ts";

const SKIP = "skip-e2e";

interface Options {
  allowedRepositories: string[];
  environmentUrl: string;
  application?: string;
  testApplications: string[];
  skipE2e: boolean;
  dryRun: boolean;
}

/** The event names no commit, and a commit's own dates are its author's to choose. GitHub's record of pushes is not. */
async function headAt({ api }: GitHub, { head, branch, headRepository }: PullRequest, time: number): Promise<string> {
  if (!headRepository) throw new Failure("The pull request's fork is gone.");
  if (headRepository.pushedAt < time) return head;
  const [owner = "", name = ""] = headRepository.slug.split("/");
  const pushes = await api.repos
    .listActivities({ owner, repo: name, ref: `refs/heads/${branch}`, per_page: 100 })
    .catch((error) => {
      if (!hasStatus(error, 403, 404)) throw error;
    });
  const commit = pushes?.data.find(({ timestamp }) => Date.parse(timestamp) < time)?.after;
  if (!commit || /^0+$/.test(commit))
    throw new Failure(
      "Something was pushed after the comment, and the commit before it cannot be told. Look again, and comment again.",
    );
  return commit;
}

const ignore = (report: string) => ({
  outputs: { accepted: false, pr: "", sha: "", application: "", "environment-url": "", tests: [] },
  report,
});

async function decide(github: GitHub, number: number, words: string[], time: number, options: Options) {
  const allowed = options.allowedRepositories.flatMap((line) => line.toLowerCase().split(/[\s,]+/));
  if (![github.slug, `${github.repo.owner}/*`].some((name) => allowed.includes(name.toLowerCase())))
    throw new Failure(`${github.slug} is not among the allowed-repositories.`);
  const unknown = words.find((word) => word !== SKIP);
  if (unknown) throw new UsageError(`/deploy-review takes only ${SKIP}, got ${JSON.stringify(unknown)}.`);
  const pull = await getPull(github, number);
  if (!pull.open) return ignore(`#${pull.number} is closed.`);

  const [sha, application] = [await headAt(github, pull, time), options.application ?? github.repo.repo];
  function addressOf(name: string): string {
    const url = options.environmentUrl
      .replaceAll("{application}", name)
      .replaceAll("{pr}", `${pull.number}`)
      .replaceAll("{sha}", sha);
    if (/[{}]/.test(url) || !/^https?:/.test(url) || !URL.canParse(url))
      throw new UsageError(
        `environment-url must be an address, in which only {application}, {pr} and {sha} are filled in. It gives ${url}.`,
      );
    return url;
  }
  const skips = options.skipE2e || words.includes(SKIP) || pull.labels.some((label) => sameName(label, SKIP));
  const tested = skips ? [] : options.testApplications.length ? options.testApplications : [application];
  const tests = tested.map((name) => ({ application: name, url: addressOf(name) }));
  return {
    outputs: { accepted: true, pr: pull.number, sha, application, "environment-url": addressOf(application), tests },
    report: `Deploying ${sha} of #${pull.number}${skips ? ", without tests" : ""}.`,
  };
}

export async function accept(options: Options) {
  const { comment, issue, action } = readEvent().payload;
  if (!comment || !issue?.number) throw new UsageError("This takes an issue_comment event.");
  const [command, ...words] = (comment.body.trim().split("\n")[0] ?? "").trim().split(/\s+/);
  // Anyone who may write can edit another's comment, and it would run under the old date.
  if (command !== "/deploy-review" || !issue.pull_request || action !== "created")
    return ignore("This is no new /deploy-review on a pull request.");
  const github = await connect("read the pull request");
  if (!(await canWrite(github, comment.user.login)))
    return ignore(`${comment.user.login} may not write here, so nothing is deployed.`);
  try {
    return await decide(github, issue.number, words, Date.parse(comment.created_at), options);
  } catch (error) {
    // A comment's run shows nowhere on the pull request.
    if (error instanceof Failure)
      await setStickyComment(github, {
        number: issue.number,
        key: STATUS_KEY,
        body: `Not deployed. ${escapeMarkdown(error.message)}`,
        dryRun: options.dryRun,
      });
    throw error;
  }
}
