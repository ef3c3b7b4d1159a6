// A project's own files, without what its tools have installed or built.
import { readdirSync } from "node:fs";
import { posix } from "node:path";

const NOT_ITS_OWN = /^(\.|(node_modules|vendor|venv|target|__pycache__|site-packages)$)/;
const MOST_FILES = 200_000;

/** Folders whose projects are samples, tests' data or someone else's. */
export const NO_PROJECT =
  /(^|\/)(_[^/]*|\.[^/]+|node_modules|vendor|third[-_]?party|test-?data|fixtures?|templates?)\//i;

/** Folders whose projects only serve the real one. */
export const SIDE_PROJECT =
  /(^|\/)(examples?|samples?|demos?|docs?|website|tools|hack|scripts|bench(es|marks?)?|fuzz|playgrounds?|e2e|tests?)\//i;

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A test may leave a folder that nobody can read.
    return [];
  }
}

/** From the present folder. It follows no link, and enters no folder whose name matches `skipped`. */
export function filesBelow(start: string, skipped = NOT_ITS_OWN): string[] {
  const files: string[] = [];
  const folders = [start];
  for (let folder = folders.pop(); folder && files.length < MOST_FILES; folder = folders.pop()) {
    for (const entry of entriesOf(folder)) {
      const path = posix.join(folder, entry.name);
      if (entry.isFile()) files.push(path);
      else if (entry.isDirectory() && !skipped.test(entry.name)) folders.push(path);
    }
  }
  return files.sort();
}
