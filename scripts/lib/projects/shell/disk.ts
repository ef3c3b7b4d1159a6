import { posix } from "node:path";
import { globSource } from "./patterns.ts";

/** Where a followed script finds the repository. */
export const WORKSPACE = "/github/workspace";
export const TEMP = "/github/temp";

export interface Tree {
  /** From the repository's root. */
  paths: readonly string[];
  read(path: string): string | undefined;
  /** Whether there is a file or a folder of that name. */
  has(path: string): boolean;
  /** The files of the actions that it calls, by their absolute paths. */
  called?: ReadonlyMap<string, string>;
}

/** From the repository's root, which is empty. `undefined` for what lies outside. */
export function inRepository(path: string): string | undefined {
  return `${path}/`.startsWith(`${WORKSPACE}/`) ? path.slice(WORKSPACE.length + 1) : undefined;
}

/** The repository's files, under what scripts have written. Nothing reaches the real disk. Paths are absolute. */
export class Disk {
  readonly written = new Map<string, string>();
  /** Folders that hold files which only a real run would show. */
  readonly unseen: string[] = [];

  constructor(readonly tree: Tree) {}

  read(path: string): string | undefined {
    const own = inRepository(path);
    return this.written.get(path) ?? (own ? this.tree.read(own) : this.tree.called?.get(path));
  }

  has(path: string): boolean {
    const own = inRepository(path);
    const isWritten = [...this.written.keys()].some((each) => `${each}/`.startsWith(`${path}/`));
    return isWritten || (own === undefined ? Boolean(this.tree.called?.has(path)) : this.tree.has(own));
  }

  /** As cp does, for a file that a script has written. */
  copy(source: string, destination: string): void {
    const text = this.written.get(source);
    const isFolder = this.has(destination) && this.read(destination) === undefined;
    if (text !== undefined)
      this.written.set(isFolder ? posix.join(destination, posix.basename(source)) : destination, text);
  }

  /** Whether it is known that there is no such file. */
  lacks(path: string): boolean {
    const isUnseen = this.unseen.some((folder) => path.startsWith(`${folder}/`));
    return inRepository(path) !== undefined && !isUnseen && !this.has(path);
  }

  /** The files and folders that a pattern names, as it spells them. */
  glob(folder: string, pattern: string): string[] {
    const absolute = posix.resolve(folder, pattern);
    const depth = absolute.split("/").length;
    const matcher = new RegExp(`^${globSource(absolute, "[^/]")}$`);
    const start = absolute.slice(0, absolute.search(/[*?[]|$/));
    const found = [...this.written.keys(), ...this.tree.paths.map((path) => `${WORKSPACE}/${path}`)]
      .filter((path) => path.startsWith(start) && !(pattern.endsWith("/") && path.split("/").length <= depth))
      .map((path) => path.split("/", depth).join("/"))
      .filter((path) => matcher.test(path) && !/^\./.test(posix.basename(path)));
    const asTyped = (path: string) => (pattern.startsWith("/") ? path : posix.relative(folder, path));
    return [...new Set(found)].sort().map((path) => asTyped(path) + (pattern.endsWith("/") ? "/" : ""));
  }
}
