// The commands that need nothing but files.

import { requireTextFile, writeTextFile } from "../../../core/files/text-file.ts";
import { Failure, UsageError } from "../../../core/messages/errors.ts";
import { log } from "../../../core/messages/log.ts";
import { Git } from "../../../hosts/git/git.ts";
import { addEntry } from "../add.ts";
import type { ChangeType } from "../change-types.ts";
import { today } from "../dates.ts";
import { findRelease } from "../document.ts";
import { isMeaningful, keyOf } from "../entries.ts";
import { type OpenChangelog, readChangelog, requireEditable, requireSemantic, requireUpToDate } from "../limits.ts";
import { mergeChangelogs } from "../merge/merge.ts";
import { mapSides, type Sides } from "../merge/three-way.ts";
import { nextVersion } from "../next-version.ts";
import { isReleasable, promote as promoteText } from "../promote.ts";
import { showVersion } from "../show.ts";
import { openChangelog, openExistingChangelog } from "../storage.ts";
import { tagPrefix } from "../tag-names.ts";

interface Options {
  changelogFile: string;
  dryRun: boolean;
}

const localTags = async (...filter: string[]): Promise<string[]> =>
  (await new Git(process.cwd()).ask(["tag", "--list", ...filter]))?.split("\n").filter(Boolean) ?? [];

export async function add({ changelogFile, type, text: entry, dryRun }: Options & { type: ChangeType; text: string }) {
  if (!isMeaningful({ kind: "item", key: keyOf(entry) }))
    throw new UsageError(`--text must say what changed, got ${JSON.stringify(entry)}.`);
  const file = openChangelog(changelogFile);
  const changelog = await readChangelog(file, localTags);
  requireEditable(changelog, !changelog.unreleased);
  const text = addEntry(changelog, type, entry);
  const changed = text !== file.text;
  if (changed && !dryRun) writeTextFile({ ...file, text });
  const report = changed
    ? `${dryRun ? "Would add" : "Added"} the entry to ${file.name}.`
    : `${file.name} already has this entry.`;
  return { outputs: { changed }, report };
}

/** A tag on this very commit is that of the release at hand, for those who tag first. */
async function requireNew(changelog: OpenChangelog, version: string, isGiven: boolean, format?: string): Promise<void> {
  if (findRelease(changelog, version)) return;
  const [all, own, merged] = await Promise.all([
    localTags(),
    isGiven ? localTags("--points-at=HEAD") : [],
    isGiven ? [] : localTags("--merged=HEAD"),
  ]);
  const others = [...new Set(all).difference(new Set(own))];
  if (others.length)
    requireUpToDate(changelog, version, format ?? tagPrefix(changelog, all), { all: others, ofBranch: merged });
}

export async function next(changelogFile: string) {
  const changelog = await readChangelog(openExistingChangelog(changelogFile), localTags);
  requireEditable(changelog, false);
  requireSemantic(changelog);
  const { version, bump, why } = nextVersion(changelog);
  await requireNew(changelog, version, false);
  log.info(why);
  return { outputs: { version, bump }, report: version };
}

export async function promote(options: Options & { version?: string; date?: string; tagFormat?: string }) {
  const file = openExistingChangelog(options.changelogFile);
  const tags = await localTags();
  const changelog = await readChangelog(file, async () => tags);
  requireEditable(changelog, true);
  if (!options.version) requireSemantic(changelog);
  const { version = nextVersion(changelog).version, date = today(), dryRun } = options;
  if (!options.version && !isReleasable(changelog))
    throw new Failure("There is nothing to release: Unreleased has no entry.");
  await requireNew(changelog, version, Boolean(options.version), options.tagFormat);
  const text = promoteText(changelog, { version, date, tags, prefix: options.tagFormat });
  const changed = text !== file.text;
  if (changed && !dryRun) writeTextFile({ ...file, text });
  const report = changed
    ? `${dryRun ? "Would release" : "Released"} ${version} in ${file.name}.`
    : `${version} is already released.`;
  return { outputs: { version, changed }, report };
}

export async function show(changelogFile: string, version: string) {
  const notes = showVersion(await readChangelog(openExistingChangelog(changelogFile), localTags), version);
  return { outputs: { notes }, report: notes, summary: () => notes };
}

export function merge(paths: Sides<string> & { dryRun: boolean }) {
  const files = mapSides(paths, requireTextFile);
  const { text, conflicts, doubts } = mergeChangelogs(mapSides(files, (file) => file.text));
  if (!paths.dryRun && text !== files.ours.text) writeTextFile({ ...files.ours, text });
  for (const doubt of doubts) log.warning(doubt);
  for (const conflict of conflicts)
    log.error(`The changelogs conflict in ${conflict}. Both versions are kept between markers.`);
  const report = conflicts.length ? "" : `${paths.dryRun ? "Would merge" : "Merged"} the changelogs.`;
  return { outputs: { conflicts }, report, failed: conflicts.length > 0 };
}
