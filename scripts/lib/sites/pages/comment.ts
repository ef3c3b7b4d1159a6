import { code, escapeMarkdown } from "../../core/messages/markdown.ts";
import { count } from "../../core/messages/words.ts";
import { isReadOnlyFork, pullNumber } from "../../core/script/event.ts";
import { diffTrees, EMPTY_TREE, entryAt } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connect, type GitHub } from "../../hosts/github/client.ts";
import { setStickyComment } from "../../hosts/github/comments.ts";
import { pageUrl, siteUrl } from "./address.ts";
import { folderOf, type Place, PREVIEWS } from "./place.ts";
import type { SiteOptions } from "./site.ts";

const KEY = "pages-preview";
const REMOVED = "### Preview\n\nThe preview has been removed.";
const MOST_LISTED = 50;

export function commentRemoval(github: GitHub, number: number, dryRun = false) {
  return setStickyComment(github, { number, key: KEY, body: REMOVED, onlyUpdate: true, dryRun });
}

/** The pages in which the preview differs from the main site. */
async function pageChanges(
  bench: Workbench,
  main: string,
  preview: string,
  urls: { site: string; preview: string },
): Promise<string> {
  const pages = (await diffTrees(bench, main, preview, [`:(exclude)${PREVIEWS}`])).filter(({ path }) =>
    /\.html?$/i.test(path),
  );
  const byKind = Map.groupBy(pages, ({ before, after }) => (!before ? "added" : after ? "changed" : "removed"));
  const lists = (["added", "changed", "removed"] as const).flatMap((kind) => {
    const changes = byKind.get(kind) ?? [];
    const items = changes
      .slice(0, MOST_LISTED)
      .map(({ path }) => `- [${code(path)}](${pageUrl(kind === "removed" ? urls.site : urls.preview, path)})`);
    if (changes.length > items.length) items.push(`- and ${changes.length - items.length} more`);
    const title = `<details${changes.length <= 10 ? " open" : ""}><summary>${count(changes.length, "page")} ${kind}</summary>`;
    return changes.length ? `${title}\n\n${items.join("\n")}\n\n</details>` : [];
  });
  return lists.join("\n\n") || "No page differs from the main site.";
}

export async function comment(options: SiteOptions & Place & { url?: string; paths: string[] }) {
  const number = pullNumber(options.pr);
  const [github, bench] = [await connect("comment", options.remote), await Workbench.open(options.remote)];
  const tip = await bench.fetch(`refs/heads/${options.branch}`, "tip");
  const folder = tip && (await entryAt(bench, tip, folderOf({ pr: number }).slice(0, -1)));
  if (!tip || !folder) {
    const { url } = await commentRemoval(github, number, options.dryRun);
    return { outputs: { "comment-url": url }, report: `#${number} has no preview.` };
  }

  const site = options.url ?? (await siteUrl(github));
  const preview = pageUrl(site, folderOf({ pr: number }));
  const others = options.paths
    .map((path) => path.replace(/^\.?\/+/, ""))
    .filter((path) => pageUrl(preview, path) !== preview);
  const links = [
    `[Open the preview](${preview})`,
    ...others.map((path) => `[${escapeMarkdown(path)}](${pageUrl(preview, path)})`),
  ];
  const { destination } = options;
  const main = destination ? ((await entryAt(bench, tip, destination))?.id ?? EMPTY_TREE) : tip;
  const changes = await pageChanges(bench, main, folder.id, {
    site: pageUrl(site, folderOf({ destination })),
    preview,
  });
  const body = `${links.join(" · ")}\n\n${changes}`;
  const sticky = { number, key: KEY, body: `### Preview\n\n${body}`, dryRun: options.dryRun };
  const { url } = await setStickyComment(github, sticky, isReadOnlyFork());
  return { outputs: { "comment-url": url }, report: body, summary: () => body };
}
