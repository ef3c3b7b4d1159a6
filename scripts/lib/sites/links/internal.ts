import { PREVIEWS } from "../pages/place.ts";
import type { Reference } from "./css.ts";
import type { Page } from "./html.ts";
import type { Site } from "./site.ts";

export interface Verdict {
  /** What is wrong. */
  broken?: string;
  /** Names for where it leads, which are the same in a preview and on the main site. */
  targets?: string[];
  /** The site's file that it leads to. */
  file?: string;
  external?: string;
  rootAbsolute?: boolean;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The file that GitHub Pages would serve for the path. */
function fileFor({ files }: Site, path: string): string | undefined {
  const names =
    path === "" || path.endsWith("/") ? [`${path}index.html`] : [path, `${path}.html`, `${path}/index.html`];
  return names.find((name) => files.has(name));
}

function hasAnchor({ anchors }: Page, hash: string): boolean {
  const anchor = hash.slice(1).replace(/:~:.*/, "");
  // A script in a listing of source reads "#3-5".
  const lines = /^(L?\d+)-(L?\d+)$/.exec(anchor)?.slice(1);
  if (lines?.every((line) => anchors.has(line))) return true;
  // Browsers know "top"; a script reads "#/route" and "#!route".
  return /^(top)?$|^[/!]/i.test(anchor) || anchors.has(anchor) || anchors.has(decode(anchor));
}

/** Under an owner's own site, GitHub serves each of their projects' sites in a folder of that name. */
function mayBeProjectSite({ main, files }: Site, { pathname }: URL): boolean {
  const isOwners = [main?.hostname, process.env.GITHUB_REPOSITORY].some((name) =>
    name?.toLowerCase().endsWith(".github.io"),
  );
  const name = /^\/([\w.-]+)(\/|$)/.exec(pathname)?.[1];
  if (!isOwners || main?.pathname !== "/" || !name || /\.\w+$/.test(name) || name === PREVIEWS) return false;
  return !files.has(`${name}.html`) && !files.values().some((path) => path.startsWith(`${name}/`));
}

/** Judges one address, found in the file at `from`. */
export function judge(site: Site, from: string, { url: typed, kind }: Reference): Verdict {
  const own = new URL(from.split("/").map(encodeURIComponent).join("/"), site.url);
  const target = URL.parse(typed, URL.parse(site.pages.get(from)?.base ?? "", own.href)?.href ?? own.href);
  if (!target) return { broken: "is not a valid address", targets: [typed] };
  if (!/^https?:$/.test(target.protocol)) return {};
  const isAbsolute = /^([a-z][a-z\d+.-]*:)?\/\//i.test(typed);
  const isUnder = ({ pathname }: URL) => `${target.pathname}/`.startsWith(pathname);
  // A card's image has to be named in full, so a preview names the one that the main site will have.
  const base = kind === "card image" && isAbsolute && site.main && !isUnder(site.url) ? site.main : site.url;
  const external = { external: target.href.replace(/#.*/, "") };
  if (target.host !== base.host || (isAbsolute && !isUnder(base))) return external;

  const path = isUnder(base)
    ? decode(target.pathname.slice(base.pathname.length)).replace(/\/+/g, "/").normalize()
    : undefined;
  const file = path === undefined ? undefined : fileFor(site, path);
  if (!file && (isAbsolute || typed.startsWith("/")) && mayBeProjectSite(site, target)) return external;
  if (path === undefined) {
    const where = `${site.isPreview ? "the preview" : "the site"}, which is served under ${site.url.pathname}`;
    const broken = typed.startsWith("/") ? `starts at the host's root, outside ${where}` : `leads out of ${where}`;
    return { broken, targets: [typed] };
  }
  if (site.isRoot && path.startsWith(`${PREVIEWS}/`)) return {};
  const targets = [`/${path}${target.hash} in the site`, ...(typed.startsWith("/") ? [typed] : [])];
  if (!file) return { broken: "leads to no file", targets };
  const page = site.pages.get(file);
  if (page && kind !== "icon" && !hasAnchor(page, target.hash))
    return { broken: `names an anchor that ${file} does not have`, targets, file };
  return { file, rootAbsolute: !site.isPreview && !isAbsolute && typed.startsWith("/") };
}
