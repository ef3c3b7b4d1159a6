import type { Git } from "../../hosts/git/git.ts";
import { type LoggedCommit, readLog } from "../../hosts/git/log.ts";
import { withPullTitles } from "../versions/conventional.ts";
import { withoutReverted } from "../versions/reverts.ts";

const EXCLUDED = /^(\[skip ci\] Update version|Merge (remote-tracking )?branch(es)? )/;

/** The subject, and what it was before each backport's pull request added its own number. */
function earlierSubjects(subject: string): string[] {
  const shorter = subject.replace(/ \(#\d+\)$/, "");
  return [subject, ...(shorter === subject ? [] : earlierSubjects(shorter))];
}

/** Each released commit hides at most one of ours: a second "Update dependencies" is news. */
function withoutPicked(ours: LoggedCommit[], released: LoggedCommit[]): LoggedCommit[] {
  const left = new Set(ours);
  const [bySubject, byId] = [
    Map.groupBy(ours.toReversed(), ({ subject }) => subject),
    new Map(ours.map((commit) => [commit.id, commit])),
  ];
  for (const { subject, body } of released) {
    const source = byId.get(/cherry picked from commit (\w+)/.exec(body)?.[1] ?? "");
    const twin =
      source ??
      earlierSubjects(subject)
        .flatMap((text) => bySubject.get(text) ?? [])
        .find((commit) => left.has(commit));
    if (twin) left.delete(twin);
  }
  return [...left];
}

/** What `head` has that the baseline's users do not, newest first. */
export async function commitsSince(git: Git, baseline: string | undefined, head: string): Promise<LoggedCommit[]> {
  const [ours, theirs] = await Promise.all([
    readLog(git, [baseline ? `${baseline}...${head}` : head], ["--right-only", "--cherry-mark", "--topo-order"]),
    // Only what the baseline gained after the branches parted can be a pick; older commits are on both sides.
    baseline ? readLog(git, [`${baseline}...${head}`], ["--left-only", "--cherry-mark", "--topo-order"]) : [],
  ]);
  const released = new Set(withoutReverted(theirs));
  // A pick that was reverted over there never reached anyone.
  const withdrawn = new Set(theirs.filter((commit) => !released.has(commit)).map(({ subject }) => subject));
  const unpicked = ours.filter(({ mark, subject }) => mark !== "=" || withdrawn.has(subject));
  const fresh = withoutPicked(
    unpicked,
    [...released].filter(({ mark }) => mark !== "="),
  );
  return withPullTitles(withoutReverted(fresh)).filter(({ subject }) => !EXCLUDED.test(subject));
}
