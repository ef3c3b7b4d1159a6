import { lstatSync, readFileSync, realpathSync } from "node:fs";
import { posix } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { Failure } from "../../core/messages/errors.ts";
import type { FileSet } from "../../core/paths/file-set.ts";
import { literalMatcher, type Matcher } from "../../core/paths/matcher.ts";
import { isCleanPath } from "../dockerfile/patterns.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";

/** Files that a build reads, and what in the build asks for them. */
export interface Source {
  label: string;
  matcher: Matcher;
  /** The build takes all that matches as it is, empty folders too. */
  isCopy?: boolean;
  /** No file matches, so a step before the build may have to make this path. */
  missing?: string;
}

export const inside = (folder: string, path: string): string => (folder && path ? `${folder}/${path}` : folder || path);

/** From the repository's root, which is empty. */
export function repositoryPath(...parts: string[]): string {
  const joined = parts.join("/");
  if (isCleanPath(joined)) return joined;
  const path = posix.join(...parts).replace(/\/$/, "");
  if (path.startsWith("..") || parts.some((part) => /^\/|:\/\//.test(part)))
    throw new Unresolved(`${parts.join("/")} is outside the repository`);
  return path === "." ? "" : path;
}

export const folderSource = (folder: string, label = folder || "the repository"): Source => ({
  label,
  matcher: literalMatcher(folder, "folder"),
});

/** The working tree, as one image's inference sees it. Whatever is consulted, present or not, is an input too. */
export class Checkout {
  readonly consulted = new Set<string>();

  constructor(
    readonly root: string,
    readonly files: FileSet,
    /** Shared between images. */
    private readonly memory: Map<string, unknown>,
  ) {}

  /** The same, with nothing consulted yet. */
  fresh(): Checkout {
    return new Checkout(this.root, this.files, this.memory);
  }

  remember<Value>(key: string, make: () => Value): Value {
    return this.memory.getOrInsertComputed(key, make) as Value;
  }

  /** Those at or above the path. A submodule is no such link, but what is in it is not listed. */
  linksOnTheWay(path: string): string[] {
    return this.files.links.filter((link) => `${path}/`.startsWith(`${link}/`));
  }

  isSymbolicLink(path: string): boolean {
    return lstatSync(`${this.root}/${path}`, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  }

  read(path: string): string | undefined {
    this.consulted.add(path);
    const isLinked = this.linksOnTheWay(path).length > 0;
    if (!isLinked && !this.files.has(path)) return undefined;
    try {
      const text = this.remember(`file ${path}`, () => readTextFile(`${this.root}/${path}`)?.text);
      if (text !== undefined && isLinked)
        this.consulted.add(posix.relative(this.root, realpathSync(`${this.root}/${path}`)));
      if (text === undefined) throw new Unresolved(`${path} is not checked out`);
      return text;
    } catch (error) {
      throw error instanceof Failure ? new Unresolved(`${path} cannot be read`) : error;
    }
  }

  /** For a search for names and paths, to which odd bytes in a source file make no difference. */
  skim(path: string): string {
    try {
      return this.read(path) ?? "";
    } catch (error) {
      if (!lstatSync(`${this.root}/${path}`, { throwIfNoEntry: false })?.isFile()) throw error;
      return readFileSync(`${this.root}/${path}`, "latin1");
    }
  }

  /** The files directly in the folder. */
  list(folder: string): string[] {
    const folders = this.remember("folders", () =>
      Map.groupBy(this.files.paths, (path) => path.slice(0, Math.max(0, path.lastIndexOf("/")))),
    );
    return folders.get(folder) ?? [];
  }

  /** The nearest file of that name in the folder or above it. */
  findUp(folder: string, name: string): { folder: string; text: string } | undefined {
    const text = this.read(inside(folder, name));
    if (text !== undefined) return { folder, text };
    return folder ? this.findUp(repositoryPath(folder, ".."), name) : undefined;
  }
}
