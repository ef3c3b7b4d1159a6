import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** The digests that builds left in the folder, one file for each platform. */
export function digestsIn(folder: string | undefined): string[] {
  if (!folder || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder)
    .sort()
    .map((name) => readFileSync(join(folder, name), "utf8").trim());
}
