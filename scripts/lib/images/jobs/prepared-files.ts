// A job prepares for all of its platforms before it signs in, and one run may write over another's files.
import { constants, cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { Repository } from "../../hosts/git/repository.ts";
import { architectureOf } from "../building/build-command.ts";
import { Checkout } from "../inference/checkout.ts";
import type { Entry } from "../inference/entry.ts";
import { filesBySource, infer } from "../inference/infer.ts";
import { Contents } from "../keys/contents.ts";

const AS_THEY_ARE = {
  recursive: true,
  verbatimSymlinks: true,
  preserveTimestamps: true,
  mode: constants.COPYFILE_FICLONE,
};

/** Keeps a copy of all that the build reads, as it is now. */
export async function setAside(source: Entry, platform: string, folder: string): Promise<void> {
  const repository = await Repository.require();
  const { files } = await Contents.read(repository);
  // Here the source is what is checked out, wherever it came from.
  const entry = { ...source, sourceRepo: undefined };
  const inference = await infer(new Checkout(repository.folder, files, new Map()), entry, "key");
  for (const path of [...filesBySource(inference, files).values()].flat())
    cpSync(path, join(folder, architectureOf(platform), path), AS_THEY_ARE);
}

/** Puts the platform's files back, in place of the other platforms'. */
export function putBack(platform: string, folder: string): void {
  if (!existsSync(folder)) return;
  for (const other of readdirSync(folder).map((name) => join(folder, name))) {
    const files = readdirSync(other, { recursive: true, withFileTypes: true }).filter((entry) => !entry.isDirectory());
    for (const { parentPath, name } of files) rmSync(relative(other, join(parentPath, name)), { force: true });
  }
  cpSync(join(folder, architectureOf(platform)), ".", AS_THEY_ARE);
}
