// The files in which version managers pin a language's version.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { recordAt, textAt } from "../../../core/files/data.ts";
import { textOfFile } from "../../../core/files/text-file.ts";
import { readToml } from "../../../core/files/toml-file.ts";

/** A version as its file spells it. */
export interface Pin {
  typed: string;
  file: string;
}

/** Finds the version in a file that exists. */
export type Place = [file: string, find: (path: string) => string | undefined];

const MISE_FILES = [
  "mise.toml",
  ".mise.toml",
  "mise/config.toml",
  ".mise/config.toml",
  ".config/mise.toml",
  ".config/mise/config.toml",
];

/** These leave the choice to the machine, or name a build that only the version manager can make. */
const NO_VERSION = /^(system|default|none)$|^(ref|path|sub-[\d.]+):|\{\{/;

/** The version is the pattern's first group. */
export const matching = (file: string, pattern: RegExp): Place => [file, (path) => pattern.exec(textOfFile(path))?.[1]];

/** A file whose first word, comments aside, is the version. */
export const onlyLineOf = (file: string): Place => matching(file, /^[ \t]*([^#\s]+)/m);

function inMiseFile(path: string, names: string[]): string | undefined {
  const tools = recordAt(readToml(path), "tools");
  const [first] = names.flatMap((name) => [tools[name] ?? tools[`core:${name}`] ?? []].flat());
  return textAt(first, "version") ?? textAt({ first }, "first");
}

/** asdf's and mise's files. `names` are those that the two have for the language. */
export const inToolManagers = (...names: string[]): Place[] => [
  matching(".tool-versions", new RegExp(`^[ \\t]*(?:${names.join("|")})[ \\t]+([^#\\s]+)`, "m")),
  ...MISE_FILES.map((file): Place => [file, (path) => inMiseFile(path, names)]),
];

export function pinIn(places: Place[], folder = "."): Pin | undefined {
  for (const [name, find] of places) {
    const file = join(folder, name);
    const typed = existsSync(file) ? find(file) : undefined;
    if (typed && !NO_VERSION.test(typed)) return { typed: typed.replace(/^prefix:|^v(?=\d)/, ""), file };
  }
  return undefined;
}

/** The folders above this one, up to the repository's root. Outside a repository there are none. */
function foldersAbove(): string[] {
  const folders: string[] = [];
  for (let folder = "."; !existsSync(join(folder, ".git")); folder = join(folder, "..")) {
    if (resolve(folder) === dirname(resolve(folder))) return [];
    folders.push(join(folder, ".."));
  }
  return folders;
}

/** Version managers look upwards, so a project in a folder has the root's pin unless it has its own. */
export const pinAbove = (places: Place[]): Pin | undefined =>
  foldersAbove()
    .map((folder) => pinIn(places, folder))
    .find((pin) => pin !== undefined);
