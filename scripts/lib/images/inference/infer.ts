import type { FileSet } from "../../core/paths/file-set.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { Checkout, folderSource, repositoryPath, type Source } from "./checkout.ts";
import { type DockerBuild, dockerSources, isAddress, type Narrow } from "./docker.ts";
import { dockerBuildOf, type Entry, forAnyRun, readEntry, valueFilesOf } from "./entry.ts";
import type { Purpose } from "./narrower.ts";

export interface Inference {
  sources: Source[];
  /** Why the whole context has to count, if it does. */
  widened?: string;
  /** The files that this was worked out from. */
  consulted: string[];
}

async function narrowerFor(checkout: Checkout, entry: Entry, purpose: Purpose): Promise<Narrow | undefined> {
  const { goPackages, cargoPackages, dotnetProjects, workspace } = entry;
  if (![goPackages, cargoPackages, dotnetProjects].flat().length && !workspace) return undefined;
  const narrower = new (await import("./narrower.ts")).Narrower(checkout, entry, purpose);
  return (...asked) => narrower.narrow(...asked);
}

export async function buildsOf(checkout: Checkout, entry: Entry): Promise<DockerBuild[]> {
  if (entry.mode !== "build" && entry.mode !== "bake") throw new Unresolved(`paths are not inferred for ${entry.mode}`);
  const builds =
    entry.mode === "bake" ? await (await import("./bake.ts")).bakeBuilds(checkout, entry) : [dockerBuildOf(entry)];
  for (const folder of builds.flatMap(foldersOf)) {
    if (checkout.linksOnTheWay(folder).some((link) => checkout.isSymbolicLink(link)))
      throw new Unresolved(`${folder} is a symbolic link`);
  }
  return builds;
}

const foldersOf = ({ context, contexts }: DockerBuild) => [
  context,
  ...[...contexts.values()].filter((source) => !isAddress(source)).map((source) => repositoryPath(source)),
];

async function sourcesOf(checkout: Checkout, entry: Entry, purpose: Purpose): Promise<Omit<Inference, "consulted">> {
  // Until the contexts are known, anything may matter.
  let folders = [""];
  try {
    if (entry.sourceRepo) throw new Unresolved("it is built from another repository");
    if (entry.mode === "ko") return { sources: (await import("./go.ts")).koSources(checkout, entry) };
    const builds = await buildsOf(checkout, entry);
    folders = builds.flatMap(foldersOf);
    // Every Dockerfile is an input, also when an earlier one cannot be resolved.
    for (const { dockerfile } of builds) checkout.consulted.add(dockerfile);
    const narrow = await narrowerFor(checkout, entry, purpose);
    return { sources: (await Promise.all(builds.map((build) => dockerSources(checkout, build, narrow)))).flat() };
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    // Git's own files, and other workspace packages, may lie outside the context.
    if (/\.git\b/.test(error.message) || entry.workspace) folders = [""];
    const whole = (folder: string) =>
      folderSource(folder, `${folder ? `all of ${folder}` : "anything"}, since ${error.message}`);
    return { sources: folders.map(whole), widened: error.message };
  }
}

export async function infer(checkout: Checkout, entry: Entry, purpose: Purpose): Promise<Inference> {
  const found = await sourcesOf(checkout, entry, purpose);
  return { ...found, consulted: [...checkout.consulted] };
}

/** Works out, for a plan, what the builds of entries read. */
export function inferrer(root: string, files: FileSet): (fields: Record<string, unknown>) => Promise<Inference> {
  const memory = new Map<string, unknown>();
  return (fields) => {
    const checkout = new Checkout(root, files, memory);
    for (const file of valueFilesOf(fields)) checkout.consulted.add(file);
    return infer(checkout, forAnyRun(readEntry(fields)), "plan");
  };
}

/** Those of the files that the build reads, by what asks for them. Each stands once. */
export function filesBySource({ sources, consulted }: Inference, files: FileSet): Map<string, string[]> {
  const seen = new Set<string>();
  const byLabel = new Map<string, string[]>();
  function note(label: string, paths: string[]): void {
    for (const path of paths) {
      if (seen.has(path)) continue;
      seen.add(path);
      byLabel.getOrInsert(label, []).push(path);
    }
  }
  for (const { label, matcher } of sources) note(label, files.select(matcher));
  // What lies behind a link changes with the link.
  note("the build's definition", [
    ...consulted.filter((path) => files.has(path)),
    ...files.links.filter((link) => consulted.some((path) => path.startsWith(`${link}/`))),
  ]);
  return byLabel;
}
