import { existsSync, realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import { locate } from "../../../core/files/text-file.ts";
import { Failure, UsageError } from "../../../core/messages/errors.ts";
import { log } from "../../../core/messages/log.ts";
import { count, sameName } from "../../../core/messages/words.ts";
import { isFromFork, type RunEvent, readEvent } from "../../../core/script/event.ts";
import { githubToken } from "../../../core/system/environment.ts";
import { findFork } from "../../../hosts/git/history.ts";
import { Repository } from "../../../hosts/git/repository.ts";
import { findAdditions } from "../additions.ts";
import { readChangelog, requireClear } from "../limits.ts";
import { changelogAt, openChangelog } from "../storage.ts";

interface Options {
  changelogFile: string;
  against?: string;
  releaseBranchPrefix: string;
  skipLabel: string;
}

/** A re-run replays the old event, so a label that was added or removed since shows only in the API. */
async function currentLabels({ payload: { pull_request: pull } }: RunEvent): Promise<string[]> {
  if (!pull?.number || !githubToken()) return pull?.labels?.map(({ name }) => name) ?? [];
  const [{ connect }, { getPull }] = await Promise.all([
    import("../../../hosts/github/client.ts"),
    import("../../../hosts/github/pulls.ts"),
  ]);
  return (await getPull(await connect("read the labels"), pull.number)).labels;
}

function exempt(why: string) {
  log.notice(`No changelog entry is needed: ${why}.`);
  return { outputs: { status: "skipped" }, report: `Skipped: ${why}.` };
}

export async function check({ changelogFile, against, releaseBranchPrefix, skipLabel }: Options) {
  const event = readEvent();
  if (event.name && !event.name.startsWith("pull_request")) return exempt(`a ${event.name} event is no pull request`);
  const repository = await Repository.require();
  const branch = repository.proposedBranch(event);
  // Anyone can give a fork's branch that name.
  if (branch?.startsWith(releaseBranchPrefix) && !isFromFork(event)) return exempt(`${branch} is a release branch`);

  const baseName = against ?? (await repository.proposedBase(event));
  const file = openChangelog(changelogFile);
  const { mergeBase } = await findFork(repository, baseName, "HEAD");
  const path = relative(repository.folder, existsSync(file.name) ? realpathSync(file.name) : resolve(file.name));
  if (path.startsWith("../")) throw new UsageError("This file is outside the repository.", { file: file.name });
  const base = await changelogAt(repository, mergeBase, path);
  const tagsOf = async () => [...(await (await import("../../../hosts/git/tags.ts")).readTags(repository)).keys()];
  const [before, after] = [await readChangelog(base, tagsOf), await readChangelog(file, tagsOf)];
  const { unreleased, misplaced } = findAdditions(before, after);

  const complain = (level: "warning" | "error") => {
    for (const { entry, version } of misplaced) {
      const { line } = locate(file, entry.start);
      log[level](`This entry is new, but ${version} is already released. Move it to Unreleased.`, { file: path, line });
    }
  };
  if (unreleased.length) {
    complain("warning");
    const headline = `${path} gains ${count(unreleased.length, "entry", "entries")} over ${baseName}:`;
    return {
      outputs: { status: "passed" },
      report: [headline, ...unreleased.map(({ key }) => `  - ${key}`)].join("\n"),
    };
  }

  const labels = await currentLabels(event).catch((error) => {
    throw new Failure(`${path} gains no entry, and the label ${skipLabel} could not be looked for. ${error.message}`);
  });
  if (labels.some((label) => sameName(label, skipLabel))) return exempt(`the pull request has the label ${skipLabel}`);
  requireClear(after);
  complain("error");
  const fix = `Add one, as with \`slipway changelog add --type fixed --text "…"\`, or label the pull request ${skipLabel}.`;
  log.error(`This branch adds no entry under Unreleased. ${fix}`, { file: path });
  return { outputs: { status: "failed" }, report: `${path} gains no entry over ${baseName}.`, failed: true };
}
