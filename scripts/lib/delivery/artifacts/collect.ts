import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readRecord } from "../../core/files/data-file.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { count } from "../../core/messages/words.ts";
import { checksums, checkTarget, copy, isNuget, requireFiles } from "./folder.ts";
import type { Leg } from "./legs.ts";

/** By a file's path, the legs that made it. */
export type Makers = Map<string, Leg[]>;

export async function readMakers(path: string | undefined): Promise<Makers> {
  if (!path) return new Map();
  const record = await readRecord(path);
  if (!record || !Object.values(record).every(Array.isArray))
    throw new UsageError("This is not a legs-file that collect wrote.", { file: path });
  return new Map(Object.entries(record)) as Makers;
}

async function findMakers(source: string): Promise<Makers> {
  const byLeg = Map.groupBy(requireFiles(source), (path) => path.split("/")[0] as string);
  const makers: Makers = new Map();
  for (const [name, paths] of byLeg) {
    if (paths[0] === name) {
      // What `build` says of the leg beside it.
      if (name.endsWith(".json") && byLeg.has(basename(name, ".json"))) continue;
      throw new UsageError("This file is in no leg's sub-folder.", { file: join(source, name) });
    }
    const distro = (await readRecord(join(source, `${name}.json`)))?.distro;
    const leg = { name, distro: typeof distro === "string" ? distro : undefined };
    for (const path of paths) makers.getOrInsert(path.slice(name.length + 1), []).push(leg);
  }
  return makers;
}

async function findClashes(source: string, makers: Makers): Promise<string[]> {
  const clashes: string[] = [];
  for (const [file, [first, ...others]] of makers) {
    const sum = async (leg?: Leg) => (await checksums(join(source, leg?.name ?? "", file), "sha256")).sha256;
    const expected = others.length && (await sum(first));
    for (const other of others)
      if ((await sum(other)) !== expected) clashes.push(`${file} differs between ${first?.name} and ${other.name}`);
    for (let folder = dirname(file); folder !== "."; folder = dirname(folder)) {
      const rival = makers.get(folder)?.[0];
      if (rival) clashes.push(`${folder} is a file in ${rival.name} and a folder in ${first?.name}`);
    }
  }
  return clashes;
}

interface Options {
  source: string;
  target: string;
  legsFile?: string;
  nugetTarget?: string;
  dryRun: boolean;
}

export async function collect({ source, target, legsFile, nugetTarget, dryRun }: Options) {
  const makers = await findMakers(source);
  const files = [...makers.keys()].sort();
  const clashes = await findClashes(source, makers);
  for (const same of Map.groupBy(files.filter(isNuget), (file) => basename(file)).values())
    if (same.length > 1) clashes.push(`${same.join(" and ")} are one NuGet package`);
  if (clashes.length)
    throw new Failure(`${[...new Set(clashes)].join("; ")}. Give each leg's files names, or a folder, of their own.`);
  checkTarget(source, target, files);
  for (const [file, [leg]] of dryRun ? [] : makers) {
    copy(join(source, leg?.name ?? "", file), join(target, file));
    if (nugetTarget && isNuget(file)) copy(join(target, file), join(nugetTarget, basename(file)));
  }
  if (legsFile && !dryRun) {
    mkdirSync(dirname(legsFile), { recursive: true });
    writeFileSync(legsFile, JSON.stringify(Object.fromEntries(makers)));
  }
  return {
    outputs: { files, "has-nuget": files.some(isNuget) },
    report: `${dryRun ? "Would collect" : "Collected"} ${count(files.length, "file")} in ${target}.`,
  };
}
