import { Failure } from "../../core/messages/errors.ts";
import { writeCommit } from "../../hosts/git/commit.ts";
import { mergeTrees } from "../../hosts/git/merge.ts";
import { MODE } from "../../hosts/git/tree.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import { findRelease, parseChangelog } from "./document.ts";
import { meaningfulEntries } from "./entries.ts";
import { mergeChangelogs } from "./merge/merge.ts";
import { type Promotion, promote } from "./promote.ts";
import { changelogAt, changelogEdit, type StoredChangelog } from "./storage.ts";

interface ReleaseCut {
  branch: string;
  /** The base's commit, its changelog, and that changelog once promoted. */
  base: string;
  file: StoredChangelog;
  promoted: string;
  promotion: Promotion;
}

/** The promoted changelog, with whatever people have edited in the one on the branch. */
async function withEdits(bench: Workbench, tip: string, mergeBase: string, { file, promoted, promotion }: ReleaseCut) {
  const edited = parseChangelog((await changelogAt(bench, tip, file.name)).text);
  const source = parseChangelog((await changelogAt(bench, mergeBase, file.name)).text, promotion);
  const [stale, fresh] = [edited, parseChangelog(promoted)].map(
    (changelog) => findRelease(changelog, promotion.version)?.heading,
  );
  if (!stale || !fresh || !meaningfulEntries(source.unreleased, source.text).length)
    return { text: promoted, conflicts: [] };
  // With today's heading on all three sides, the date is no difference between them.
  const ours =
    edited.text.slice(0, stale.start) + promoted.slice(fresh.start, fresh.end) + edited.text.slice(stale.end);
  return mergeChangelogs({ base: promote(source, promotion), ours, theirs: promoted });
}

/** The release branch's next commit. An existing branch has the base merged in, so commits that people added stay. */
export async function cutRelease(
  bench: Workbench,
  tip: string | undefined,
  cut: ReleaseCut,
): Promise<{ commit: string; text: string }> {
  const { branch, base, file, promoted, promotion } = cut;
  const message = `Release ${promotion.version}`;
  const mergeBase = tip && (await bench.text(["merge-base", base, tip]));
  if (!tip || !mergeBase || mergeBase === tip) {
    return {
      commit: (await writeCommit(bench, { message, parents: [base], edits: [changelogEdit(file, promoted)] })).id,
      text: promoted,
    };
  }
  const [{ tree, conflicts }, merged] = [
    await mergeTrees(bench, tip, base),
    await withEdits(bench, tip, mergeBase, cut),
  ];
  const stuck = [...conflicts.filter((path) => path !== file.name), ...merged.conflicts];
  if (stuck.length) {
    throw new Failure(
      `Edits on ${branch} conflict with the base in ${stuck.join(", ")}. Resolve that there, or delete the branch, and run again.`,
    );
  }
  const parents = mergeBase === base ? [tip] : [tip, base];
  const edits = [{ path: "", mode: MODE.folder, id: tree }, changelogEdit(file, merged.text)];
  const { id, changed } = await writeCommit(bench, { message, parents, edits });
  return { commit: changed || parents.length > 1 ? id : tip, text: merged.text };
}
