// Reads the workflows and actions that a repository calls in other repositories. Nothing of them is run.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { log } from "../core/messages/log.ts";
import { temporaryFolder } from "../core/system/cleanup.ts";
import { mapLimited } from "../core/system/parallel.ts";
import { Git, GitError } from "../hosts/git/git.ts";
import type { Repository } from "../hosts/git/repository.ts";
import { listTree, readBlobs } from "../hosts/git/tree.ts";
import { Callees, workflowsIn } from "../images/discovery/replay/callees.ts";
import type { Home } from "../images/discovery/replay/samples.ts";
import type { Checkout } from "../images/inference/checkout.ts";
import { type Address, rootOf } from "../projects/workflows/addresses.ts";

/** By their paths from the root. */
type Files = Record<string, string>;

export interface Reach {
  /** Without it, only what an earlier run kept is read. */
  mayFetch: boolean;
  mayKeep: boolean;
}

const FOLLOWED = /(^|\/)(action\.ya?ml|Dockerfile|Makefile)$|^\.github\/workflows\/|\.(sh|bash|mk)$/;
const MOST_FILES = 1000;
const MOST_SOURCES = 30;
const AT_ONCE = 6;

/** On the same server and by the same way as `origin`, so that whatever signs in there serves here too. */
async function urlOf({ source }: Address, repository: Repository): Promise<string | undefined> {
  const origin = (await repository.ask(["remote", "get-url", "origin"])) ?? "";
  const [, server] = /^((?!file:)[^/]*:(?:\/\/[^/]+\/)?)[\w.-]+\/[\w.-]+\/?$/.exec(origin) ?? [];
  return server && `${server}${source}.git`;
}

async function download(url: string, ref: string): Promise<Files> {
  const folder = temporaryFolder();
  // Nobody is there to answer a question about a host's key.
  const git = new Git(folder, { GIT_DIR: folder, SSH_ASKPASS_REQUIRE: "force", SSH_ASKPASS: "false" });
  await git.text(["init", "--quiet", "--bare"]);
  await git.text(["remote", "add", "--", "origin", url]);
  await git.text(["fetch", "--quiet", "--depth=1", "--no-tags", "--filter=blob:none", "origin", ref], {
    network: true,
  });
  const entries = (await listTree(git, "FETCH_HEAD", ["-r"]))
    .filter(({ path, mode }) => FOLLOWED.test(path) && mode.startsWith("100"))
    .slice(0, MOST_FILES);
  const blobs = await readBlobs(
    git,
    entries.map(({ id }) => id),
  );
  return Object.fromEntries(entries.map(({ path, id }) => [path, `${blobs.get(id)}`]));
}

async function fetchFiles(address: Address, repository: Repository): Promise<Files | undefined> {
  const url = await urlOf(address, repository);
  if (!url) return undefined;
  log.info(`Reading ${address.source}@${address.ref}`);
  try {
    return await download(url, address.ref);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    log.info(
      `Cannot read ${address.source}@${address.ref}: ${/fatal: (.*)/.exec(error.message)?.[1] ?? error.message}`,
    );
    return undefined;
  }
}

function keptIn(file: string): Files {
  try {
    return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  } catch {
    // It was cut short, and the next fetch replaces it.
    return {};
  }
}

/** A copy stays in git's own folder, for the commands that work offline. */
async function filesOf(address: Address, repository: Repository, { mayFetch, mayKeep }: Reach): Promise<Files> {
  const folder = await repository.text(["rev-parse", "--git-path", "slipway/called"]);
  const copy = join(resolve(repository.folder, folder), `${Bun.SHA256.hash(rootOf(address), "hex")}.json`);
  const files = mayFetch ? await fetchFiles(address, repository) : undefined;
  if (files && mayKeep) {
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, JSON.stringify(files));
  }
  return files ?? keptIn(copy);
}

/** By where a followed script finds each file. What those call in turn is read too. */
export async function readCalled(
  { repository, checkout }: { repository: Repository; checkout: Checkout },
  home: Home,
  reach: Reach,
  isSlipways: (path: string) => boolean,
): Promise<Map<string, string>> {
  const called = new Map<string, string>();
  const callees = new Callees(checkout, { ...home, called });
  const workflows = workflowsIn(checkout).filter((path) => !isSlipways(path));
  const tried = new Set<string>();
  for (;;) {
    const missing = workflows.flatMap((path) => callees.missingFor(path)).filter((each) => !tried.has(rootOf(each)));
    const sources = [...new Map(missing.map((address) => [rootOf(address), address]))].slice(
      0,
      MOST_SOURCES - tried.size,
    );
    if (!sources.length) return called;
    await mapLimited(sources, AT_ONCE, async ([root, address]) => {
      tried.add(root);
      const files = await filesOf(address, repository, reach);
      for (const [path, text] of Object.entries(files)) called.set(posix.join(root, path), text);
    });
  }
}
