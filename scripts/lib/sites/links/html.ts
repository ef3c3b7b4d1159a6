import { Parser } from "htmlparser2";
import { type Reference, readStyles } from "./css.ts";

export interface Page {
  anchors: Set<string>;
  references: Reference[];
  base?: string;
  /** The program that wrote it, where it says so. */
  generator?: string;
}

const KINDS: Record<string, string> = {
  "a href": "link",
  "area href": "link",
  "link href": "resource",
  "script src": "script",
  "img src": "image",
  "img srcset": "image",
  "source src": "media",
  "source srcset": "image",
  "video src": "media",
  "video poster": "image",
  "audio src": "media",
  "track src": "media",
  "iframe src": "frame",
  "embed src": "frame",
  "object data": "frame",
  "meta content": "redirect",
  "use href": "icon",
  "use xlink:href": "icon",
  "image href": "image",
  "image xlink:href": "image",
};

const isCard = ({ name, property = name }: Record<string, string>) =>
  /^(og|twitter):image(:url)?$/.test(property ?? "");

function urlsIn(tag: string, name: string, attributes: Record<string, string>): string[] {
  const value = attributes[name] ?? "";
  // A candidate's address may hold commas, but never ends in one.
  if (name === "srcset") return [...value.matchAll(/[\s,]*(\S*[^\s,])(?:,|\s[^,]*|$)/g)].map(([, url = ""]) => url);
  // A script may put a page's own icons there.
  if (tag === "use" && value.startsWith("#")) return [];
  if (tag === "meta" && isCard(attributes)) return [value];
  if (tag === "meta")
    return (/^refresh$/i.test(attributes["http-equiv"] ?? "") && /url=\s*['"]?([^'"]+)/i.exec(value)?.slice(1)) || [];
  return /preconnect|dns-prefetch|canonical/.test(attributes.rel ?? "") && tag === "link" ? [] : [value];
}

export function readPage(html: string): Page {
  const page: Page = { anchors: new Set(), references: [] };
  let [line, counted] = [1, 0];
  let lines = new Map<string, number>();
  let styles: { text: string; line: number } | undefined;
  function lineNow(): number {
    for (; counted < parser.startIndex; counted++) if (html[counted] === "\n") line++;
    return line;
  }
  const parser = new Parser({
    onattribute(name) {
      lines.set(name, lineNow());
    },
    ontext(text) {
      if (styles) styles.text += text;
    },
    onclosetag() {
      if (styles) page.references.push(...readStyles(styles.text, styles.line));
      styles = undefined;
    },
    onopentag(tag, attributes) {
      for (const anchor of [attributes.id, tag === "a" ? attributes.name : undefined])
        if (anchor) page.anchors.add(anchor);
      if (tag === "base") page.base ??= attributes.href;
      if (tag === "meta" && attributes.name === "generator") page.generator = attributes.content;
      if (attributes.class?.startsWith("phpdocumentor")) page.generator = "phpDocumentor";
      if (tag === "style") styles = { text: "", line: lineNow() };
      for (const [name, at] of lines) {
        if (name === "style") page.references.push(...readStyles(attributes.style ?? "", at));
        const kind =
          tag === "meta" && name === "content" && isCard(attributes) ? "card image" : KINDS[`${tag} ${name}`];
        if (kind)
          for (const url of urlsIn(tag, name, attributes)) page.references.push({ url: url.trim(), line: at, kind });
      }
      lines = new Map();
    },
  });
  parser.end(html);
  return page;
}
