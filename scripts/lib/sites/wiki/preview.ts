import { isReadOnlyFork, pullNumber } from "../../core/script/event.ts";
import { updateBranch } from "../../hosts/git/push.ts";
import { listTree } from "../../hosts/git/tree.ts";
import { FORK, STALE, type Standing, skipped, watchPull } from "../shared/freshness.ts";
import { storeTree } from "../shared/source.ts";
import { commitPages, type PageOptions, readPages } from "./pages.ts";
import { movePointer, type PointerOptions } from "./pointer.ts";
import { openWiki, previewBranch, type WikiOptions } from "./wiki.ts";

interface Options extends WikiOptions, PageOptions, Omit<PointerOptions, "pr"> {
  pr?: number;
  sha?: string;
}

export async function preview(options: Options) {
  const pr = pullNumber(options.pr);
  const branch = previewBranch(pr);
  const notPublished = (why: string) => ({
    outputs: { status: "skipped", branch, commit: "", "pointer-changed": false },
    report: skipped(why),
  });
  const { pages, clashes } = await readPages(options);
  if (isReadOnlyFork()) return notPublished(FORK);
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
      return parent && commitPages(bench, { parent, message: `Preview #${pr}`, wanted }, options);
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
