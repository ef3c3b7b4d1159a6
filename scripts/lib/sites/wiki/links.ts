import { posix } from "node:path";
import type { Nodes } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { requireTameMarkdown } from "../../core/files/markdown-limits.ts";
import { applySplices, type Splice } from "../../core/files/splice.ts";
import { decodeText, encodeText } from "../../core/files/text-file.ts";
import type { Location } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import type { SourceFile } from "../shared/source.ts";

const isPage = (path: string) => /\.(md|markdown)$/i.test(path);

/** A wiki knows a page by its file's name alone, whatever folder it is in. */
const pageName = (path: string) =>
  posix
    .basename(path)
    .replace(/\.\w+$/, "")
    .replaceAll(" ", "-");

/** The sets of files of which a wiki would show only one. */
export function nameClashes(files: readonly SourceFile[]): string[][] {
  const pages = files
    .map(({ path }) => path)
    .filter((path) => isPage(path) && !/^_(sidebar|footer)$/i.test(pageName(path)));
  return [...Map.groupBy(pages.sort(), (path) => pageName(path).toLowerCase()).values()].filter(
    (same) => same.length > 1,
  );
}

/** Where the address stands in the source of a link, an image or a definition. */
function addressSpan(node: Nodes, text: string): Omit<Splice, "text"> | undefined {
  if (node.type !== "link" && node.type !== "image" && node.type !== "definition") return undefined;
  const [start = 0, end] = [node.position?.start.offset, node.position?.end.offset];
  const from = (node.type === "link" && node.children.at(-1)?.position?.end.offset) || start;
  const found = /(\][(:]\s*)(<[^>]*>|(?:\\.|\([^\s()]*\)|[^\s()])+)/.exec(text.slice(from, end));
  if (!found) return undefined;
  return { start: from + found.index + (found[1]?.length ?? 0), end: from + found.index + found[0].length };
}

const encoded = (name: string) => encodeURIComponent(name).replaceAll("(", "%28").replaceAll(")", "%29");

/** A wiki serves every page from its root, so a page is named alone, and any other file from the root. */
function wikiAddress(typed: string, from: Location, paths: ReadonlySet<string>): string | undefined {
  const [, target = "", query = "", anchor = ""] = /^([^#?]*)(\?[^#]*)?(.*)$/s.exec(typed) ?? [];
  if (!target || /^([a-z][\w+.-]*:|\/)/i.test(target)) return undefined;
  const spellings = [
    target,
    target.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString()),
  ];
  const file = spellings.map((name) => posix.join(posix.dirname(from.file), name)).find((name) => paths.has(name));
  if (!file && isPage(target)) log.warning(`${target} is no page of the wiki, so the link stays.`, from);
  if (!file || (!isPage(file) && !from.file.includes("/"))) return undefined;
  return (
    (isPage(file) ? encoded(pageName(file)) : file.split("/").map(encoded).join("/") + query) +
    anchor.replaceAll(" ", "%20")
  );
}

function rewrite(path: string, text: string, paths: ReadonlySet<string>): string {
  const splices: Splice[] = [];
  function visit(node: Nodes): void {
    if ("children" in node) node.children.forEach(visit);
    const { offset = 0, line } = node.position?.start ?? {};
    function replace(span: Omit<Splice, "text"> | undefined, typed: string): void {
      const address = span && wikiAddress(typed, { file: path, line }, paths);
      if (span && address) splices.push({ ...span, text: address });
    }
    if ("url" in node) replace(addressSpan(node, text), node.url);
    const html = node.type === "html" ? text.slice(offset, node.position?.end.offset) : "";
    for (const { 0: typed, index } of html.matchAll(
      /(?<=<(?:img|a|source)\s[^>]*\b(?:src|href|srcset)=["'])[^"'>=]+(?=["'])/gi,
    ))
      replace({ start: offset + index, end: offset + index + typed.length }, typed);
  }
  requireTameMarkdown(text, "This page", path);
  visit(fromMarkdown(text));
  return applySplices(text, splices);
}

/** The same files, with their relative links and images as a wiki needs them. */
export function withWikiLinks(files: readonly SourceFile[]): SourceFile[] {
  const paths = new Set(files.map(({ path }) => path));
  return files.map((file) => {
    if (!isPage(file.path)) return file;
    const page = decodeText(file.path, file.read());
    const bytes = encodeText({ ...page, text: rewrite(file.path, page.text, paths) });
    return { ...file, read: () => bytes };
  });
}
