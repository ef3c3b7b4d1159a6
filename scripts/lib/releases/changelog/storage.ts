import { existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import {
  decodeText,
  encodeText,
  locate,
  newTextFile,
  readTextFile,
  type TextFile,
} from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import type { Edit } from "../../hosts/git/commit.ts";
import type { Git } from "../../hosts/git/git.ts";
import { listTree, MODE } from "../../hosts/git/tree.ts";
import { DEFAULT_FILE } from "./inputs.ts";

/** The default name is found in any case, so that a ChangeLog.md does not get a twin. */
function spelling(path: string, names: () => string[]): string {
  const found = path === DEFAULT_FILE ? names().filter((name) => name.toLowerCase() === path.toLowerCase()) : [];
  return found.includes(path) ? path : (found[0] ?? path);
}

/** Empty when there is no such file. */
export function openChangelog(path: string): TextFile {
  const name = spelling(path, () => readdirSync("."));
  const file = readTextFile(name) ?? newTextFile(name);
  const other =
    name === DEFAULT_FILE &&
    !existsSync(name) &&
    readdirSync(".").find((each) => /^(change(s|log)|history|news)\.(md|rst)$/i.test(each));
  if (other)
    log.warning(`There is no ${name}, but there is ${other}. If that is the changelog, pass --changelog-file.`);
  const marker =
    file.text.includes("<<<<<<< ") &&
    /^<{7} .*[\s\S]*?^={7}\s[\s\S]*?^>{7} /m.exec(
      file.text.replace(/^(`{3,})[\s\S]*?^\1/gm, (fence) => fence.replace(/./g, " ")),
    );
  if (marker)
    throw new UsageError("A merge conflict is still marked here. Resolve it first.", locate(file, marker.index));
  return file;
}

export function openExistingChangelog(path: string): TextFile {
  const file = openChangelog(path);
  if (existsSync(file.name)) return file;
  throw new UsageError("There is no such file. Start it with `changelog add`, or name another with --changelog-file.", {
    file: path,
  });
}

export interface StoredChangelog extends TextFile {
  mode: string;
}

/** The changelog in a commit, empty when it has none. `path` starts at the repository's root. */
export async function changelogAt(git: Git, commit: string, path: string): Promise<StoredChangelog> {
  const wanted = posix.normalize(path);
  const entries = await listTree(git, commit, [], wanted === DEFAULT_FILE ? [] : [wanted]);
  const name = spelling(wanted, () => entries.map((entry) => entry.path));
  const entry = entries.find((candidate) => candidate.path === name);
  if (!entry) return { ...newTextFile(name), mode: MODE.file };
  if (entry.mode !== MODE.file && entry.mode !== MODE.executable) {
    throw new UsageError("This is a link or a folder. Name the changelog itself with --changelog-file.", {
      file: name,
    });
  }
  return { ...decodeText(name, await git.bytes(["cat-file", "blob", entry.id], { network: true })), mode: entry.mode };
}

export function changelogEdit(stored: StoredChangelog, text: string): Edit {
  return { path: stored.name, mode: stored.mode, content: encodeText({ ...stored, text }) };
}
