import type { Git } from "./git.ts";

export interface TreeEntry {
  path: string;
  mode: string;
  id: string;
}

export const EMPTY_TREE = "4b825dc642cb6eb9a060e54bf8d69288fbee4904";

export const MODE = { file: "100644", executable: "100755", link: "120000", folder: "040000", submodule: "160000" };

/** `flags` are ls-tree's: `-r` for every file below. */
export async function listTree(
  git: Git,
  tree: string,
  flags: string[] = [],
  paths: string[] = [],
): Promise<TreeEntry[]> {
  const args = ["--literal-pathspecs", "ls-tree", "-z", "--full-tree", ...flags, tree, "--", ...paths];
  return (await git.list(args, { network: true })).map((record) => {
    const tab = record.indexOf("\t");
    const [mode = "", , id = ""] = record.slice(0, tab).split(" ");
    return { path: record.slice(tab + 1), mode, id };
  });
}

export async function entryAt(git: Git, tree: string, path: string): Promise<TreeEntry | undefined> {
  return (await listTree(git, tree, [], [path]))[0];
}

/** `undefined` when there is no such file. Fetches the blob where a partial clone lacks it. */
export async function readFileAt(git: Git, tree: string, path: string): Promise<Buffer | undefined> {
  const entry = await entryAt(git, tree, path);
  return entry && git.bytes(["cat-file", "blob", entry.id], { network: true });
}

interface TreeChange {
  path: string;
  before?: TreeEntry;
  after?: TreeEntry;
}

/** The files that differ, by their ids alone, so no blob is fetched. */
export async function diffTrees(git: Git, from: string, to: string, pathspecs: string[] = []): Promise<TreeChange[]> {
  const fields = await git.list(["diff-tree", "-r", "-z", "--raw", "--no-renames", from, to, "--", ...pathspecs]);
  return Array.from({ length: fields.length / 2 }, (_, at) => {
    const [oldMode, newMode, oldId, newId] = (fields[at * 2] ?? "").slice(1).split(" ");
    const path = fields[at * 2 + 1] ?? "";
    const entry = (mode = "", id = "") => (/^0+$/.test(mode) ? undefined : { path, mode, id });
    return { path, before: entry(oldMode, oldId), after: entry(newMode, newId) };
  });
}

/** By id. Those that a partial clone lacks come in one fetch, where reading them in turn would make one for each. */
export async function readBlobs(git: Git, ids: readonly string[]): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  if (!ids.length) return blobs;
  const asked = { input: `${[...new Set(ids)].join("\n")}\n`, network: true };
  await git.text(
    [
      "-c",
      "fetch.negotiationAlgorithm=noop",
      "fetch",
      "--quiet",
      "--no-tags",
      "--filter=blob:none",
      "--stdin",
      "origin",
    ],
    asked,
  );
  const all = await git.bytes(["cat-file", "--batch"], asked);
  for (let at = 0; at < all.length; ) {
    const start = all.indexOf("\n", at) + 1;
    const [id = "", , size] = all.toString("utf8", at, start - 1).split(" ");
    blobs.set(id, all.subarray(start, start + Number(size)));
    at = start + Number(size) + 1;
  }
  return blobs;
}
