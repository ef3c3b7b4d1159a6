import { PREVIEWS } from "../pages/site.ts";
import type { Page } from "./html.ts";

export interface Site {
  /** Where the folder is served, with a closing slash. */
  url: URL;
  isPreview: boolean;
  files: Set<string>;
  pages: Map<string, Page>;
}

type Verdict = { broken: string } | { external: string } | { rootAbsolute: true } | undefined;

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
  // Browsers know "top"; a script reads "#/route" and "#!route".
  return /^(top)?$|^[/!]/i.test(anchor) || anchors.has(anchor) || anchors.has(decode(anchor));
}

/** Judges one address, found in the page at `from`. */
export function judge(site: Site, from: string, typed: string): Verdict {
  const own = new URL(from.split("/").map(encodeURIComponent).join("/"), site.url);
  const target = URL.parse(typed, URL.parse(site.pages.get(from)?.base ?? "", own.href)?.href ?? own.href);
  if (!target) return { broken: "is not a valid address" };
  if (!/^https?:$/.test(target.protocol)) return undefined;
  const isAbsolute = /^([a-z][a-z\d+.-]*:)?\/\//i.test(typed);
  const isInside = `${target.pathname}/`.startsWith(site.url.pathname);
  if (target.host !== site.url.host || (isAbsolute && !isInside)) return { external: target.href.replace(/#.*/, "") };
  if (!isInside) {
    const where = `${site.isPreview ? "the preview" : "the site"}, which is served under ${site.url.pathname}`;
    return { broken: typed.startsWith("/") ? `starts at the host's root, outside ${where}` : `leads out of ${where}` };
  }

  const path = decode(target.pathname.slice(site.url.pathname.length)).replace(/\/+/g, "/").normalize();
  if (!site.isPreview && path.startsWith(`${PREVIEWS}/`)) return undefined;
  const file = fileFor(site, path);
  if (!file) return { broken: "leads to no file" };
  const page = site.pages.get(file);
  if (page && !hasAnchor(page, target.hash)) return { broken: `names an anchor that ${file} does not have` };
  return !site.isPreview && !isAbsolute && typed.startsWith("/") ? { rootAbsolute: true } : undefined;
}
