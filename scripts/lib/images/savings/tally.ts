// Counts, over a history, the builds that each commit would have caused.
import type { Decision, Reason } from "../plan/affected.ts";
import { basesOf, type Target } from "../plan/target.ts";

export type FileReason = Exclude<Reason, string>;

export interface ImageTally {
  target: Target;
  builds: number;
}

export interface FileTally {
  path: string;
  builds: number;
  /** The builds that no other file of the commit called for. */
  alone: number;
  /** Why each image that reads it does. */
  readers: Map<Target, FileReason>;
}

/** `decisions` are those for all the commits' files taken together. */
export function tally(commits: string[][], decisions: Decision[]): { images: ImageTally[]; files: FileTally[] } {
  const files = new Map<string, FileTally>();
  for (const { target, reasons } of decisions) {
    for (const reason of reasons.filter((each) => typeof each !== "string")) {
      for (const path of reason.files)
        files
          .getOrInsertComputed(path, () => ({ path, builds: 0, alone: 0, readers: new Map() }))
          .readers.getOrInsert(target, reason);
    }
  }
  const images = decisions.map(({ target }) => ({ target, builds: 0 }));
  const byName = new Map(images.map(({ target }) => [target.name, target]));
  const withBases = new Map<Target, Target[]>();
  const chainOf = (target: Target): Target[] =>
    withBases.getOrInsertComputed(target, () => [
      ...new Set([
        target,
        ...basesOf(target)
          .flatMap((name) => byName.get(name) ?? [])
          .flatMap(chainOf),
      ]),
    ]);

  for (const paths of commits) {
    const changed = paths.flatMap((path) => files.get(path.normalize()) ?? []);
    for (const image of images) {
      const causes = changed.filter(({ readers }) => chainOf(image.target).some((each) => readers.has(each)));
      image.builds += Number(causes.length > 0);
      for (const file of causes) {
        file.builds++;
        file.alone += Number(causes.length === 1);
      }
    }
  }
  const mostFirst = (a: FileTally, b: FileTally) =>
    b.builds - a.builds || b.alone - a.alone || a.path.localeCompare(b.path, "en");
  return { images, files: [...files.values()].sort(mostFirst) };
}
