import { realpathSync } from "node:fs";
import { UsageError } from "../core/messages/errors.ts";
import { Git } from "../hosts/git/git.ts";
import { HOME } from "./templates.ts";

export interface Pin {
  source: string;
  ref: string;
  /** The commit's tag, for a comment. */
  tag?: string;
}

/** Slipway's own clone. An installed copy has none, though it may lie inside someone else's repository. */
async function ownClone(): Promise<Git | undefined> {
  const root = realpathSync(HOME);
  const git = new Git(root);
  return (await git.ask(["rev-parse", "--show-toplevel"])) === root ? git : undefined;
}

export async function ownSource(): Promise<string | undefined> {
  const url = await (await ownClone())?.ask(["remote", "get-url", "origin"]);
  return url?.includes(":") ? /([\w.-]+\/[\w.-]+?)(\.git)?\/?$/.exec(url)?.[1] : undefined;
}

export async function resolvePin(given: { source?: string; ref?: string }): Promise<Pin> {
  const git = await ownClone();
  const [source, ref] = [given.source ?? (await ownSource()), given.ref ?? (await git?.ask(["rev-parse", "HEAD"]))];
  if (!source || !ref)
    throw new UsageError("This copy of Slipway cannot tell where it is from. Pass --source owner/repo and --ref.");
  if (!/^[\w.-]+\/[\w.-]+$/.test(source))
    throw new UsageError(`--source must be owner/repo, got ${JSON.stringify(source)}.`);
  if (!/^[\w./+-]+$/.test(ref))
    throw new UsageError(`--ref must be a commit, a tag or a branch, got ${JSON.stringify(ref)}.`);
  const tags = /^[\da-f]{40}$/.test(ref) ? await git?.ask(["tag", "--points-at", ref]) : undefined;
  // The longest is the exact version rather than a float.
  return { source, ref, tag: tags?.split("\n").sort((a, b) => b.length - a.length)[0] || undefined };
}

/** Of the comment after a pin, with the space before it: what only names the old version goes, and a person's words stay. */
export const withoutVersion = (comment: string): string =>
  comment
    .replace(/^([ \t]+#)[ \t]*(?:[\w/-]*v?\d+\.[\w.+-]+|v\d+)(?![\w.+-])/, "$1")
    .replace(/^[ \t]+#[ \t]*(?=#|$)/, " ")
    .trimEnd();
