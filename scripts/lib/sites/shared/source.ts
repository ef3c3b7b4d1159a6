import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { count } from "../../core/messages/words.ts";
import { selectPaths } from "../../core/paths/patterns.ts";
import { type Edit, writeCommit } from "../../hosts/git/commit.ts";
import type { Git } from "../../hosts/git/git.ts";
import { MODE, type TreeEntry } from "../../hosts/git/tree.ts";

const FILE_LIMIT = 100 * 1024 * 1024;

export interface SourceFile {
  /** From the source's root. */
  path: string;
  size: number;
  mode: string;
  read(): Buffer;
}

const isGitFolder = (name: string) => name.toLowerCase() === ".git";

function scan(root: string): { files: SourceFile[]; refused: Map<string, string> } {
  const files: SourceFile[] = [];
  const refused = new Map<string, string>();
  function linkProblem(link: string, within: string[]): string | undefined {
    let target: string;
    try {
      target = realpathSync(link);
    } catch {
      return "is a symbolic link to nothing";
    }
    const parts = relative(root, target).split("/");
    if (parts[0] === ".." || parts.some(isGitFolder)) return "is a symbolic link that leaves the source";
    return within.includes(target) ? "is a symbolic link to a folder that holds it" : undefined;
  }
  function visit(folder: string, prefix: string, within: string[]): void {
    for (const entry of readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !isGitFolder(name))) {
      const [file, path] = [join(folder, entry.name), prefix + entry.name];
      const problem = entry.isSymbolicLink() && linkProblem(file, within);
      const stats = problem ? undefined : statSync(file);
      if (!stats) refused.set(path, problem as string);
      else if (stats.isDirectory()) visit(file, `${path}/`, [...within, realpathSync(file)]);
      else if (!stats.isFile()) refused.set(path, "is not a regular file");
      else if (stats.size > FILE_LIMIT) refused.set(path, "is over GitHub's limit of 100 MB for a file");
      else
        files.push({
          path,
          size: stats.size,
          mode: stats.mode & 0o100 ? MODE.executable : MODE.file,
          read: () => readFileSync(file),
        });
    }
  }
  visit(root, "", [root]);
  return { files, refused };
}

/** Whether the way to the folder leads through a link that is in the repository. */
async function passesCommittedLink(parts: string[]): Promise<boolean> {
  const { Repository } = await import("../../hosts/git/repository.ts");
  const repository = await Repository.open();
  if (typeof repository === "string") return false;
  const prefixes = parts.map((_, at) => resolve(...parts.slice(0, at + 1)));
  const links = prefixes.filter((path) => lstatSync(path).isSymbolicLink());
  // An earlier link may lead to another folder of the repository.
  const places = links.map((link) => join(realpathSync(dirname(link)), basename(link)));
  const inside = places.map((place) => relative(repository.folder, place)).filter((path) => !path.startsWith("../"));
  const pathspecs = inside.map((path) => `:(literal)${path}`);
  return inside.length > 0 && (await repository.text(["ls-files", "--recurse-submodules", "--", ...pathspecs])) !== "";
}

/** A pull request can commit a link to whatever the runner has. One that the build made, as Nix and Bazel do, is meant. */
async function rootOf(folder: string): Promise<string> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`The source ${folder} is not a folder. Build it first, or correct --source.`);
  const root = realpathSync(folder);
  const [typed, real] = [resolve(folder), root].map((path) => relative(process.cwd(), path).split("/")) as [
    string[],
    string[],
  ];
  if (real.some(isGitFolder)) throw new UsageError(`The source ${folder} leads into .git, which is never published.`);
  const leaves = real[0] === ".." && typed[0] !== "..";
  const holdsCheckout = real.every((part) => part === "..");
  if (leaves && (holdsCheckout || (await passesCommittedLink(typed))))
    throw new UsageError(`The source ${folder} is a link that leaves this folder. If ${root} is meant, name that.`);
  return root;
}

const isLfsPointer = ({ size, read }: SourceFile) =>
  size > 120 &&
  size < 400 &&
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(.*\r?\n)*oid sha256:/.test(read().toString());

/** The files to publish. A link within the source is published as a copy, since Pages and wikis follow none. */
export async function readSource(folder: string, exclude: readonly string[]): Promise<SourceFile[]> {
  const { files, refused } = scan(await rootOf(folder));
  // A refused link may stand for a folder, so a pattern for what would be inside it excludes it too.
  const inside = (path: string) => `${path}/\u0001/\u0001`;
  const excluded = selectPaths(exclude, [
    ...files.map(({ path }) => path),
    ...[...refused.keys()].flatMap((path) => [path, inside(path)]),
  ]);
  for (const [path, problem] of refused) {
    if (!excluded(path) && !excluded(inside(path)))
      throw new UsageError(`This ${problem}. Remove it, or exclude it.`, { file: join(folder, path) });
  }
  const kept = files.filter(({ path }) => !excluded(path));
  const pointer = kept.find(isLfsPointer);
  if (pointer) {
    const advice = "Give the workflow `lfs: true`, or run `git lfs pull`, and build again.";
    throw new UsageError(`This is a Git LFS pointer, not the file itself. ${advice}`, {
      file: join(folder, pointer.path),
    });
  }
  if (kept.length) return kept;
  throw new UsageError(`The source ${folder} has no file to publish, and publishing it would wipe what is there.`);
}

/** Stores the files as a tree, byte for byte: no ignore file, attribute or line-end setting has a say. */
export async function storeTree(git: Git, files: readonly SourceFile[]): Promise<string> {
  function* edits(): Generator<Edit> {
    for (const { path, mode, read } of files) yield { path, mode, content: read() };
  }
  return (await writeCommit(git, { message: "Source", parents: [], edits: edits() })).tree;
}

/** Edits that turn one listing into the other. What is in neither is not named, and so never has to be fetched. */
export function mirrorEdits(existing: readonly TreeEntry[], wanted: readonly TreeEntry[]): Edit[] {
  const paths = new Set(wanted.map(({ path }) => path));
  return [...existing.flatMap(({ path }) => (paths.has(path) ? [] : { path, remove: true as const })), ...wanted];
}

export async function checkSource({ source, exclude }: { source: string; exclude: string[] }) {
  const files = (await readSource(source, exclude)).length;
  return { outputs: { files }, report: `${source} has ${count(files, "file")} to publish.` };
}
