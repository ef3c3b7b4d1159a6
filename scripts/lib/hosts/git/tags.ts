import { Failure } from "../../core/messages/errors.ts";
import { log, onRunner } from "../../core/messages/log.ts";
import type { Git } from "./git.ts";
import { FETCH, isShallow, MissingHistory } from "./history.ts";
import { firstLine, type Repository } from "./repository.ts";

export interface RefTarget {
  /** What the ref itself holds: for an annotated tag, the tag object. */
  id: string;
  commit: string;
}

/** Reads the listing of ls-remote or show-ref, by the name after refs/heads/ or refs/tags/. */
export function parseRefs(listing: string): Map<string, RefTarget> {
  const refs = new Map<string, RefTarget>();
  // An annotated tag is listed twice, its commit last.
  for (const [, id = "", name = ""] of listing.matchAll(/^(\w+)\srefs\/\w+\/(.+?)(\^\{\})?$/gm)) {
    refs.set(name, { id: refs.get(name)?.id ?? id, commit: id });
  }
  return refs;
}

/** The commit of each tag, local or on the remote, which wins. No tag is fetched, so none of the caller's moves. */
export async function readTags(repository: Repository): Promise<Map<string, string>> {
  const [local = "", remote] = await Promise.all([
    repository.ask(["show-ref", "--tags", "--dereference"]),
    repository.remote(),
  ]);
  const listed = remote ? await repository.attempt(["ls-remote", "--tags", remote], { network: true }) : undefined;
  if (listed && !listed.ok) {
    const problem = `Cannot list the tags of ${remote}: ${firstLine(listed.stderr)}`;
    if (onRunner() || isShallow(repository)) throw new Failure(problem);
    log.warning(`${problem} Going by the local ones.`);
  }
  return new Map([...parseRefs(local), ...parseRefs(listed?.text ?? "")].map(([name, { commit }]) => [name, commit]));
}

async function lacking(git: Git, commits: readonly string[]): Promise<string[]> {
  const env = { GIT_ALLOW_PROTOCOL: "none" };
  const { ok, text } = await git.attempt(["cat-file", "--batch-check"], { input: `${commits.join("\n")}\n`, env });
  return ok ? (text.match(/^\w+(?= missing$)/gm) ?? []) : [...commits];
}

/** Fetches all the history behind HEAD and the commits, with the files' contents only where they will be read. */
export async function obtainHistory(
  repository: Repository,
  commits: readonly string[],
  contents: boolean,
): Promise<void> {
  const [shallow, missing] = [isShallow(repository), commits.length ? await lacking(repository, commits) : []];
  if (!shallow && !missing.length) return;
  const remote = await repository.remote();
  if (!remote) throw new MissingHistory("This clone is shallow, and has no remote to fetch its history from.");
  log.info(`Fetching history from ${remote}`);
  const extent = shallow ? ["--unshallow", ...(contents ? [] : ["--filter=blob:none"])] : [];
  const wanted = missing.length ? missing : ["HEAD"];
  const { ok, stderr } = await repository.attempt([...FETCH, ...extent, "--", remote, ...wanted], { network: true });
  if (!ok) throw new MissingHistory(`Cannot fetch the history from ${remote}: ${firstLine(stderr)}`);
}

/** Gives a shallow clone what `git describe` needs: the history behind HEAD, and the remote's tags. */
export async function obtainTags(repository: Repository): Promise<void> {
  if (!isShallow(repository)) return;
  await obtainHistory(repository, [], false);
  const remote = (await repository.remote()) ?? "origin";
  const tags = "+refs/tags/*:refs/tags/*";
  const { ok, stderr } = await repository.attempt([...FETCH, "--filter=blob:none", "--", remote, tags], {
    network: true,
  });
  if (!ok) throw new MissingHistory(`Cannot fetch the tags from ${remote}: ${firstLine(stderr)}`);
}
