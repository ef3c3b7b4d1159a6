import { posix } from "node:path";
import { globby } from "globby";
import { type DataFile, isRecord } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { listOf, word } from "../../core/files/shape.ts";
import { readTextFile } from "../../core/files/text-file.ts";
import { requireTame } from "../../core/paths/wildcards.ts";

export interface Manifest {
  name?: string;
  version?: string;
  private?: boolean;
  packageManager?: string;
  engines?: { node?: string };
  publishConfig?: Record<string, string>;
  gitHead?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  workspaces?: unknown;
}

export interface Package {
  /** From the workspace's root, which is ".". */
  folder: string;
  manifest: Manifest;
}

const patternList = listOf("globs", word("packages/*"), "packages/*");

async function readData(path: string): Promise<DataFile | undefined> {
  const file = readTextFile(path);
  return file?.text.trim() ? parseDataFile(file) : undefined;
}

function patternsIn(file: DataFile | undefined, key: string): string[] {
  const value = file && isRecord(file.value) ? file.value[key] : undefined;
  if (!file || !value) return [];
  return isRecord(value)
    ? patternList.check(value.packages ?? [], file, [key, "packages"])
    : patternList.check(value, file, [key]);
}

async function membersOf(root: string, folder: string, manifest: DataFile | undefined): Promise<string[]> {
  // Where pnpm's file lists packages, pnpm ignores the manifest's list.
  const ofPnpm = folder === "." ? patternsIn(await readData(posix.join(root, "pnpm-workspace.yaml")), "packages") : [];
  const patterns = ofPnpm.length ? ofPnpm : patternsIn(manifest, "workspaces");
  const manifestOf = (pattern: string) => posix.join(requireTame(pattern.replace(/^!/, "")), "package.json");
  const ignore = ["**/node_modules/**", ...patterns.filter((pattern) => pattern.startsWith("!")).map(manifestOf)];
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!")).map(manifestOf);
  const found = await globby(wanted, { cwd: posix.join(root, folder), ignore, expandDirectories: false });
  return found.sort().map((path) => posix.join(folder, posix.dirname(path)));
}

/** The root package and every workspace package of pnpm, npm, yarn or Bun, from the manifests alone. */
export async function readPackages(root = "."): Promise<Package[]> {
  const packages: Package[] = [];
  // Yarn lets a member be a workspace itself, so the set grows while it is walked.
  const folders = new Set(["."]);
  for (const folder of folders) {
    const file = await readData(posix.join(root, folder, "package.json"));
    if (file && isRecord(file.value)) packages.push({ folder, manifest: file.value });
    for (const member of await membersOf(root, folder, file)) folders.add(member);
  }
  return packages;
}

export function dependenciesOf({ manifest }: Package): Record<string, string> {
  return {
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
    ...manifest.devDependencies,
    ...manifest.dependencies,
  };
}
