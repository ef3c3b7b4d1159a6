// https://doc.rust-lang.org/cargo/reference/manifest.html
import { posix } from "node:path";
import { listAt, recordAt, textAt } from "../../core/files/data.ts";
import { literalMatcher } from "../../core/paths/matcher.ts";
import { Unresolved, unlessUnresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside, repositoryPath } from "./checkout.ts";

export interface Crate {
  name: string;
  folder: string;
  manifest: unknown;
}

export function manifestIn(checkout: Checkout, folder: string): unknown {
  const path = inside(folder, "Cargo.toml");
  const text = checkout.read(path);
  try {
    return text === undefined ? undefined : checkout.remember(`toml ${path}`, () => Bun.TOML.parse(text));
  } catch {
    throw new Unresolved(`${path} is not valid TOML`);
  }
}

/** All in the context, members of its workspace or not. A manifest that is no TOML is a template or a fixture. */
export function cratesIn(checkout: Checkout, context: string): Crate[] {
  return checkout.remember(`crates ${context}`, () => {
    const manifests = checkout.files
      .select(literalMatcher(context, "folder"))
      .filter((path) => posix.basename(path) === "Cargo.toml");
    return manifests.flatMap((path) => {
      const folder = repositoryPath(path, "..");
      const manifest = unlessUnresolved(() => manifestIn(checkout.fresh(), folder));
      const name = textAt(recordAt(manifest, "package"), "name");
      return name ? { name, folder, manifest } : [];
    });
  });
}

export function binariesOf(checkout: Checkout, { name, folder, manifest }: Crate): string[] {
  const stated = listAt(manifest, "bin").flatMap((binary) => textAt(binary, "name") ?? []);
  const files = checkout.files.select(literalMatcher(inside(folder, "src/bin"), "folder"));
  const inFolder = files.flatMap((path) => /src\/bin\/([^/]+?)(?:\/main)?\.rs$/.exec(path)?.[1] ?? []);
  return [...stated, ...inFolder, ...(checkout.files.has(inside(folder, "src/main.rs")) ? [name] : [])];
}

/** The folder of the workspace that the crate inherits from. */
export function workspaceOf(checkout: Checkout, { folder, manifest }: Crate): string | undefined {
  const stated = textAt(recordAt(manifest, "package"), "workspace");
  if (stated) return repositoryPath(folder, stated);
  for (let above = folder; ; above = repositoryPath(above, "..")) {
    if ("workspace" in Object(manifestIn(checkout, above))) return above;
    if (!above) return undefined;
  }
}

/** The folders of what it needs to be built, on any platform and with any feature. Its tests' needs are not among them. */
export function pathDependenciesOf(checkout: Checkout, crate: Crate): string[] {
  const root = workspaceOf(checkout, crate) ?? crate.folder;
  const inherited = recordAt(recordAt(manifestIn(checkout, root), "workspace"), "dependencies");
  const tables = [crate.manifest, ...Object.values(recordAt(crate.manifest, "target"))];
  const stated = tables.flatMap((table) =>
    ["dependencies", "build-dependencies", "build_dependencies"].flatMap((kind) =>
      Object.entries(recordAt(table, kind)),
    ),
  );
  const folderOf = (base: string, dependency: unknown) => {
    const path = textAt(dependency, "path");
    return path === undefined ? [] : [repositoryPath(base, path)];
  };
  // A patch may stand in for a dependency of any crate from a registry.
  const patches = [
    ...Object.values(recordAt(manifestIn(checkout, root), "patch")),
    recordAt(manifestIn(checkout, root), "replace"),
  ];
  return [
    ...stated.flatMap(([name, dependency]) =>
      textAt(dependency, "workspace") === "true" ? folderOf(root, inherited[name]) : folderOf(crate.folder, dependency),
    ),
    ...patches.flatMap((table) => Object.values(table ?? {})).flatMap((patch) => folderOf(root, patch)),
  ];
}
