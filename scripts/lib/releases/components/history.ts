import { FileSet } from "../../core/paths/file-set.ts";
import { matchPatterns, readPattern } from "../../core/paths/patterns.ts";
import type { Git } from "../../hosts/git/git.ts";
import { type LoggedCommit, readLog } from "../../hosts/git/log.ts";
import { withoutReverted } from "../versions/reverts.ts";

export interface Span {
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
  const commits = await readLog(git, [...tips, ...(floor ? [`^${floor}`] : [])], ["--topo-order", "--name-only"]);

  // One bit for each tip, handed down to its ancestors; the order guarantees that children come first.
  const bits = new Map(tips.map((tip, at) => [tip, 1n << BigInt(at)]));
  const reach = new Map(bits);
  const touching = new Map<string, number[]>();
  for (const [at, { id, parents, files }] of commits.entries()) {
    for (const parent of parents) reach.set(parent, (reach.get(parent) ?? 0n) | (reach.get(id) ?? 0n));
    for (const file of files) touching.getOrInsert(file.normalize(), []).push(at);
  }

  const files = new FileSet({ paths: [...touching.keys()] });
  return spans.map(({ patterns, from, to }) => {
    const paths = matchPatterns(
      patterns.map((text) => readPattern(text, [files])),
      files,
    ).flatMap((match) => match.files);
    const places = [...new Set(paths.flatMap((path) => touching.get(path) ?? []))].sort((a, b) => a - b);
    const has = (tip: string | undefined, { id }: LoggedCommit) =>
      Boolean((reach.get(id) ?? 0n) & (bits.get(tip ?? "") ?? 0n));
    return withoutReverted(
      places.flatMap((at) => commits[at] ?? []).filter((commit) => has(to, commit) && !has(from, commit)),
    );
  });
}
