import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { isReadOnlyFork, readEvent } from "../../core/script/event.ts";
import type { Edit } from "../../hosts/git/commit.ts";
import { lateRun, wouldGoBack } from "../../hosts/git/overtaken.ts";
import { listTree, MODE } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { FORK, STALE, skipped, watchPull } from "../shared/freshness.ts";
import { mirrorEdits, readSource, type SourceFile, storeTree } from "../shared/source.ts";
import { removePreviews } from "./remove.ts";
import { changeSite, folderOf, PREVIEWS, type SiteOptions } from "./site.ts";

interface Options extends SiteOptions {
  source: string;
  exclude: string[];
  pr?: number;
  sha?: string;
  sizeWarningMb: number;
  allowRollback: boolean;
}

const NO_JEKYLL: Edit = { path: ".nojekyll", content: new Uint8Array() };

function withoutPreviews(files: SourceFile[]): SourceFile[] {
  const own = files.filter(({ path }) => path.split("/")[0] !== PREVIEWS);
  if (!own.length)
    throw new UsageError(`The source has nothing but ${PREVIEWS}/, and publishing it would wipe the main site.`);
  if (own.length < files.length)
    log.warning(`The source's own ${PREVIEWS}/ is left out: that folder holds the pull requests' previews.`);
  return own;
}

async function rootEdits(bench: Workbench, tip: string | undefined, tree: string): Promise<Edit[]> {
  const [existing, wanted] = await Promise.all([tip ? listTree(bench, tip) : [], listTree(bench, tree)]);
  const replaced = existing.filter(({ path }) => ![PREVIEWS, "CNAME", NO_JEKYLL.path].includes(path));
  const hasNoJekyll = [...existing, ...wanted].some(({ path }) => path === NO_JEKYLL.path);
  return [...mirrorEdits(replaced, wanted), ...(hasNoJekyll ? [] : [NO_JEKYLL])];
}

export async function deploy(options: Options) {
  const { pr, branch, dryRun } = options;
  const path = folderOf(pr);
  const notDeployed = (why: string) => ({ outputs: { status: "skipped", commit: "", path }, report: skipped(why) });
  const event = readEvent();
  if (pr === undefined && event.name?.startsWith("pull_request") && event.payload.action !== "closed") {
    throw new UsageError("Without --pr, this pull request would replace the main site. Pass its number.");
  }
  const found = readSource(options.source, options.exclude);
  if (isReadOnlyFork()) return notDeployed(FORK);
  const files = path ? found : withoutPreviews(found);
  const [bench, ask] = await Promise.all([
    Workbench.open(options.remote),
    pr === undefined ? undefined : watchPull(pr, options.sha),
  ]);
  const storing = storeTree(bench, files);
  // Its failure is met below, once the fetch that runs beside it has ended.
  storing.catch(() => {});
  const bytes = files.reduce((sum, { size }) => sum + size, 0);

  let stale: string | undefined;
  const { commit, changed, size } = await changeSite(bench, options, async (tip, sources) => {
    // Asked after the tip is fetched: a newer deploy or a removal from here on makes the push fail and this run again.
    const standing = (await ask?.())?.stale;
    stale = standing
      ? STALE[standing]
      : !path && tip
        ? await wouldGoBack(await lateRun(options), sources["."])
        : undefined;
    if (stale) return undefined;
    const tree = await storing;
    if (!path)
      return {
        message: "Deploy the main site",
        edits: await rootEdits(bench, tip, tree),
        sizes: { ".": bytes },
        sources: { ".": process.env.GITHUB_SHA ?? "" },
      };
    const edits = [{ path: path.slice(0, -1), mode: MODE.folder, id: tree }, ...(tip ? [] : [NO_JEKYLL])];
    return { message: `Deploy ${path}`, edits, sizes: { [`pr-${pr}`]: bytes } };
  });
  // A removal that found nothing to remove pushed nothing, so it could not stop this push.
  if (pr !== undefined && changed && (await ask?.())?.stale === "closed") {
    await removePreviews(bench, options, async () => [pr]);
    stale = STALE.closed;
  }
  if (stale) return notDeployed(stale);

  if (size > options.sizeWarningMb * 1e6) {
    log.warning(
      `The site holds about ${Math.round(size / 1e6)} MB, and GitHub Pages serves 1 GB. Prune previews, or exclude more.`,
    );
  }
  const place = `${path || "the root"} of ${branch}`;
  return {
    outputs: { status: changed ? "deployed" : "unchanged", commit: dryRun ? "" : commit, path },
    report: changed
      ? `${dryRun ? "Would deploy" : "Deployed"} ${count(files.length, "file")} to ${place}.`
      : `Nothing differs from ${place}.`,
  };
}
