import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { selectPaths } from "../../core/paths/patterns.ts";
import type { Edit } from "../../hosts/git/commit.ts";
import { entryAt, listTree, MODE } from "../../hosts/git/tree.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import type { SourceFile } from "../shared/source.ts";
import { folderOf, type Place, PREVIEWS } from "./place.ts";

export interface Replacing extends Place {
  branch: string;
  keep: string[];
  allowNoIndex: boolean;
}

interface Replacement {
  edits: Edit[];
  /** Of the main site, from the branch's root. */
  deleted: string[];
}

const NO_JEKYLL = { path: ".nojekyll", content: new Uint8Array() };

export function withoutPreviews(files: SourceFile[]): SourceFile[] {
  const own = files.filter(({ path }) => path.split("/")[0] !== PREVIEWS);
  if (!own.length)
    throw new UsageError(`The source has nothing but ${PREVIEWS}/, and publishing it would wipe the main site.`);
  if (own.length < files.length)
    log.warning(`The source's own ${PREVIEWS}/ is left out: that folder holds the pull requests' previews.`);
  return own;
}

/** The files of the main site, or of one destination, from that folder. */
export async function mainSiteFiles(bench: Workbench, tip: string, folder: string) {
  const tops = folder
    ? [folder]
    : (await listTree(bench, tip)).map(({ path }) => path).filter((path) => path !== PREVIEWS);
  const entries = tops.length ? await listTree(bench, tip, ["-r"], tops) : [];
  return entries.map((entry) => ({ ...entry, path: entry.path.slice(folder.length) }));
}

/** Only a deploy to the root turns Jekyll off: elsewhere, the rest of the site may be Jekyll's. */
async function withJekyllOff(
  bench: Workbench,
  tip: string | undefined,
  files: SourceFile[],
  options: Replacing,
): Promise<Edit[]> {
  if (tip && (await entryAt(bench, tip, NO_JEKYLL.path))) return [];
  if (!tip || !folderOf(options)) return [NO_JEKYLL];
  const hidden = files.find(({ path }) => /(^|\/)_/.test(path));
  if (hidden) {
    log.warning(
      `${options.branch} has no .nojekyll, so Pages will not serve ${hidden.path}, or any name that starts with _. Commit an empty .nojekyll to that branch's root, or deploy the main site.`,
    );
  }
  return [];
}

/** What puts the stored tree in its place. */
export async function replacement(
  bench: Workbench,
  tip: string | undefined,
  tree: string,
  files: SourceFile[],
  options: Replacing,
): Promise<Replacement> {
  const folder = folderOf(options);
  const jekyll = await withJekyllOff(bench, tip, files, options);
  if (options.pr !== undefined)
    return { edits: [{ path: folder.slice(0, -1), mode: MODE.folder, id: tree }, ...jekyll], deleted: [] };

  const [existing, wanted] = await Promise.all([
    tip ? mainSiteFiles(bench, tip, folder) : [],
    listTree(bench, tree, ["-r"]),
  ]);
  const present = new Map(existing.map((entry) => [entry.path, entry]));
  const isKept = selectPaths([...options.keep, ...(folder ? [] : ["CNAME", NO_JEKYLL.path])], [...present.keys()]);
  const built = new Set(wanted.map(({ path }) => path));
  const deleted = [...present.keys()].filter((path) => !built.has(path) && !isKept(path));
  if (deleted.includes("index.html") && !options.allowNoIndex) {
    throw new Failure(
      `The source has no index.html, and deploying it would delete the live ${folder}index.html. Look at the build, or pass --allow-no-index.`,
    );
  }
  const changed = wanted.filter(
    ({ path, id, mode }) => present.get(path)?.id !== id || present.get(path)?.mode !== mode,
  );
  const edits = [...deleted.map((path) => ({ path, remove: true as const })), ...changed];
  return {
    edits: [...jekyll, ...edits.map((edit) => ({ ...edit, path: folder + edit.path }))],
    deleted: deleted.map((path) => folder + path),
  };
}
