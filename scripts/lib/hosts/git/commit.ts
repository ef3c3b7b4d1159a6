import type { Git } from "./git.ts";
import { EMPTY_TREE, MODE, type TreeEntry } from "./tree.ts";

/** Puts an object that exists at a path, writes content there, or removes what is there. The root's path is empty. */
export type Edit = TreeEntry | { path: string; mode?: string; content: Uint8Array } | { path: string; remove: true };

interface Draft {
  message: string;
  /** The edits start from the first one's tree. */
  parents: string[];
  edits: Iterable<Edit>;
}

interface Commit {
  id: string;
  tree: string;
  /** Its tree is not the first parent's. */
  changed: boolean;
}

const quote = (path: string) => `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;

function* script({ message, parents, edits }: Draft, identity: string): Generator<string | Uint8Array> {
  yield `commit refs/slipway/draft\nmark :1\ncommitter ${identity}\ndata ${Buffer.byteLength(message) + 1}\n${message}\n`;
  yield parents.map((parent, at) => `${at ? "merge" : "from"} ${parent}\n`).join("");
  for (const edit of edits) {
    if ("remove" in edit) yield edit.path ? `D ${quote(edit.path)}\n` : "deleteall\n";
    else if ("id" in edit) yield `M ${edit.mode} ${edit.id} ${quote(edit.path)}\n`;
    else yield* [`M ${edit.mode ?? MODE.file} inline ${quote(edit.path)}\ndata ${edit.content.length}\n`, edit.content];
  }
  yield `\nget-mark :1\nls :1 ""\n${parents[0] ? `ls ${parents[0]} ""\n` : ""}done\n`;
}

/** Builds a commit with no index and no work tree, in time that depends on the edits and not on the tree's size. */
export async function writeCommit(git: Git, draft: Draft): Promise<Commit> {
  const identity = await git.text(["var", "GIT_COMMITTER_IDENT"]);
  // A case-insensitive file system would otherwise make fast-import fold README and readme into one.
  const args = ["-c", "core.ignoreCase=false", "fast-import", "--quiet", "--force", "--done"];
  const [id = "", ...trees] = await git.list(args, { input: script(draft, identity), network: true });
  const [tree = EMPTY_TREE, before = EMPTY_TREE] = trees.map((line) => /tree (\w+)/.exec(line)?.[1]);
  return { id, tree, changed: tree !== before };
}
