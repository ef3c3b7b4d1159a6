import { posix } from "node:path";
import { applySplices, type Splice } from "../../core/files/splice.ts";
import { readTextFile, type TextFile } from "../../core/files/text-file.ts";

/** Changes to files, held back until all are known, so that a file that is refused leaves none half done. */
export class Drafts {
  private readonly drafts = new Map<string, TextFile>();

  get files(): TextFile[] {
    return [...this.drafts.values()];
  }

  read(path: string): TextFile | undefined {
    const name = posix.normalize(path);
    return this.drafts.get(name) ?? readTextFile(name, { orLatin1: !/\.(json|toml)$/.test(name) });
  }

  /** Tells whether the file exists and has a place to change. */
  edit(path: string, find: (text: string) => Splice[]): boolean {
    const file = this.read(path);
    const splices = file ? find(file.text) : [];
    if (file && splices.length) this.drafts.set(file.name, { ...file, text: applySplices(file.text, splices) });
    return splices.length > 0;
  }

  /** The same, for the first match of a pattern, whose own lookbehind finds the place. */
  replace(path: string, pattern: RegExp, text: string): boolean {
    return this.edit(path, (old) => {
      const match = pattern.exec(old);
      return match ? [{ start: match.index, end: match.index + match[0].length, text }] : [];
    });
  }
}

/** Writes a version into the project in a folder, and tells whether there was a place for it. */
export type Stamper = (drafts: Drafts, folder: string, version: string) => boolean | Promise<boolean>;
