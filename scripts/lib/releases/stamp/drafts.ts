import { posix } from "node:path";
import { placesInJson } from "../../core/files/json-places.ts";
import type { Place } from "../../core/files/place.ts";
import { applySplices, type Splice } from "../../core/files/splice.ts";
import { newTextFile, readTextFile, type TextFile } from "../../core/files/text-file.ts";
import { placesInToml } from "../../core/files/toml-places.ts";

/** Changes to files, held back until all are known, so that a file that is refused leaves none half done. */
export class Drafts {
  private readonly drafts = new Map<string, TextFile>();
  /** By the file's text. A lockfile may be large, and several packages look at it. */
  private readonly parsed = new Map<string, Place[]>();

  get files(): TextFile[] {
    return [...this.drafts.values()];
  }

  /** Those whose text is no longer what is on the disk. */
  get changed(): TextFile[] {
    return this.files.filter(({ name, text }) => this.original(name)?.text !== text);
  }

  private original(name: string): TextFile | undefined {
    return readTextFile(name, { orLatin1: !/\.(json|toml)$/.test(name) });
  }

  read(path: string): TextFile | undefined {
    const name = posix.normalize(path);
    return this.drafts.get(name) ?? this.original(name);
  }

  /** Creates the file if there is none. */
  write(path: string, text: string): void {
    const file = this.read(path) ?? newTextFile(posix.normalize(path));
    this.drafts.set(file.name, { ...file, text });
  }

  /** Tells whether the file exists and has a place to change. */
  edit(path: string, find: (text: string) => Splice[]): boolean {
    const file = this.read(path);
    const splices = file ? find(file.text) : [];
    if (file && splices.length) this.write(path, applySplices(file.text, splices));
    return splices.length > 0;
  }

  /** The same, for a pattern whose own lookbehind finds the place: its first match, or with the flag g each. */
  replace(path: string, pattern: RegExp, text: string): boolean {
    return this.edit(path, (old) => {
      const matches = pattern.global
        ? [...old.matchAll(pattern)]
        : [pattern.exec(old)].filter((match) => match !== null);
      return matches.map(({ 0: found, index }) => ({ start: index, end: index + found.length, text }));
    });
  }

  /** The text values of a JSON file, or of any other as TOML. */
  places(path: string): Place[] {
    const file = this.read(path);
    if (!file) return [];
    const parse = file.name.endsWith(".json") ? placesInJson : placesInToml;
    return this.parsed.getOrInsertComputed(file.text, () => parse(file));
  }

  /** Changes each of those for which there is a new value. Tells whether there was any. */
  set(path: string, valueFor: (place: Place) => string | false | undefined): boolean {
    return this.edit(path, () =>
      this.places(path).flatMap((place) => {
        const text = valueFor(place);
        return text ? { ...place, text } : [];
      }),
    );
  }
}

/** Writes a version into the project in a folder, and tells whether there was a place for it. */
export type Stamper = (drafts: Drafts, folder: string, version: string) => boolean | Promise<boolean>;
