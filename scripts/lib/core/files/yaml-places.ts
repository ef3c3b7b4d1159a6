import { isMap, isScalar, isSeq, parseAllDocuments } from "yaml";
import { UsageError } from "../messages/errors.ts";
import type { DataPath } from "./data.ts";
import { LIMITS, requireSize } from "./limits.ts";
import type { Place } from "./place.ts";
import { locate, type TextFile } from "./text-file.ts";

export interface YamlDocument {
  value: unknown;
  places: Place[];
}

function placesBelow(node: unknown, path: DataPath): Place[] {
  if (isSeq(node)) return node.items.flatMap((item, at) => placesBelow(item, [...path, at]));
  if (isMap(node)) return node.items.flatMap(({ key, value }) => placesBelow(value, [...path, `${key}`]));
  if (!isScalar(node) || typeof node.value !== "string" || !node.range || node.type?.startsWith("BLOCK")) return [];
  const quotes = node.type === "PLAIN" ? 0 : 1;
  return [{ path, value: node.value, start: node.range[0] + quotes, end: node.range[1] - quotes }];
}

export function documentsInYaml(file: TextFile): YamlDocument[] {
  requireSize(file.text.length, LIMITS.yamlBytes, "This YAML file", { file: file.name });
  return parseAllDocuments(file.text, { prettyErrors: false, uniqueKeys: false, logLevel: "silent" }).map(
    (document) => {
      const [error] = document.errors;
      if (error) throw new UsageError(`Not valid YAML: ${error.message}.`, locate(file, error.pos[0]));
      return { value: document.toJS(), places: placesBelow(document.contents, []) };
    },
  );
}
