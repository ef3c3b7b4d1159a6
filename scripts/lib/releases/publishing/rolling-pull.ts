import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { cutMarkdown } from "../../core/messages/markdown.ts";
import { type Edit, writeCommit } from "../../hosts/git/commit.ts";
import { readLog } from "../../hosts/git/log.ts";
import { push, untilWon } from "../../hosts/git/push.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { BODY_LIMIT, closePull, openPulls, type PullRequest, proposeBranch } from "../../hosts/github/pulls.ts";
import { isSigned, signedByGitHub } from "./signing.ts";

interface Rolling {
  branch: string;
  base: string;
  /** The base's commit that the edits were worked out on. */
  commit: string;
  title: string;
  body: string;
  edits: Edit[];
  signCommits?: boolean;
  isDraft?: boolean;
  /** A name and an address for the commit's Signed-off-by. */
  signOff?: string;
  /** The branch may hold Release Please's own commit, which is as generated as ours. */
  takesOver?: boolean;
}

const TRAILER = "Slipway-Generated: true";

const openPullOf = async (github: GitHub, branch: string) =>
  (await openPulls(github, { head: `${github.repo.owner}:${branch}` }))[0];

/** Whether a run of a later commit has been here, whose pull request this one must neither set back nor close. */
export async function isRolledFurther(
  bench: Workbench,
  branch: string,
  base: string,
  commit: string,
): Promise<boolean> {
  const tips = await bench.remoteRefs("heads", branch, base);
  if (!tips.has(branch) || tips.get(base)?.commit === commit) return false;
  const [rolled, baseTip] = [
    await bench.fetch(`refs/heads/${branch}`, "history"),
    await bench.fetch(`refs/heads/${base}`, "history"),
  ];
  const from = rolled && baseTip && (await bench.ask(["merge-base", rolled, baseTip]));
  const isFurther = Boolean(from && from !== commit && (await bench.list(["rev-list", from])).includes(commit));
  if (isFurther) log.notice(`${branch} stays as it is: it was made from a later commit.`);
  return isFurther;
}

/** Keeps the branch as one generated commit on top of the base, with its pull request. */
export async function rollPull(
  bench: Workbench,
  github: GitHub,
  { branch, base, commit, title, body, edits, signCommits, isDraft, signOff, takesOver }: Rolling,
): Promise<PullRequest> {
  const ref = `refs/heads/${branch}`;
  if (!(await bench.fetch(commit, "history")))
    throw new Failure(`${bench.address} does not have ${commit.slice(0, 7)}. Push it first.`);
  await untilWon(branch, async () => {
    const tip = await bench.fetch(ref, "history");
    const own = tip
      ? await readLog(
          bench,
          [tip, `^${(await bench.fetch(`refs/heads/${base}`, "history")) ?? commit}`],
          ["--no-merges"],
        )
      : [];
    const unmarked = own.filter((each) => !each.body.includes(TRAILER));
    const pull = unmarked.length ? await openPullOf(github, branch) : undefined;
    const foreign = unmarked.find(({ subject }) => !(takesOver && subject === pull?.title));
    if (foreign && pull) {
      throw new Failure(
        `${branch} has a commit by someone else (${foreign.id.slice(0, 7)}), which an update would drop. Merge or close its pull request.`,
      );
    }
    const trailers = [TRAILER, ...(signOff ? [`Signed-off-by: ${signOff}`] : [])];
    const content = { message: `${title}\n\n${trailers.join("\n")}`, parents: [commit] };
    const { id, tree } = await writeCommit(bench, { ...content, edits });
    const isCurrent =
      !unmarked.length && own[0]?.parents[0] === commit && tree === (await bench.text(["rev-parse", `${tip}^{tree}`]));
    if (tip && isCurrent && (!signCommits || (await isSigned(bench, tip)))) return true;
    const to = signCommits ? await signedByGitHub(bench, github, { ...content, id, tree }) : id;
    return (await push(bench, [{ ref, to, replacing: tip }])) || undefined;
  });
  const whole = `These notes are cut short. [Read them whole](${github.url}/commit/${encodeURI(branch)}).`;
  return proposeBranch(github, { branch, base, title, draft: isDraft, body: cutMarkdown(body, BODY_LIMIT, whole) });
}

/** For when there is no longer anything to release. */
export async function withdrawPull(github: GitHub, branch: string): Promise<void> {
  const pull = await openPullOf(github, branch);
  if (pull) await closePull(github, pull.number, "There is nothing left to release.");
}
