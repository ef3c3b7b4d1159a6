import { log } from "../../../core/messages/log.ts";
import { asProse } from "../../../core/messages/markdown.ts";
import { DEPENDABOT, pullNumber } from "../../../core/script/event.ts";
import { writeCommit } from "../../../hosts/git/commit.ts";
import { PushRefused, updateBranch } from "../../../hosts/git/push.ts";
import { Workbench } from "../../../hosts/git/workbench.ts";
import { connect } from "../../../hosts/github/client.ts";
import { getPull } from "../../../hosts/github/pulls.ts";
import { addEntry } from "../add.ts";
import { findAdditions } from "../additions.ts";
import { parseChangelog } from "../document.ts";
import { ENTRY_MESSAGE } from "../entry-commit.ts";
import { readChangelog, requireEditable } from "../limits.ts";
import { changelogAt, changelogEdit } from "../storage.ts";

interface Options {
  changelogFile: string;
  pr?: number;
  skipLabel: string;
  remote?: string;
  dryRun: boolean;
}

const untouched = (report: string) => ({ outputs: { changed: false, commit: "" }, report });

export async function addDependabotEntry({ changelogFile, pr, skipLabel, remote, dryRun }: Options) {
  const number = pullNumber(pr);
  const pull = await getPull(await connect("read the pull request", remote), number);
  if (pull.author !== DEPENDABOT || pull.fromFork || !pull.open)
    return untouched(`#${number} is no open pull request of Dependabot's.`);
  if (pull.labels.includes(skipLabel)) return untouched(`#${number} has the label ${skipLabel}.`);

  const subject = pull.title.replace(/^\w+(\([^)]*\))?!?: /, "");
  const entry = `${asProse(subject.charAt(0).toUpperCase() + subject.slice(1))} (#${number})`;
  const bench = await Workbench.open(remote);
  const base = await bench.fetch(`refs/heads/${pull.base}`, "history");
  try {
    const { commit, changed } = await updateBranch(bench, pull.branch, { dryRun, fetch: "history" }, async (tip) => {
      if (!tip || !base) return undefined;
      const before = await changelogAt(bench, await bench.text(["merge-base", base, tip]), changelogFile);
      const file = await changelogAt(bench, tip, changelogFile);
      if (findAdditions(parseChangelog(before.text), parseChangelog(file.text)).unreleased.length) return undefined;
      const changelog = await readChangelog(file, async () => [...(await bench.remoteRefs("tags")).keys()]);
      requireEditable(changelog, !changelog.unreleased);
      const edit = changelogEdit(file, addEntry(changelog, "changed", entry));
      const draft = await writeCommit(bench, { message: ENTRY_MESSAGE, parents: [tip], edits: [edit] });
      return draft.changed ? draft.id : undefined;
    });
    // A re-run of the first event has to check the commit that its first try pushed.
    const outputs = { changed, commit: dryRun ? "" : (commit ?? "") };
    return {
      outputs,
      report: changed
        ? `${dryRun ? "Would add" : "Added"} to #${number}: ${entry}`
        : `#${number} already has an entry.`,
    };
  } catch (error) {
    if (!(error instanceof PushRefused)) throw error;
    log.warning(`Could not add the entry; give the workflow a GitHub App that may push. ${error.message}`);
    return untouched(`#${number} still needs an entry.`);
  }
}
