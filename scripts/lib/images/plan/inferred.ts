import { lstatSync } from "node:fs";
import { log } from "../../core/messages/log.ts";
import { printable } from "../../core/messages/words.ts";
import { FileSet } from "../../core/paths/file-set.ts";
import { matchPatterns, type Pattern } from "../../core/paths/patterns.ts";
import { changedInTracked } from "../../hosts/git/diff.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { filesBySource, type Inference, inferrer } from "../inference/infer.ts";
import { mayBeMade } from "../inference/made-files.ts";
import type { Reason } from "./affected.ts";
import { type Catalog, ownPatterns, type PatternList, prepareOf, sharedPatterns } from "./catalog.ts";
import type { Diff } from "./change.ts";
import type { Target } from "./target.ts";

/** For each target, the changed files that its build reads. `isExhaustive`: all of them, where one would do for a plan. */
export async function inferReasons(
  catalog: Catalog,
  targets: Target[],
  diff: Diff,
  repository: Repository,
  tracked: FileSet,
  { isExhaustive = false } = {},
): Promise<Map<Target, Reason[]>> {
  // In the working tree, new files are not tracked yet and deleted ones still are.
  const changed = diff.to ? [] : diff.files.paths;
  const gone = new Set(changed.filter((path) => !lstatSync(`${repository.folder}/${path}`, { throwIfNoEntry: false })));
  const paths = () => [...tracked.paths, ...changed].filter((path) => !gone.has(path));
  const files = changed.length
    ? new FileSet({ paths: paths(), links: [...tracked.links, ...diff.files.links] })
    : tracked;
  const infer = inferrer(repository.folder, files);
  const [drift, inferences] = await Promise.all([
    diff.to ? changedInTracked(repository, diff.to) : undefined,
    Promise.all(targets.map(({ section, fields }) => infer(section === "groups" ? { mode: "groups" } : fields))),
  ]);
  const differing = new Set(drift?.paths);
  const isMade = new Map<string, Promise<boolean>>();

  /** What makes a file that git does not have may read anything. */
  async function unknownSources(target: Target, { sources }: Inference): Promise<string | undefined> {
    if (target.fields.paths) return undefined;
    if (prepareOf(target, catalog)) return "anything, since its prepare has no paths";
    for (const { missing } of sources) {
      if (missing && (await isMade.getOrInsertComputed(missing, () => mayBeMade(repository, missing))))
        return `anything, since ${missing} is made before the build and no paths say from what`;
    }
    return undefined;
  }

  async function reasonsOf(target: Target, inference: Inference): Promise<[Target, Reason[]]> {
    const stale = inference.consulted.find((path) => differing.has(path));
    if (stale)
      return [
        target,
        [`what it reads is unknown: ${printable(stale)} is not checked out as the planned commit has it`],
      ];
    const bySource = filesBySource(inference, diff.files);
    const unknown = bySource.size && !isExhaustive ? undefined : await unknownSources(target, inference);
    if (unknown) bySource.set(unknown, diff.files.paths);
    return [target, [...bySource].map(([pattern, matched]) => ({ pattern, files: matched, key: "inferred" }))];
  }
  return new Map(await Promise.all(targets.map((target, at) => reasonsOf(target, inferences[at] as Inference))));
}

/** For each image that declares paths, the files that its build reads and no pattern covers. */
export async function audit(
  catalog: Catalog,
  repository: Repository,
  tracked: FileSet,
  compile: (list: PatternList) => Pattern[],
) {
  const infer = inferrer(repository.folder, tracked);
  const uncovered = new Map<Target, string[]>();
  for (const target of catalog.targets.filter(({ section, fields }) => section === "images" && fields.paths)) {
    const inference = await infer(target.fields);
    if (inference.widened) {
      log.warning(`${target.name} cannot be audited: ${inference.widened}.`);
      continue;
    }
    const lists = [ownPatterns(target) ?? [], sharedPatterns(catalog, target)].flat();
    const covered = new Set(
      lists.flatMap((list) => matchPatterns(compile(list), tracked)).flatMap((match) => match.files),
    );
    uncovered.set(
      target,
      [...filesBySource(inference, tracked).values()]
        .flat()
        .filter((path) => !covered.has(path))
        .sort(),
    );
  }
  return uncovered;
}
