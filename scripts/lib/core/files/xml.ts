import { Parser } from "htmlparser2";

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  /** Its own text, trimmed. */
  text: string;
  /** Where its opening tag starts. */
  tagStart: number;
  /** Of all between its tags. */
  start: number;
  end: number;
}

/** Every element, in the document's order, so the root is the first. Faulty XML is read as far as it makes sense. */
export function elementsIn(xml: string): XmlElement[] {
  const all: XmlElement[] = [];
  const open: XmlElement[] = [];
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        const start = parser.endIndex + 1;
        const element = { name, attributes, children: [], text: "", tagStart: parser.startIndex, start, end: start };
        open.at(-1)?.children.push(element);
        open.push(element);
        all.push(element);
      },
      ontext(text) {
        const element = open.at(-1);
        if (element) element.text += text;
      },
      onclosetag() {
        const element = open.pop();
        if (!element) return;
        element.text = element.text.trim();
        element.end = Math.max(element.start, parser.startIndex);
      },
    },
    { xmlMode: true },
  );
  parser.end(xml);
  return all;
}

export const rootIn = (xml: string): XmlElement | undefined => elementsIn(xml)[0];

/** The elements at a path of names, such as `modules/module`. */
export function childrenAt(element: XmlElement | undefined, path: string): XmlElement[] {
  let found = element ? [element] : [];
  for (const name of path.split("/"))
    found = found.flatMap(({ children }) => children.filter((child) => child.name === name));
  return found;
}

export const xmlTextAt = (element: XmlElement | undefined, path: string): string | undefined =>
  childrenAt(element, path)[0]?.text;
