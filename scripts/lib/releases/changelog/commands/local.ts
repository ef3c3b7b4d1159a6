// The commands that need nothing but files.

import { requireTextFile, writeTextFile } from "../../../core/files/text-file.ts";
import { UsageError } from "../../../core/messages/errors.ts";
import { log } from "../../../core/messages/log.ts";
import { Git } from "../../../hosts/git/git.ts";
import { addEntry } from "../add.ts";
import type { ChangeType } from "../change-types.ts";
import { today } from "../dates.ts";
import { parseChangelog } from "../document.ts";
import { isMeaningful, keyOf } from "../entries.ts";
import { mergeChangelogs } from "../merge/merge.ts";
import { mapSides, type Sides } from "../merge/three-way.ts";
import { nextVersion } from "../next-version.ts";
import { promote as promoteText } from "../promote.ts";
import { showVersion } from "../show.ts";
import { openChangelog, openExistingChangelog } from "../storage.ts";

interface Options {
  changelogFile: string;
  dryRun: boolean;
}

export function add({ changelogFile, type, text: entry, dryRun }: Options & { type: ChangeType; text: string }) {
  if (!isMeaningful({ kind: "item", key: keyOf(entry) }))
    throw new UsageError(`--text must say what changed, got ${JSON.stringify(entry)}.`);
  const file = openChangelog(changelogFile);
  const text = addEntry(file.text, type, entry);
  const changed = text !== file.text;
  if (changed && !dryRun) writeTextFile({ ...file, text });
  const report = changed
    ? `${dryRun ? "Would add" : "Added"} the entry to ${file.name}.`
    : `${file.name} already has this entry.`;
  return { outputs: { changed }, report };
}

export function next(changelogFile: string) {
  const { version, bump, why } = nextVersion(parseChangelog(openExistingChangelog(changelogFile).text));
  log.info(why);
  return { outputs: { version, bump }, report: version };
}

export async function promote(options: Options & { version?: string; date?: string; tagFormat?: string }) {
  const file = openExistingChangelog(options.changelogFile);
  const changelog = parseChangelog(file.text);
  const { version = nextVersion(changelog).version, date = today(), dryRun } = options;
  const tags = (await new Git(process.cwd()).ask(["tag", "--list"]))?.split("\n") ?? [];
  const text = promoteText(changelog, { version, date, tags, prefix: options.tagFormat });
  const changed = text !== file.text;
  if (changed && !dryRun) writeTextFile({ ...file, text });
  const report = changed
    ? `${dryRun ? "Would release" : "Released"} ${version} in ${file.name}.`
    : `${version} is already released.`;
  return { outputs: { version, changed }, report };
}

export function show(changelogFile: string, version: string) {
  const notes = showVersion(parseChangelog(openExistingChangelog(changelogFile).text), version);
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
