import type { FileSet } from "../../core/paths/file-set.ts";
import { type Match, matchPatterns, type Pattern } from "../../core/paths/patterns.ts";
import { type Catalog, ownPatterns, type PatternList, sharedPatterns } from "./catalog.ts";
import type { Target } from "./target.ts";

/** Files that matched a pattern from the list under `key`, or a sentence. */
export type Reason = (Match & { key: string }) | string;

export interface Decision {
  target: Target;
  /** Empty when the target is not built. */
  reasons: Reason[];
}

/** `known` holds what was found out some other way: by inference, or from an edit to the config. */
export function decideByChange(
  catalog: Catalog,
  changed: FileSet,
  known: (target: Target) => Reason[],
  compile: (list: PatternList) => Pattern[],
): Decision[] {
  const matched = new Map<PatternList, Reason[]>();
  const matches = (list: PatternList): Reason[] =>
    matched.getOrInsertComputed(list, () =>
      matchPatterns(compile(list), changed).map((match) => ({ ...match, key: String(list.at.at(-1)) })),
    );
  return catalog.targets.map((target) => {
    const lists = [ownPatterns(target) ?? [], sharedPatterns(catalog, target)].flat();
    return { target, reasons: [...lists.flatMap(matches), ...known(target)] };
  });
}
