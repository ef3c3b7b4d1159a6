import { basename } from "node:path";
import { FileSet } from "../core/paths/file-set.ts";
import { trackedFiles } from "../hosts/git/diff.ts";
import { Repository } from "../hosts/git/repository.ts";
import type { Home } from "../images/discovery/replay/samples.ts";
import { Checkout } from "../images/inference/checkout.ts";

import { type Reach, readCalled } from "./called.ts";

/** Its owner/name on GitHub, from where it was cloned. */
export async function slugOf(repository: Repository): Promise<string | undefined> {
  const remote = (await repository.ask(["remote", "get-url", "origin"])) ?? "";
  const isLocal = !remote.includes(":") || remote.startsWith("file:");
  return isLocal ? undefined : /([\w.-]+\/[\w.-]+?)(\.git)?\/?$/.exec(remote)?.[1];
}

/** The repository as a person has it: what git tracks or would, less what they have deleted. */
export async function survey() {
  const repository = await Repository.require();
  process.chdir(repository.folder);
  const [tracked, untracked, deleted, slug] = await Promise.all([
    trackedFiles(repository),
    repository.list(["ls-files", "-z", "--others", "--exclude-standard"]),
    repository.list(["ls-files", "-z", "--deleted"]),
    slugOf(repository),
  ]);
  const gone = new Set(deleted);
  const files = new FileSet({
    paths: [...tracked.paths, ...untracked].filter((path) => !gone.has(path)),
    links: tracked.links,
  });
  const [owner, name] = slug?.split("/") ?? [];
  return {
    repository,
    checkout: new Checkout(repository.folder, files, new Map()),
    owner,
    name: name ?? basename(repository.folder),
  };
}

export type Survey = Awaited<ReturnType<typeof survey>>;

/** `isSlipways` tells the workflows that are not to be followed. */
export async function homeOf(
  surveyed: Survey,
  defaultBranch: string,
  isSlipways: (path: string) => boolean,
  reach: Reach = { mayFetch: false, mayKeep: false },
): Promise<Home> {
  const { repository, name, owner } = surveyed;
  const home = { name, owner, defaultBranch, tags: await repository.list(["tag", "--list", "--sort=-creatordate"]) };
  return { ...home, called: await readCalled(surveyed, home, reach, isSlipways) };
}
