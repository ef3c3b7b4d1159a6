import {
  copyFileSync,
  createReadStream,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { listSome, printable } from "../../core/messages/words.ts";

const isWithin = (path: string, folder: string) => `${path}/`.startsWith(`${folder}/`);

/** Sorted. A link counts as the file that it points at, which has to be in the folder too. */
export function listFiles(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError("There is no such folder.", { file: folder });
  const root = realpathSync(folder);
  const walk = (below: string): string[] =>
    readdirSync(join(root, below), { withFileTypes: true }).flatMap((entry) => {
      const [name, path] = [join(below, entry.name), join(root, below, entry.name)];
      if (entry.isDirectory()) return walk(name);
      if (/[\p{Cc}\\]/u.test(name))
        throw new UsageError(`Rename ${printable(name)}: a checksum list cannot hold that name.`);
      if (entry.isFile() || (existsSync(path) && statSync(path).isFile() && isWithin(realpathSync(path), root)))
        return name;
      throw new UsageError(`This is neither a file nor a link to one in ${folder}.`, { file: join(folder, name) });
    });
  return walk("").sort();
}

export function requireFiles(folder: string): string[] {
  const files = listFiles(folder);
  if (!files.length) throw new UsageError("There is no file in this folder.", { file: folder });
  return files;
}

/** An earlier run's result may be there, but nothing else: it would travel on as if it belonged. */
export function checkTarget(source: string, target: string, names: string[]): void {
  const [from, to] = [realpathSync(source), existsSync(target) ? realpathSync(target) : resolve(target)];
  if (isWithin(from, to) || isWithin(to, from))
    throw new UsageError("source and target must be apart, with neither inside the other.");
  const strays = existsSync(target) ? [...new Set(listFiles(target)).difference(new Set(names))] : [];
  if (strays.length) throw new UsageError(`${target} holds other files: ${listSome(strays, 5)}. Name an empty folder.`);
}

export function copy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  rmSync(to, { force: true });
  copyFileSync(from, to);
}

/** In one pass, and in constant memory. */
export async function checksums<const Name extends "md5" | "sha1" | "sha256">(path: string, ...names: Name[]) {
  const hashers = names.map((name) => [name, new Bun.CryptoHasher(name)] as const);
  for await (const chunk of createReadStream(path)) for (const [, hasher] of hashers) hasher.update(chunk);
  return Object.fromEntries(hashers.map(([name, hasher]) => [name, hasher.digest("hex")])) as Record<Name, string>;
}

export const isNuget = (name: string): boolean => name.endsWith(".nupkg");

export const isDeb = (name: string): boolean => /\.[du]?deb$/.test(name);
