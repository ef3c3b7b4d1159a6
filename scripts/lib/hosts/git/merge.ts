import { Failure } from "../../core/messages/errors.ts";
import { type Git, GitError } from "./git.ts";

interface TreeMerge {
  /** Conflicted files stand in it with their markers. */
  tree: string;
  conflicts: string[];
}

export async function mergeTrees(git: Git, ours: string, theirs: string): Promise<TreeMerge> {
  const args = ["merge-tree", "--write-tree", "-z", "--name-only", "--no-messages", ours, theirs];
  const { ok, text, stderr } = await git.attempt(args, { network: true });
  const [tree = "", ...conflicts] = text.split("\0").filter(Boolean);
  // Git can also call a merge conflicted without naming a file, as when a folder was renamed two ways.
  if (/^\w{40,}$/.test(tree))
    return { tree, conflicts: ok || conflicts.length ? [...new Set(conflicts)] : ["a renamed folder"] };
  if (/usage: git merge-tree|unknown rev --write-tree/.test(stderr))
    throw new Failure("Merging needs git 2.38 or later.");
  throw new GitError(args, stderr);
}

export async function isAncestor(git: Git, ancestor: string, commit: string): Promise<boolean> {
  return (await git.attempt(["merge-base", "--is-ancestor", ancestor, commit])).ok;
}
