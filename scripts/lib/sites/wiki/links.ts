import { posix } from "node:path";
import type { Nodes } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { applySplices, type Splice } from "../../core/files/splice.ts";
import { decodeText, encodeText } from "../../core/files/text-file.ts";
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

/** Where the address stands in a link's or a definition's source. */
function addressSpan(node: Nodes, text: string): Omit<Splice, "text"> | undefined {
  if (node.type !== "link" && node.type !== "definition") return undefined;
  const [start = 0, end] = [node.position?.start.offset, node.position?.end.offset];
  const from = (node.type === "link" && node.children.at(-1)?.position?.end.offset) || start;
  const found = /(\][(:]\s*)(<[^>]*>|(?:\\.|\([^\s()]*\)|[^\s()])+)/.exec(text.slice(from, end));
  if (!found) return undefined;
  return { start: from + found.index + (found[1]?.length ?? 0), end: from + found.index + found[0].length };
}

function rewrite(path: string, text: string, paths: ReadonlySet<string>): string {
  const splices: Splice[] = [];
  function visit(node: Nodes): void {
    if ("children" in node) node.children.forEach(visit);
    const span = addressSpan(node, text);
    const [, target = "", anchor = ""] = /^([^#?]*)(?:\?[^#]*)?(.*)$/s.exec("url" in node ? node.url : "") ?? [];
    if (!span || !isPage(target) || /^([a-z][\w+.-]*:|\/)/i.test(target)) return;
    const spellings = [
      target,
      target.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString()),
    ];
    const file = spellings.map((name) => posix.join(posix.dirname(path), name)).find((name) => paths.has(name));
    if (!file)
      log.warning(`${target} is no page of the wiki, so the link stays.`, {
        file: path,
        line: node.position?.start.line,
      });
    const address = file && encodeURIComponent(pageName(file)).replaceAll("(", "%28").replaceAll(")", "%29");
    if (address) splices.push({ ...span, text: address + anchor.replaceAll(" ", "%20") });
  }
  visit(fromMarkdown(text));
  return applySplices(text, splices);
}

/** The same files, with relative links between Markdown files turned into links between wiki pages. */
export function withWikiLinks(files: readonly SourceFile[]): SourceFile[] {
  const paths = new Set(files.map(({ path }) => path));
  return files.map((file) => {
    if (!isPage(file.path)) return file;
    const page = decodeText(file.path, file.read());
    const bytes = encodeText({ ...page, text: rewrite(file.path, page.text, paths) });
    return { ...file, read: () => bytes };
  });
}
