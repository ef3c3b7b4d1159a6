import { Failure, messageOf, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { backOff } from "../../core/system/retry.ts";
import { diffTrees, listTree, MODE, type TreeEntry } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connect } from "../../hosts/github/client.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { buildIfBehind, latestPagesBuild, pagesSite } from "../../hosts/github/pages.ts";
import { enablePages, pageUrl } from "./address.ts";
import { folderOf, type Place, PREVIEWS } from "./place.ts";
import type { SiteOptions } from "./site.ts";

interface Options extends SiteOptions, Place {
  commit?: string;
  paths: string[];
  url?: string;
  timeoutSeconds: number;
}

async function fileFor(bench: Workbench, commit: string, path: string): Promise<TreeEntry> {
  const bare = path.replace(/\/+$/, "");
  const names = [bare, `${bare}.html`, `${bare && `${bare}/`}index.html`].filter(Boolean);
  const entries = (await listTree(bench, commit, [], names)).filter(({ mode }) => mode !== MODE.folder);
  const file = names.map((name) => entries.find((entry) => entry.path === name)).find(Boolean);
  if (!file) throw new Failure(`The deployment has no ${path || "index.html"}. Correct --paths, or the build.`);
  return file;
}

/** The listed pages may be the same as before, so one file that the deployment changed has to be served too. */
async function witness(bench: Workbench, commit: string, folder: string): Promise<TreeEntry[]> {
  const parent = /^parent (\w+)/m.exec(await bench.text(["cat-file", "commit", commit]))?.[1];
  if (!parent || !(await bench.fetch(parent, "tip"))) return [];
  const changes = await diffTrees(bench, parent, commit, [folder || `:(exclude)${PREVIEWS}`]);
  const served = changes.filter(({ path }) => !/(^|\/)[._]|^CNAME$|\.md$/.test(path));
  return served.flatMap(({ after }) => after ?? []).slice(0, 1);
}

/** Why the address does not serve the file yet, or `undefined` when it does. */
async function mismatch(site: string, { path, id }: TreeEntry): Promise<string | undefined> {
  const url = pageUrl(site, path);
  try {
    const response = await fetch(`${url}?slipway=${crypto.randomUUID()}`, { signal: AbortSignal.timeout(20_000) });
    const bytes = await response.bytes();
    if (!response.ok) return `${url} answers ${response.status}`;
    const served = new Bun.CryptoHasher("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
    return served === id ? undefined : `${url} serves other content`;
  } catch (error) {
    return `${url} cannot be reached (${messageOf(error)})`;
  }
}

export async function verify(options: Options) {
  const { branch } = options;
  const folder = folderOf(options);
  const bench = await Workbench.open(options.remote);
  const tip = await bench.fetch(`refs/heads/${branch}`, "tip");
  const commit = options.commit ? await bench.fetch(options.commit, "tip") : tip;
  if (!tip || !commit)
    throw new Failure(`${bench.address} has no ${options.commit ?? `branch ${branch}`}. Deploy first.`);
  const files = await Promise.all(
    options.paths.map((path) => fileFor(bench, commit, folder + path.replace(/^\.?\/+|^\.$/, ""))),
  );
  files.push(...(await witness(bench, commit, folder)).filter(({ path }) => !files.some((file) => file.path === path)));

  const github = options.url ? await connectIfPossible() : await connect("look up the site's address", options.remote);
  const site = github && (await buildIfBehind(github, branch, tip, options.dryRun));
  if (github && !site && !options.url) {
    if (await pagesSite(github))
      throw new UsageError(`GitHub Pages does not serve the branch ${branch}. ${enablePages(branch)}`);
    // It cannot be turned on before the branch exists, so every first run comes here.
    const report = `The site is on the branch ${branch}, and GitHub Pages is not turned on. ${enablePages(branch)}`;
    log.warning(report);
    return { outputs: { url: "" }, report, summary: () => report };
  }
  const root = options.url ?? (site?.url as string);
  const url = pageUrl(root, folder);
  if (options.dryRun)
    return { outputs: { url }, report: `Would wait for ${files.map(({ path }) => pageUrl(root, path)).join(", ")}` };
  const isPrivate = !options.url && !site?.isPublic;
  const deadline = Date.now() + options.timeoutSeconds * 1000;

  for (let attempt = 0; ; attempt++) {
    // The first look could still find an earlier failure of the same commit.
    const build = github && site && (attempt || isPrivate) ? await latestPagesBuild(github) : undefined;
    const isOurs =
      build &&
      (build.commit === tip || (isPrivate && build.commit === (await bench.fetch(`refs/heads/${branch}`, "tip"))));
    if (isOurs && isPrivate && build.status === "built") {
      log.notice("The site is private and its pages cannot be fetched, so its finished build has to do.");
      return { outputs: { url }, report: `${url} is built.` };
    }
    const problems = isPrivate
      ? ["the build is not finished"]
      : (await Promise.all(files.map((file) => mismatch(root, file)))).filter(Boolean);
    if (!problems.length) return { outputs: { url }, report: `${url} serves this deployment.` };
    // A build is also marked as failed when a newer push overtakes it.
    if (
      isOurs &&
      attempt > 1 &&
      build.status === "errored" &&
      tip === (await bench.fetch(`refs/heads/${branch}`, "tip"))
    ) {
      throw new Failure(`The Pages build failed: ${build.error ?? "GitHub gave no reason"}`);
    }
    if (Date.now() >= deadline) throw new Failure(`After ${options.timeoutSeconds} s, ${problems.join("; ")}.`);
    log.info(`Waiting: ${problems[0]}.`);
    await Promise.race([backOff(attempt), Bun.sleep(deadline - Date.now())]);
  }
}
