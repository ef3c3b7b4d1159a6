import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { OWN_PLATFORM } from "../dockerfile/platforms.ts";

/** The digests that builds left in the folder, one file for each platform. */
export function digestsIn(folder: string | undefined): string[] {
  if (!folder || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder)
    .sort()
    .map((name) => readFileSync(join(folder, name), "utf8").trim());
}

/** The one for this machine's platform, or else the first. */
export function ownDigestIn(folder: string | undefined): string | undefined {
  const own = folder && join(folder, OWN_PLATFORM.replace("linux/", ""));
  return own && existsSync(own) ? readFileSync(own, "utf8").trim() : digestsIn(folder)[0];
}
