import { posix } from "node:path";
import type { Drafts } from "./drafts.ts";

/** The first version in quotes that no comment holds. */
const IN_CODE = /(?=\d)(?<=^[^#\n]*["'])\d+\.\d+\.\d+[\w.+-]*(?=["'])/m;
/** Bundler lists the folder's own gem under `remote: .`. */
const OWN_GEM = /^PATH\r?\n {2}remote: \.\r?\n {2}specs:\r?\n {4}(\S+) \(/m;

export function stampRuby(drafts: Drafts, folder: string, file: string, version: string, gem?: string): boolean {
  const lock = posix.join(folder, "Gemfile.lock");
  const name = OWN_GEM.exec(drafts.read(lock)?.text ?? "")?.[1] ?? gem;
  // Newer lockfiles repeat it among their checksums.
  const locked = new RegExp(`(?<=^ +${RegExp.escape(name ?? "")} \\()\\d[^)]*`, "gm");
  if (name) drafts.replace(lock, locked, version.replaceAll("-", ".pre."));
  return drafts.replace(posix.join(folder, file), IN_CODE, version);
}
