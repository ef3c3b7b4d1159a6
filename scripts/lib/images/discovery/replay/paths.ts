import { posix } from "node:path";
import { inRepository } from "../../../projects/shell/disk.ts";
import { firstUnknown, unknown } from "../../../projects/shell/unknown.ts";
import type { Engine } from "./engine.ts";

/** From the repository's root, for a path that is typed in an absolute folder. The job may have checked it out further down. */
export function pathIn({ checkout }: Engine, folder: string, ...typed: string[]): string {
  const inWorkspace = typed.some((each) => /^(\w+:\/\/|git@)/.test(each))
    ? undefined
    : inRepository(posix.resolve(folder, ...typed));
  if (inWorkspace === undefined)
    return firstUnknown(folder, ...typed) ?? unknown(`${typed.join("/")}, outside the repository`);
  const below = posix.relative(posix.resolve("/", checkout.path ?? "."), `/${inWorkspace}`);
  return below.startsWith("..") ? unknown(`${inWorkspace}, outside the repository`) : below;
}

/** Named contexts, with their folders from the repository's root. */
export function contextsIn(engine: Engine, folder: string, typed: Record<string, string>): Record<string, string> {
  const resolve = (source: string) => (/^[\w-]+:|^git@/.test(source) ? source : pathIn(engine, folder, source) || ".");
  return Object.fromEntries(Object.entries(typed).map(([name, source]) => [name, resolve(source)]));
}
