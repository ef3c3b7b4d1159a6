import { visit } from "jsonc-parser";
import { parseJson } from "./json-file.ts";
import type { Place } from "./place.ts";
import type { TextFile } from "./text-file.ts";

export function placesInJson(file: TextFile): Place[] {
  // The visitor reads past errors, which this refuses.
  parseJson(file);
  const places: Place[] = [];
  visit(file.text, {
    onLiteralValue(value, offset, length, _line, _column, pathOf) {
      if (typeof value === "string")
        places.push({ path: pathOf(), value, start: offset + 1, end: offset + length - 1 });
    },
  });
  return places;
}
