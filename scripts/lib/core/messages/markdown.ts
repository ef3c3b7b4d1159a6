import { printable } from "./words.ts";

/** Text that renders as typed: no markup, no HTML, no mention. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s*[\r\n]\s*/g, " ")
    .replace(/[\\`*_[\]~]/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replace(/(?<!\w)@(?=\w)/g, "@&#8203;");
}

const CODE_SPAN = /(?<![`\\])(`+)(?!`).+?(?<!`)\1(?!`)/;
/** What GitHub would link by itself. */
const ADDRESS =
  /(?<![a-z\d`])(?:(?:https?|ftp):\/\/|www\.)[^\s<>`]*[^\s<>`.,:;!?"')\]*_~](?!`)|(?<![\w.+`-])[\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[a-z]+(?![\w`])/;
const MENTION = /(?<![\w`\\])@[\w-]+(?:\/[\w.-]*\w)?(?![\w`])/;

/** A title or a commit's subject for release notes: its code spans stay, and the rest renders as typed. */
export function asProse(text: string): string {
  // Most subjects have nothing to escape, and notes can hold thousands.
  if (/^[a-z][a-z\d ,.:;()#'"/+=-]*$/i.test(text) && !/:\/\/|www\./i.test(text)) return text;
  const parts = new RegExp(`${CODE_SPAN.source}|${ADDRESS.source}|${MENTION.source}|[\\s\\S]`, "gi");
  const oneLine = text.replace(/\s+/g, " ").trim();
  const escaped = oneLine.replace(parts, (part, _, at) => {
    if (part.length > 1) return part.startsWith("`") ? part : code(part);
    const insideWord = /\w[_@]\w/.test(oneLine.slice(Math.max(0, at - 1), at + 2));
    if (part === "@") return insideWord ? part : "@&#8203;";
    return insideWord || (part === "&" && oneLine[at + 1] === " ") ? part : escapeMarkdown(part);
  });
  // At the start of a list item these would open a heading, a quote or another list.
  return escaped.replace(/^(\d*)(#(?=[# ])|>|[-+.)](?= ))/, "$1\\$2");
}

export function code(text: string): string {
  const shown = printable(text);
  const longest = Math.max(0, ...(shown.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, pad] = ["`".repeat(longest + 1), longest ? " " : ""];
  return fence + pad + shown + pad + fence;
}

/** Cells are Markdown already; only the column separator is escaped here. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => "---"), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

/** Cuts at a line end so that the text, with `ending`, has at most `limit` characters and no open code fence. */
export function cutMarkdown(text: string, limit: number, ending: string): string {
  if (text.length <= limit) return text;
  const roomForFence = 32;
  const head = text.slice(0, Math.max(0, limit - ending.length - roomForFence));
  const lineEnd = head.lastIndexOf("\n");
  const kept = lineEnd > head.length / 2 ? head.slice(0, lineEnd) : head.replace(/[\ud800-\udbff]$/, "");
  let open = "";
  for (const [, indent = "", fence = ""] of kept.matchAll(/^( {0,8})(`{3,20}(?!.*`)|~{3,20})/gm)) {
    if (!open) open = indent + fence;
    else if (fence.startsWith(open.trim())) open = "";
  }
  return `${kept.trimEnd()}${open && `\n${open}`}\n\n${ending}`;
}
