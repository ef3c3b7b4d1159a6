import { folderOf, type Place, PREVIEWS } from "../pages/place.ts";
import { readStyles } from "./css.ts";
import { type Page, readPage } from "./html.ts";

export interface Site {
  /** Where the folder is served, with a closing slash. */
  url: URL;
  /** Where the main site is; absent when nobody has said. */
  main?: URL;
  isPreview: boolean;
  /** The folder is the branch's root. */
  isRoot: boolean;
  files: Set<string>;
  pages: Map<string, Page>;
  stylesheets: Map<string, Page>;
}

export const hasLinks = (path: string): boolean => /\.(html?|css)$/i.test(path);

export function siteOf(all: { path: string; read(): Buffer }[], { url, ...place }: Place & { url?: string }): Site {
  const [root, folder] = [(url ?? "https://site.invalid").replace(/\/*$/, "/"), folderOf(place)];
  const files = all
    .filter(({ path }) => folder || !path.startsWith(`${PREVIEWS}/`))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const read = (kind: RegExp, reader: (text: string) => Page) =>
    new Map(
      files
        .filter(({ path }) => kind.test(path))
        .map(({ path, read }) => [path.normalize(), reader(read().toString())]),
    );
  return {
    url: new URL(root + folder),
    main: url ? new URL(root + folderOf({ destination: place.destination })) : undefined,
    isPreview: place.pr !== undefined,
    isRoot: !folder,
    files: new Set(files.map(({ path }) => path.normalize())),
    pages: read(/\.html?$/i, readPage),
    stylesheets: read(/\.css$/i, (text) => ({ anchors: new Set(), references: readStyles(text) })),
  };
}
