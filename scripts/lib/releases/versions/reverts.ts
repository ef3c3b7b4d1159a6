import type { LoggedCommit } from "../../hosts/git/log.ts";

/** Whether the earlier commit is the one that the revert names: by its id if one is given, else by its subject. */
function undoes({ subject, body }: LoggedCommit): ((earlier: LoggedCommit) => boolean) | undefined {
  if (!/^(revert|reapply)\b/i.test(subject) && !body.includes("This reverts commit")) return undefined;
  const ids = [...body.matchAll(/This reverts commit ([\da-f]{7,})/g)].map(([, id = ""]) => id);
  // A squash of several commits may undo one and do more besides.
  if (ids.length > 1 || (ids.length && !/\b(revert|reapply)\b/i.test(subject))) return undefined;
  const [id] = ids;
  if (id) return (earlier) => earlier.id.startsWith(id) || earlier.body.includes(`cherry picked from commit ${id}`);
  const quoted = /^Revert "(.+)"(?: \(#\d+\))?$|^revert: (.+?)(?: \(#\d+\))?$/.exec(subject)?.slice(1).find(Boolean);
  return (earlier) => earlier.subject === quoted || earlier.subject.replace(/ \(#\d+\)$/, "") === quoted;
}

/** Takes out each commit together with its revert. Going newest first, a revert of a revert leaves the original. */
export function withoutReverted<Commit extends LoggedCommit>(commits: readonly Commit[]): Commit[] {
  const cancelled = new Set<Commit>();
  for (const [at, commit] of commits.entries()) {
    const isTarget = cancelled.has(commit) ? undefined : undoes(commit);
    const target =
      isTarget && commits.find((earlier, place) => place > at && !cancelled.has(earlier) && isTarget(earlier));
    if (target) cancelled.add(commit).add(target);
  }
  return commits.filter((commit) => !cancelled.has(commit));
}
