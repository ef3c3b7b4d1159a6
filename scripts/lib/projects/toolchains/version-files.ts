import { readTextFile } from "../../core/files/text-file.ts";
import type { Versions } from "./toolchain.ts";

/** A file whose first line, comments aside, is the version. */
export const ONLY_LINE = /^\s*v?([^#\s]+)/m;

export const toolVersion = (tool: string): [string, RegExp] => [
  ".tool-versions",
  new RegExp(`^${tool}\\s+(?:[a-z]+-)?(\\S+)`, "m"),
];

/** A pattern whose first group is the version, or a function of the file's text. */
type Finder = RegExp | ((text: string) => string | undefined);

/** The version from the first file in which one is found. */
export function versionFrom(places: [file: string, finder: Finder][], fallback: string): Versions {
  for (const [file, finder] of places) {
    const text = readTextFile(file, { orLatin1: true })?.text ?? "";
    const version = finder instanceof RegExp ? finder.exec(text)?.[1] : finder(text);
    if (version) return { versions: [version], source: file };
  }
  return { versions: [fallback], source: "default" };
}
