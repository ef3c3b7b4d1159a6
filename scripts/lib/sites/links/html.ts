import { Parser } from "htmlparser2";

export interface Reference {
  url: string;
  line: number;
  /** What it is, for a message. */
  kind: string;
}

export interface Page {
  anchors: Set<string>;
  references: Reference[];
  base?: string;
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
};

function urlsIn(tag: string, name: string, attributes: Record<string, string>): string[] {
  const value = attributes[name] ?? "";
  // A candidate's address may hold commas, but never ends in one.
  if (name === "srcset") return [...value.matchAll(/[\s,]*(\S*[^\s,])(?:,|\s[^,]*|$)/g)].map(([, url = ""]) => url);
  if (tag === "meta")
    return (/^refresh$/i.test(attributes["http-equiv"] ?? "") && /url=\s*['"]?([^'"]+)/i.exec(value)?.slice(1)) || [];
  return /preconnect|dns-prefetch|canonical/.test(attributes.rel ?? "") && tag === "link" ? [] : [value];
}

export function readPage(html: string): Page {
  const page: Page = { anchors: new Set(), references: [] };
  let [line, counted] = [1, 0];
  let lines = new Map<string, number>();
  const parser = new Parser({
    onattribute(name) {
      for (; counted < parser.startIndex; counted++) if (html[counted] === "\n") line++;
      lines.set(name, line);
    },
    onopentag(tag, attributes) {
      for (const anchor of [attributes.id, tag === "a" ? attributes.name : undefined])
        if (anchor) page.anchors.add(anchor);
      if (tag === "base") page.base ??= attributes.href;
      for (const [name, at] of lines) {
        const kind = KINDS[`${tag} ${name}`];
        if (kind)
          for (const url of urlsIn(tag, name, attributes)) page.references.push({ url: url.trim(), line: at, kind });
      }
      lines = new Map();
    },
  });
  parser.end(html);
  return page;
}
