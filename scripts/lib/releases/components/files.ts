// What both sets of rules take, and the files that they read and write.
import { existsSync, realpathSync, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { DataFile } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { encodeText, readTextFile, type TextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { readEvent } from "../../core/script/event.ts";
import type { Edit } from "../../hosts/git/commit.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { MODE } from "../../hosts/git/tree.ts";
import type { RULES } from "./inputs.ts";

export interface ComponentOptions {
  config: string;
  manifest: string;
  rules?: (typeof RULES)[number];
  countLateCommits?: boolean;
  releaseType?: string;
  packagePath?: string;
  settings?: string;
  changelogFile?: string;
}

interface Writing extends ComponentOptions {
  remote?: string;
  dryRun: boolean;
}

export interface PrepareOptions extends Writing {
  changelogFile: string;
}

export interface PublishOptions extends Writing {
  floatingTags: boolean;
}

/** Where Release Please itself looks, for a file that is not at its usual place here. */
const ELSEWHERE: Record<string, string[]> = {
  ".github/release-please-config.json": ["release-please-config.json"],
  ".github/release-please-manifest.json": [".release-please-manifest.json", ".github/.release-please-manifest.json"],
};

const found = (path: string) => [path, ...(ELSEWHERE[path] ?? [])].find((each) => existsSync(each));

export const hasFile = (path: string): boolean => found(path) !== undefined;

export async function openFile(path: string): Promise<{ file: TextFile; data: DataFile }> {
  const file = readTextFile(found(path) ?? path);
  if (!file) throw new UsageError("There is no such file. Run this at the root of a checkout.", { file: path });
  return { file, data: await parseDataFile(file) };
}

export function baseBranch(repository: Repository): string {
  const base = readEvent().refName ?? repository.branch;
  if (!base) throw new UsageError("No branch is checked out.");
  return base;
}

/** A script stays executable, and a link stays a link to the file that changes. */
export function editsFor(repository: Repository, files: readonly TextFile[]): Edit[] {
  return files.map((file) => {
    const stats = statSync(file.name, { throwIfNoEntry: false });
    const path = relative(repository.folder, stats ? realpathSync(file.name) : resolve(file.name));
    if (path.startsWith("../")) throw new UsageError("This leads outside the repository.", { file: file.name });
    const isExecutable = Boolean(stats && stats.mode & 0o100);
    return { path, mode: isExecutable ? MODE.executable : MODE.file, content: encodeText(file) };
  });
}
