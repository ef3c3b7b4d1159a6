import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import { UsageError } from "../messages/errors.ts";
import type { DataPath } from "./data.ts";
import { LIMITS, tooDeep } from "./limits.ts";
import type { Place } from "./place.ts";
import { locate, type TextFile } from "./text-file.ts";

type Source = Pick<TextFile, "name" | "text">;

const namesOf = ({ keys }: AST.TOMLKey) => keys.map((key) => (key.type === "TOMLBare" ? key.name : key.value));

function parse(file: Source): AST.TOMLTopLevelTable {
  try {
    return parseTOML(file.text, { tomlVersion: "1.1" }).body[0];
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep({ file: file.name });
    if (error instanceof ParseError)
      throw new UsageError(`Not valid TOML: ${error.message}.`, locate(file, error.index));
    throw error;
  }
}

export function placesInToml(file: Source): Place[] {
  const places: Place[] = [];

  function visitPairs(pairs: AST.TOMLKeyValue[], path: DataPath): void {
    for (const { key, value } of pairs) visit(value, [...path, ...namesOf(key)]);
  }

  function visit(node: AST.TOMLContentNode, path: DataPath): void {
    if (path.length > LIMITS.nesting) throw tooDeep(locate(file, node.range[0]));
    if (node.type === "TOMLInlineTable") visitPairs(node.body, path);
    else if (node.type === "TOMLArray") for (const [at, item] of node.elements.entries()) visit(item, [...path, at]);
    else if (node.kind === "string") {
      const quotes = node.multiline ? 3 : 1;
      places.push({ path, value: node.value, start: node.range[0] + quotes, end: node.range[1] - quotes });
    }
  }

  for (const node of parse(file).body) {
    if (node.type === "TOMLTable") visitPairs(node.body, node.resolvedKey);
    else visitPairs([node], []);
  }
  return places;
}
