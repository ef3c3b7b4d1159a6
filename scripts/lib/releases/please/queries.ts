// The places in a file that a JSONPath or an XPath names. Only those are written, so its comments and layout stay.
import { DOMParser } from "@xmldom/xmldom";
import { JSONPath } from "jsonpath-plus";
import { isRecord } from "../../core/files/data.ts";
import { parseJson } from "../../core/files/json-file.ts";
import { placesInJson } from "../../core/files/json-places.ts";
import type { Place } from "../../core/files/place.ts";
import type { TextFile } from "../../core/files/text-file.ts";
import { placesInToml } from "../../core/files/toml-places.ts";
import { elementsIn, type XmlElement } from "../../core/files/xml.ts";
import { documentsInYaml } from "../../core/files/yaml-places.ts";
import { messageOf, UsageError } from "../../core/messages/errors.ts";

// Its own declarations would bring a browser's types into the whole project.
const xpath: { select(path: string, document: unknown): unknown } = require("xpath");

const pointerOf = ({ path }: Place) =>
  path.map((step) => `/${`${step}`.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");

function selected(places: Place[], json: unknown, path: string, file: TextFile): Place[] {
  try {
    const query = { path, json: json as object, resultType: "pointer", ignoreEvalErrors: true } as const;
    const pointers = new Set(JSONPath(query) as string[]);
    return places.filter((place) => pointers.has(pointerOf(place)));
  } catch (error) {
    throw new UsageError(`The jsonpath ${path} is faulty: ${messageOf(error)}.`, { file: file.name });
  }
}

/** Release Please shows a filter each text of a TOML file as an object, so configs say `@.name.value`. */
function withWrappedTexts(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withWrappedTexts);
  if (!isRecord(value)) return typeof value === "string" ? { value } : value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withWrappedTexts(each)]));
}

export function placesByJsonPath(file: TextFile, format: string, path: string): Place[] {
  if (format === "json") return selected(placesInJson(file), parseJson(file).value, path, file);
  if (format === "yaml")
    return documentsInYaml(file).flatMap(({ places, value }) => selected(places, value, path, file));
  const places = placesInToml(file);
  const data = Bun.TOML.parse(file.text);
  return selected(places, /\.value\b/.test(path) ? withWrappedTexts(data) : data, path, file);
}

function attributeOf(xml: string, { tagStart, start }: XmlElement, name: string) {
  const pattern = new RegExp(`\\s${RegExp.escape(name)}\\s*=\\s*(["'])(.*?)\\1`, "ds");
  const [from, to] = pattern.exec(xml.slice(tagStart, start))?.indices?.[2] ?? [];
  return from === undefined || to === undefined ? [] : [{ start: tagStart + from, end: tagStart + to }];
}

export function placesByXPath({ name, text }: TextFile, path: string): { start: number; end: number }[] {
  try {
    const document = new DOMParser({ onError() {} }).parseFromString(text, "text/xml");
    // Both parsers list the elements in the document's order, and only ours knows where they end.
    const positions = elementsIn(text);
    const ours = new Map<unknown, XmlElement | undefined>(
      [...document.getElementsByTagName("*")].map((element, at) => [element, positions[at]]),
    );
    const nodes = [xpath.select(path, document)].flat().filter(isRecord);
    return nodes.flatMap((node) => {
      const owner = ours.get(node.ownerElement);
      if (owner) return attributeOf(text, owner, `${node.nodeName}`);
      return ours.get(node) ?? ours.get(node.parentNode) ?? [];
    });
  } catch (error) {
    throw new UsageError(`The xpath ${path} cannot be followed here: ${messageOf(error)}.`, { file: name });
  }
}
