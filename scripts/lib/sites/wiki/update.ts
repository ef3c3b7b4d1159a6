import { updateBranch } from "../../hosts/git/push.ts";
import { listTree } from "../../hosts/git/tree.ts";
import { storeTree } from "../shared/source.ts";
import { commitPages, type PageOptions, readPages } from "./pages.ts";
import { openWiki, type WikiOptions } from "./wiki.ts";

export async function update(options: WikiOptions & PageOptions) {
  const { dryRun } = options;
  const { pages, clashes } = await readPages(options);
  const { bench, main } = await openWiki(options.remote);
  const wanted = await listTree(bench, await storeTree(bench, pages), ["-r"]);
  const { commit, changed } = await updateBranch(
    bench,
    main,
    { dryRun, fetch: "tip" },
    async (parent) => parent && commitPages(bench, { parent, message: "Update the generated pages", wanted }, options),
  );
  const headline = changed ? `${dryRun ? "Would update" : "Updated"} the wiki.` : "The wiki is up to date.";
  return {
    outputs: { status: changed ? "deployed" : "unchanged", commit: dryRun ? "" : commit },
    report: [headline, ...clashes].join("\n"),
  };
}
