// The names that TypeScript's settings give to paths: https://www.typescriptlang.org/tsconfig/#paths
import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { recordAt, textAt } from "../../core/files/data.ts";
import { listed } from "../../projects/workflows/events.ts";
import type { Checkout } from "./checkout.ts";

export interface Alias {
  /** With at most one star. */
  name: string;
  /** From the repository's root, likewise. */
  targets: string[];
}

export const SETTINGS_FILE = /(^|\/)[jt]sconfig[^/]*\.json$/;

/** Those of the files and of all that they extend. `folderOf` finds a workspace package by its name. */
export function aliasesIn(
  checkout: Checkout,
  files: string[],
  folderOf: (name: string) => string | undefined,
): Alias[] {
  const settings = new Map<string, unknown>();
  function read(file: string): void {
    if (settings.has(file) || !checkout.files.has(file)) return;
    const data = parse(checkout.read(file) ?? "");
    settings.set(file, data);
    for (const base of listed(recordAt({ data }, "data").extends)) {
      const [, name = "", rest = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(base) ?? [];
      const path = base.startsWith(".") ? posix.join(file, "..", base) : posix.join(folderOf(name) ?? "..", rest);
      for (const each of [path, `${path}.json`, `${path}/tsconfig.json`]) read(each);
    }
  }
  files.forEach(read);

  const optionsOf = (file: string) => recordAt(settings.get(file), "compilerOptions");
  // Which file's baseUrl holds depends on the order of extending, so each counts.
  const bases = [...settings.keys()].flatMap((file) =>
    listed(textAt(optionsOf(file), "baseUrl")).map((base) => posix.join(file, "..", base)),
  );
  const stated = [...settings.keys()].flatMap((file) =>
    Object.entries(recordAt(optionsOf(file), "paths")).map(([name, typed]) => ({
      name,
      targets: listed(typed).flatMap((target) =>
        [posix.dirname(file), ...bases].map((base) => posix.join(base, target)),
      ),
    })),
  );
  return [...stated, { name: "*", targets: bases.map((base) => posix.join(base, "*")) }];
}

/** Where an import may lead by them. */
export function pathsFor(specifier: string, aliases: Alias[]): string[] {
  return aliases.flatMap(({ name, targets }) => {
    const [start = "", end] = name.split("*");
    if (end === undefined) return specifier === name ? targets : [];
    if (!specifier.startsWith(start) || !specifier.endsWith(end)) return [];
    return targets.map((target) =>
      target.replace("*", () => specifier.slice(start.length, specifier.length - end.length)),
    );
  });
}
