import { log } from "../../core/messages/log.ts";
import { selectPaths } from "../../core/paths/patterns.ts";
import { isReadOnlyFork, pullNumber } from "../../core/script/event.ts";
import { writeCommit } from "../../hosts/git/commit.ts";
import { updateBranch } from "../../hosts/git/push.ts";
import { listTree, type TreeEntry } from "../../hosts/git/tree.ts";
import { FORK, STALE, type Standing, skipped, watchPull } from "../shared/freshness.ts";
import { mirrorEdits, readSource, type SourceFile, storeTree } from "../shared/source.ts";
import { movePointer, type PointerOptions } from "./pointer.ts";
import { openWiki, previewBranch, type WikiOptions } from "./wiki.ts";

interface Options extends WikiOptions, Omit<PointerOptions, "pr"> {
  source: string;
  exclude: string[];
  keep: string[];
  pr?: number;
  sha?: string;
  rewriteLinks: boolean;
}

async function asWikiPages(files: SourceFile[]): Promise<{ pages: SourceFile[]; clashes: string[] }> {
  const { nameClashes, withWikiLinks } = await import("./links.ts");
  const clashes = nameClashes(files).map(
    (same) => `${same.join(" and ")} have the same page name, so the wiki shows only one.`,
  );
  for (const clash of clashes) log.warning(clash);
  return { pages: withWikiLinks(files), clashes };
}

export async function preview(options: Options) {
  const pr = pullNumber(options.pr);
  const branch = previewBranch(pr);
  const notPublished = (why: string) => ({
    outputs: { status: "skipped", branch, commit: "", "pointer-changed": false },
    report: skipped(why),
  });
  const files = await readSource(options.source, options.exclude);
  if (isReadOnlyFork()) return notPublished(FORK);
  const { pages, clashes } = options.rewriteLinks ? await asWikiPages(files) : { pages: files, clashes: [] };
  const [{ bench, main }, ask] = await Promise.all([openWiki(options.remote), watchPull(pr, options.sha)]);
  const wanted = await listTree(bench, await storeTree(bench, pages), ["-r"]);

  let standing: Standing = {};
  const { commit, changed } = await updateBranch(
    bench,
    branch,
    { dryRun: options.dryRun, fetch: "tip" },
    async (tip) => {
      standing = await ask();
      // A build that the merge overtook is still the one to publish, as long as its branch is waiting.
      if (standing.stale === "closed" && standing.pull?.mergeCommit && tip) standing.stale = undefined;
      const parent = standing.stale ? undefined : (tip ?? (await bench.fetch(`refs/heads/${main}`, "tip")));
      if (!parent) return undefined;
      const existing = await listTree(bench, parent, ["-r"]);
      const isKept = selectPaths(
        options.keep,
        existing.map(({ path }) => path),
      );
      const isFree = ({ path }: TreeEntry) => !isKept(path);
      const edits = mirrorEdits(existing.filter(isFree), wanted.filter(isFree));
      const draft = await writeCommit(bench, { message: `Preview #${pr}`, parents: [parent], edits });
      return draft.changed ? draft.id : parent;
    },
  );
  const { pull, stale } = standing;
  if (stale || !commit) return notPublished(STALE[stale ?? "closed"]);

  const hasBranch = !pull || (pull.open && !pull.fromFork);
  const moved =
    hasBranch && (await movePointer(commit, { ...options, pr, prBranch: options.prBranch ?? pull?.branch }));
  const [updated, pointed] = options.dryRun ? ["Would update", "Would point"] : ["Updated", "Pointed"];
  const lines = [
    changed ? `${updated} the wiki's branch ${branch}.` : `The wiki's branch ${branch} is up to date.`,
    moved ? `${pointed} ${options.submodulePath} at it.` : "No submodule pointer changed.",
  ];
  return {
    outputs: {
      status: changed ? "deployed" : "unchanged",
      branch,
      commit: options.dryRun ? "" : commit,
      "pointer-changed": moved,
    },
    report: [...lines, ...clashes].join("\n"),
  };
}
