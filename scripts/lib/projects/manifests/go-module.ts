// What Go demands of a module's tags: https://go.dev/ref/mod#vcs-version
import { posix } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";

export const modulePathIn = (goMod: string): string | undefined => /^[ \t]*module\s+"?([^\s"]+)/m.exec(goMod)?.[1];

export const goModuleIn = (folder: string): string | undefined =>
  modulePathIn(readTextFile(`${folder}/go.mod`)?.text ?? "");

/** `folder` starts at the repository's root. A major version's own folder is no part of its tags. */
export function goTagPrefix(folder: string): string {
  const below = posix.normalize(folder).replace(/(^|\/)v([2-9]|\d{2,})$/, "");
  return below === "." || below === "" ? "v" : `${below}/v`;
}

function fits(module: string, version: string): boolean {
  const major = Number.parseInt(version, 10);
  const stated = /[/.]v(\d+)$/.exec(module)?.[1];
  return stated ? Number(stated) === major : major < 2;
}

/** Why a step has to wait. One whose tags Go could not use before either is a program's, which nobody imports. */
export function goObjection(module: string | undefined, from: string | undefined, to: string): string | undefined {
  if (!module || fits(module, to) || (from !== undefined && !fits(module, from))) return undefined;
  const major = Number.parseInt(to, 10);
  if (major < 2) return undefined;
  const wanted = `${module.replace(/\/v\d+$/, "")}/v${major}`;
  return `Go would refuse ${to} of ${module}. Change the module's path to ${wanted} first, or ask for a lower version.`;
}
