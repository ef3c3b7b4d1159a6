import { type Edit, writeCommit } from "../../hosts/git/commit.ts";
import { type BranchUpdate, push, untilWon } from "../../hosts/git/push.ts";
import { listTree } from "../../hosts/git/tree.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import { PREVIEWS } from "./place.ts";
import { readSizes, type Sizes, sizeTrailer } from "./sizes.ts";
import { readSources, type Sources, sourceTrailer } from "./sources.ts";

export interface SiteOptions {
  branch: string;
  remote?: string;
  dryRun: boolean;
  squash?: boolean;
}

interface SiteChange {
  message: string;
  edits: Edit[];
  /** The new size of each part that is written, by its name under previews/, "." for the root, or "/dir/" for a destination. */
  sizes?: Sizes;
  /** The commit that each part that is written was built from; empty where that is not known. */
  sources?: Sources;
}

interface SiteUpdate extends BranchUpdate {
  /** In bytes, as far as it is known. */
  size: number;
}

export async function previewNames(bench: Workbench, commit: string): Promise<string[]> {
  return (await listTree(bench, commit, [], [`${PREVIEWS}/`])).map(({ path }) => path.slice(PREVIEWS.length + 1));
}

/** Applies the change that `decide` gives for the branch's tip, and asks again whenever another push wins. */
export function changeSite(
  bench: Workbench,
  { branch, dryRun, squash }: SiteOptions,
  decide: (tip: string | undefined, sources: Sources) => Promise<SiteChange | undefined>,
): Promise<SiteUpdate> {
  const ref = `refs/heads/${branch}`;
  return untilWon(branch, async () => {
    const tip = await bench.fetch(ref, "tip");
    const raw = tip ? await bench.text(["cat-file", "commit", tip]) : "";
    const known = readSources(raw);
    const [change, names] = await Promise.all([decide(tip, known), tip ? previewNames(bench, tip) : []]);
    if (!change) return { commit: tip, changed: false, size: 0 };
    const remaining = names.filter(
      (name) => !change.edits.some((edit) => "remove" in edit && edit.path === `${PREVIEWS}/${name}`),
    );
    const { sizes, total } = readSizes(raw, remaining, change.sizes);
    const message =
      `${change.message}\n\n${sourceTrailer({ ...known, ...change.sources })}${sizeTrailer(sizes)}`.trim();
    const { id, tree, changed } = await writeCommit(bench, { message, parents: tip ? [tip] : [], edits: change.edits });
    if (!changed && !(squash && /^parent /m.test(raw))) return { commit: tip, changed, size: total };

    // The lease lets history be replaced only while the branch is still the one whose tree was taken.
    const update = squash
      ? { ref, to: await bench.text(["commit-tree", tree], { input: `${message}\n` }), replacing: tip }
      : { ref, to: id };
    return dryRun || (await push(bench, [update])) ? { commit: update.to, changed: true, size: total } : undefined;
  });
}
