// Reads the images of a file that has `"slipway": 2`, each with the defaults filled in.
import { type DataFile, recordAt } from "../../core/files/data.ts";
import { byName } from "../../core/files/shape.ts";
import { lastOfEachName, pairLines } from "../inference/entry.ts";
import type { Fields } from "./catalog-schema.ts";
import { format2Image, PAIR_FIELDS } from "./format-2-schema.ts";

export const format2Images = byName(format2Image, { api: { context: "api" } });

/** As one text, which is how a plan's entries have them, unless a value has a line break. */
function joinedPairs(shared: unknown, own: unknown): string | string[] {
  const lines = lastOfEachName([...pairLines(shared), ...pairLines(own)]);
  return lines.some((line) => /[\r\n]/.test(line)) ? lines : lines.join("\n");
}

/** An entry's own field wins, and `null` takes a default away. */
function withDefaults(own: Record<string, unknown>, defaults: Record<string, unknown>): Fields {
  const merged = { ...defaults, ...own };
  for (const name of PAIR_FIELDS) if (merged[name]) merged[name] = joinedPairs(defaults[name], own[name]);
  return Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null));
}

export function readFormat2Images(source: DataFile): Record<string, Fields> {
  const top = source.value as Record<string, unknown>;
  const defaults = format2Image.check(top.defaults ?? {}, source, ["defaults"]);
  format2Images.check(top.images ?? {}, source, ["images"]);
  const images = recordAt(top, "images");
  return Object.fromEntries(Object.keys(images).map((name) => [name, withDefaults(recordAt(images, name), defaults)]));
}
