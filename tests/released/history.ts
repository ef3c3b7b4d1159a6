import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { mustExecute } from "../support/run.ts";
import { ROOT, scratch } from "../support/scratch.ts";

/** A folder with the commit's files. Today's dependencies serve it, since none has been dropped. */
export async function checkOut(commit) {
  const folder = scratch();
  const archive = join(scratch(), "release.tar");
  await mustExecute(["git", "archive", `--output=${archive}`, commit], { cwd: ROOT });
  await mustExecute(["tar", "-xf", archive], { cwd: folder });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return folder;
}
