import { readTextFile } from "../../core/files/text-file.ts";
import type { Versions } from "./toolchain.ts";

/** A file whose first line, comments aside, is the version. */
export const ONLY_LINE = /^\s*v?([^#\s]+)/m;

export const toolVersion = (tool: string): [string, RegExp] => [
  ".tool-versions",
  new RegExp(`^${tool}\\s+(?:[a-z]+-)?(\\S+)`, "m"),
];

/** The version from the first file in which its pattern finds one. */
export function versionFrom(places: [file: string, pattern: RegExp][], fallback: string): Versions {
  for (const [file, pattern] of places) {
    const version = pattern.exec(readTextFile(file, { orLatin1: true })?.text ?? "")?.[1];
    if (version) return { versions: [version], source: file };
  }
  return { versions: [fallback], source: "default" };
}
