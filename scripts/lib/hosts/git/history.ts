import { readFileSync } from "node:fs";
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { firstLine, type Repository } from "./repository.ts";

/** The history that a comparison needs is not here and could not be fetched. */
export class MissingHistory extends Failure {}

export const FETCH = ["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "--no-auto-gc"];
const DEEPEN_STEPS = ["--deepen=16", "--deepen=128", "--deepen=1024", "--deepen=8192", "--unshallow"];

function cutOffCommits(repository: Repository): Set<string> {
  try {
    return new Set(readFileSync(repository.shallowFile, "utf8").match(/\w+/g));
  } catch {
    return new Set();
  }
}

export const isShallow = (repository: Repository): boolean => cutOffCommits(repository).size > 0;

/** Gives the commit, which it fetches when this clone lacks it. */
async function obtainCommit(repository: Repository, revision: string): Promise<string> {
  if (/^0{7,}$/.test(revision)) throw new MissingHistory("the base is all zeros, as on a branch's first push");
  const here = await repository.commit(revision);
  if (here) return here;

  const remote = await repository.remote();
  if (!remote) throw new MissingHistory(`${revision} is not in this repository, which has no remote to ask`);
  const [, start = "", steps = ""] = /^([^~^]*)(.*)$/s.exec(revision) ?? [];
  if (steps) return obtainAncestor(repository, start, steps);

  const name = revision.replace(new RegExp(`^(refs/remotes/)?${RegExp.escape(remote)}/`), "");
  const tracked = await repository.commit(`refs/remotes/${remote}/${name.replace(/^refs\/heads\//, "")}`);
  if (tracked) return tracked;
  // A colon or a star would turn the name into a refspec that writes local refs.
  if (/[:*]/.test(name)) throw new MissingHistory(`${revision} is not a branch, tag or commit`);

  log.info(`Fetching ${name} from ${remote}`);
  // In a whole clone these flags would cut history off and leave it partial.
  const sparingly = isShallow(repository) ? ["--depth=1", "--filter=blob:none"] : [];
  const { ok, stderr } = await repository.attempt([...FETCH, ...sparingly, "--", remote, name], { network: true });
  const fetched = ok && (await repository.commit("FETCH_HEAD"));
  if (!fetched) throw new MissingHistory(`${revision} could not be fetched from ${remote} (${firstLine(stderr)})`);
  return fetched;
}

/** For revisions such as `HEAD~3`, which no remote knows by name. */
async function obtainAncestor(repository: Repository, start: string, steps: string): Promise<string> {
  const tip = await obtainCommit(repository, start);
  const found = await deepenUntil(repository, async (cutOff) => {
    const commit = await repository.commit(tip + steps);
    const blocking = commit ? [] : (await repository.list(["rev-list", tip])).filter((id) => cutOff.has(id));
    return { commit, blocking };
  });
  if (!found) throw new MissingHistory(`${start}${steps} names no commit`);
  return found;
}

type Search = (cutOff: Set<string>) => Promise<{ commit?: string; blocking: string[] }>;

/** Fetches ever more history, without blobs, behind the cut-off commits that stand in the search's way. */
async function deepenUntil(repository: Repository, search: Search): Promise<string | undefined> {
  for (let round = 0; ; round++) {
    const { commit, blocking } = await search(cutOffCommits(repository));
    const step = DEEPEN_STEPS[round];
    if (!blocking.length || !step) return commit;
    const remote = await repository.remote();
    if (!remote) throw new MissingHistory("this clone is shallow and has no remote to fetch more from");
    log.info(`Fetching more history from ${remote} (${step})`);
    const args = [...FETCH, "--filter=blob:none", step, "--", remote, ...blocking];
    const { ok, stderr } = await repository.attempt(args, { network: true });
    if (!ok) throw new MissingHistory(`this clone is shallow and ${remote} gave no more (${firstLine(stderr)})`);
  }
}

async function findMergeBase(repository: Repository, base: string, head: string): Promise<string> {
  if (isShallow(repository) && (await repository.parents(head)).includes(base)) return base;
  const found = await deepenUntil(repository, async (cutOff) => {
    // A shallow clone can show a common ancestor while hiding a nearer one, so no commit that belongs to one side
    // alone may be cut off.
    const [commit, oneSided] = await Promise.all([
      repository.ask(["merge-base", base, head]),
      cutOff.size ? repository.list(["rev-list", `${base}...${head}`]) : [],
    ]);
    return { commit, blocking: oneSided.filter((id) => cutOff.has(id)) };
  });
  if (!found) throw new MissingHistory(`${base.slice(0, 7)} and ${head.slice(0, 7)} have no history in common`);
  return found;
}

interface Fork {
  base: string;
  head: string;
  mergeBase: string;
}

/** Resolves two revisions and where they parted, fetching what it takes. */
export async function findFork(repository: Repository, baseName: string, headName: string): Promise<Fork> {
  if (!isShallow(repository)) {
    // In a whole clone one process gives all three.
    const [head, base, mergeBase] = await repository.resolve(`${baseName}^{commit}...${headName}^{commit}`);
    if (head && base && mergeBase) return { base, head, mergeBase: mergeBase.slice("^".length) };
  }
  // One after the other, because two fetches cannot share a repository.
  const head = await obtainCommit(repository, headName);
  const base = await obtainCommit(repository, baseName);
  return { base, head, mergeBase: await findMergeBase(repository, base, head) };
}
