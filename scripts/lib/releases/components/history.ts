import { FileSet } from "../../core/paths/file-set.ts";
import { matchPatterns, readPattern } from "../../core/paths/patterns.ts";
import type { Git } from "../../hosts/git/git.ts";
import { type LoggedCommit, readLog } from "../../hosts/git/log.ts";
import { isPullMerge, withPullTitles } from "../versions/conventional.ts";
import { withoutReverted } from "../versions/reverts.ts";

interface Span {
  patterns: string[];
  /** Absent for all of history. */
  from?: string;
  to: string;
}

/** For each span, the commits on its paths that `to` has and `from` has not, from one pass over the history. */
export async function commitsOfSpans(git: Git, spans: readonly Span[]): Promise<LoggedCommit[][]> {
  if (!spans.length) return [];
  const tips = [...new Set(spans.flatMap(({ from, to }) => [from ?? [], to].flat()))];
  const floor = spans.every(({ from }) => from) ? await git.ask(["merge-base", "--octopus", ...tips]) : undefined;
  const commits = await readLog(
    git,
    [...tips, ...(floor ? [`^${floor}`] : [])],
    ["--topo-order", "--name-only", "--diff-merges=first-parent"],
  );

  // One bit for each tip, handed down to its ancestors; the order guarantees that children come first.
  const bits = new Map(tips.map((tip, at) => [tip, 1n << BigInt(at)]));
  const reach = new Map(bits);
  // `git commit --allow-empty` with this footer is the usual way to ask for a version, and is meant for every component.
  const isWish = ({ files, parents, body }: LoggedCommit) =>
    !files.length && parents.length < 2 && /^Release-As:/im.test(body);
  const wishes = commits.flatMap((commit, at) => (isWish(commit) ? at : []));
  const touching = new Map<string, number[]>();
  for (const [at, commit] of commits.entries()) {
    const { id, parents } = commit;
    // A pull request's merge brings its title. Any other only repeats what its commits did.
    const files = parents.length > 1 && !isPullMerge(commit) ? [] : commit.files;
    for (const parent of parents) reach.set(parent, (reach.get(parent) ?? 0n) | (reach.get(id) ?? 0n));
    for (const file of files) touching.getOrInsert(file.normalize(), []).push(at);
  }

  const files = new FileSet({ paths: [...touching.keys()] });
  return spans.map(({ patterns, from, to }) => {
    const paths = matchPatterns(
      patterns.map((text) => readPattern(text, [files])),
      files,
    ).flatMap((match) => match.files);
    const places = [...new Set([...wishes, ...paths.flatMap((path) => touching.get(path) ?? [])])].sort(
      (a, b) => a - b,
    );
    const has = (tip: string | undefined, { id }: LoggedCommit) =>
      Boolean((reach.get(id) ?? 0n) & (bits.get(tip ?? "") ?? 0n));
    const own = withoutReverted(
      places.flatMap((at) => commits[at] ?? []).filter((commit) => has(to, commit) && !has(from, commit)),
    );
    // A release's own pull request may be merged after its tag was set.
    return own.every(isPullMerge) ? [] : withPullTitles(own);
  });
}
