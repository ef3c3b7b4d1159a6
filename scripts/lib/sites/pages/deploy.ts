import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count, listSome, printable } from "../../core/messages/words.ts";
import { isReadOnlyFork, readEvent } from "../../core/script/event.ts";
import { lateRun, wouldGoBack } from "../../hosts/git/overtaken.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { FORK, STALE, skipped, watchPull } from "../shared/freshness.ts";
import { readSource, storeTree } from "../shared/source.ts";
import { folderOf } from "./place.ts";
import { removePreviews } from "./remove.ts";
import { type Replacing, replacement, withoutPreviews } from "./replacement.ts";
import { changeSite, type SiteOptions } from "./site.ts";

interface Options extends SiteOptions, Replacing {
  source: string;
  exclude: string[];
  sha?: string;
  sizeWarningMb: number;
  allowRollback: boolean;
}

function describe({ branch, dryRun }: Options, path: string, files: number, deleted: string[]): string {
  const deployed = `${dryRun ? "Would deploy" : "Deployed"} ${count(files, "file")} to ${path || "the root"} of ${branch}.`;
  if (!deleted.length) return deployed;
  const names = listSome(deleted.map(printable), dryRun ? Number.POSITIVE_INFINITY : 30);
  return `${deployed}\n${dryRun ? "Would delete" : "Deleted"} ${count(deleted.length, "file")}, which --keep can spare: ${names}`;
}

export async function deploy(options: Options) {
  const { pr, branch, dryRun } = options;
  const path = folderOf(options);
  const notDeployed = (why: string) => ({
    outputs: { status: "skipped", commit: "", path, deleted: 0 },
    report: skipped(why),
  });
  const event = readEvent();
  if (pr === undefined && event.name?.startsWith("pull_request") && event.payload.action !== "closed") {
    throw new UsageError("Without --pr, this pull request would replace the main site. Pass its number.");
  }
  const found = await readSource(options.source, options.exclude);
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
  const part = ask ? `pr-${pr}` : path ? `/${encodeURI(path)}` : ".";

  async function whyNot(tip: string | undefined, deployed: string | undefined): Promise<string | undefined> {
    if (!ask) return tip && wouldGoBack(await lateRun(options), deployed);
    const { stale } = await ask();
    return stale && STALE[stale];
  }
  let [stale, deleted] = [undefined as string | undefined, [] as string[]];
  const { commit, changed, size } = await changeSite(bench, options, async (tip, sources) => {
    // Asked after the tip is fetched: a newer deploy or a removal from here on makes the push fail and this run again.
    stale = await whyNot(tip, sources[part]);
    if (stale) return undefined;
    const found = await replacement(bench, tip, await storing, files, options);
    ({ deleted } = found);
    return {
      message: `Deploy ${path || "the main site"}`,
      edits: found.edits,
      sizes: { [part]: bytes },
      sources: ask ? {} : { [part]: process.env.GITHUB_SHA ?? "" },
    };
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
  return {
    outputs: {
      status: changed ? "deployed" : "unchanged",
      commit: dryRun ? "" : commit,
      path,
      deleted: deleted.length,
    },
    report: changed
      ? describe(options, path, files.length, deleted)
      : `Nothing differs from ${path || "the root"} of ${branch}.`,
  };
}
