// A folder's files as a wiki's pages.
import { log } from "../../core/messages/log.ts";
import { selectPaths } from "../../core/paths/patterns.ts";
import { writeCommit } from "../../hosts/git/commit.ts";
import { listTree, type TreeEntry } from "../../hosts/git/tree.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import { mirrorEdits, readSource, type SourceFile } from "../shared/source.ts";

export interface PageOptions {
  source: string;
  exclude: string[];
  keep: string[];
  keepOthers: boolean;
  rewriteLinks: boolean;
}

export async function readPages(options: PageOptions): Promise<{ pages: SourceFile[]; clashes: string[] }> {
  const files = await readSource(options.source, options.exclude);
  if (!options.rewriteLinks) return { pages: files, clashes: [] };
  const { nameClashes, withWikiLinks } = await import("./links.ts");
  const clashes = nameClashes(files).map(
    (same) => `${same.join(" and ")} have the same page name, so the wiki shows only one.`,
  );
  for (const clash of clashes) log.warning(clash);
  return { pages: withWikiLinks(files), clashes };
}

/** Gives the parent itself where it has these pages already. */
export async function commitPages(
  bench: Workbench,
  { parent, message, wanted }: { parent: string; message: string; wanted: TreeEntry[] },
  { keep, keepOthers }: Pick<PageOptions, "keep" | "keepOthers">,
): Promise<string> {
  const existing = await listTree(bench, parent, ["-r"]);
  const isKept = selectPaths(
    keep,
    existing.map(({ path }) => path),
  );
  const isFree = ({ path }: TreeEntry) => !isKept(path);
  const edits = mirrorEdits(keepOthers ? [] : existing.filter(isFree), wanted.filter(isFree));
  const draft = await writeCommit(bench, { message, parents: [parent], edits });
  return draft.changed ? draft.id : parent;
}
