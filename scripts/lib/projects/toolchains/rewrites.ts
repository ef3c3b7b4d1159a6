import { constants, copyFileSync, existsSync, lstatSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onExit, temporaryFolder } from "../../core/system/cleanup.ts";
import { Git } from "../../hosts/git/git.ts";

/** No formatter rewrites a larger file. */
const MOST_BYTES = 8e6;

const INSTALLED = /(^|\/)(node_modules|\.venv|\.\w+_cache)\//;

interface Rewrites {
  files: string[];
  diff: string;
}

async function projectFiles(): Promise<string[]> {
  const listed = await new Git(process.cwd()).ask(["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  const paths =
    listed?.split("\0") ??
    (await (await import("globby")).globby("**", { dot: true, gitignore: true, followSymbolicLinks: false }));
  return [...new Set(paths)].filter((path) => {
    const stats = INSTALLED.test(path) ? undefined : lstatSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= MOST_BYTES;
  });
}

function copy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
}

/** Runs the work, and puts back each file that it changed: byte for byte, which a checkout by git does not promise. */
export async function undoingRewrites<Result>(work: () => Promise<Result>): Promise<[Result, Rewrites]> {
  const [kept, paths] = [temporaryFolder(), await projectFiles()];
  const original = (path: string) => join(kept, "all", path);
  for (const path of paths) copy(path, original(path));
  const changed = () =>
    paths.filter((path) => !existsSync(path) || !readFileSync(path).equals(readFileSync(original(path))));
  const restore = onExit(() => {
    for (const path of changed()) copy(original(path), path);
  });
  try {
    const result = await work();
    const files = changed();
    for (const side of ["a", "b"]) mkdirSync(join(kept, side));
    for (const path of files) {
      copy(original(path), join(kept, "a", path));
      if (existsSync(path)) copy(path, join(kept, "b", path));
    }
    const compare = ["diff", "--no-index", "--no-prefix", "--no-color", "--no-ext-diff", "a", "b"];
    return [result, { files, diff: files.length ? (await new Git(kept).attempt(compare)).text : "" }];
  } finally {
    restore();
  }
}
