// https://ko.build/configuration/
import { posix } from "node:path";
import { listAt, textAt } from "../../../core/files/data.ts";
import { type Checkout, inside } from "../../inference/checkout.ts";
import { directives } from "../../inference/go-modules.ts";
import { asideFolder } from "../aside.ts";
import { readEach, textOf } from "../documents.ts";
import { folderOf, pathFrom, type Reading, type Statement } from "../statement.ts";

interface KoBuild {
  origin: string;
  name?: string;
  /** Where ko runs. */
  folder: string;
  /** The main package, or a file in it. */
  main: string;
  /** The file that asks for it. */
  manifest?: string;
}

/** The variables that its config's templates read. ko refuses one that is not set at all. */
export function koVariables(checkout: Checkout, folder: string): string[] {
  const text = [".ko.yaml", ".ko.yml"].map((name) => textOf(checkout, inside(folder, name))).join("\n");
  return [...new Set(text.match(/(?<=\.Env\.)\w+/g))];
}

export function koRecipe(checkout: Checkout, { folder, main }: Pick<KoBuild, "folder" | "main">) {
  const path = main.endsWith(".go") ? folderOf(main) : main;
  const module = checkout.findUp(path, "go.mod")?.folder ?? folder;
  const fields = {
    mode: "ko",
    ko_working_directory: folder || ".",
    ko_importpath: `./${posix.relative(folder, path)}`.replace(/\/$/, ""),
    ko_go_version_file: module === folder ? "" : inside(module, "go.mod"),
  };
  return { context: folder, dockerfile: path, args: {}, contexts: {}, fields };
}

export function koStatement(checkout: Checkout, build: KoBuild): Statement {
  const recipe = koRecipe(checkout, build);
  const env = koVariables(checkout, build.folder)
    .map((variable) => `${variable}=`)
    .join("\n");
  const names = [build.name ?? [], posix.basename(recipe.dockerfile) || []].flat();
  return { ...recipe, origin: build.origin, trust: "bake", names, tags: [], fields: { ...recipe.fields, env } };
}

/** The packages of this repository that its Kubernetes manifests ask ko for. */
export function referencedPackages(checkout: Checkout, folder: string): KoBuild[] {
  const paths = checkout.files.paths.filter((path) => path.startsWith(folder) && !asideFolder(checkout, path));
  const modules = paths
    .filter((path) => posix.basename(path) === "go.mod")
    .map((path) => ({ folder: folderOf(path), name: directives(textOf(checkout, path), "module")[0]?.[0] ?? path }))
    .sort((a, b) => b.name.length - a.name.length);
  return paths
    .filter((path) => /\.ya?ml$/.test(path))
    .flatMap((path) =>
      (textOf(checkout, path).match(/(?<=ko:\/\/)[\w./-]+/g) ?? []).flatMap((imported) => {
        const module = modules.find(({ name }) => `${imported}/`.startsWith(`${name}/`));
        return module
          ? {
              origin: `${path}, ko://`,
              manifest: path,
              folder,
              main: inside(module.folder, imported.slice(module.name.length + 1)),
            }
          : [];
      }),
    );
}

export function koImages(checkout: Checkout): Reading[] {
  return readEach(checkout, /(^|\/)\.ko\.ya?ml$/, (document, path) => {
    const folder = folderOf(path);
    const configured = listAt(document, "builds").map((build) => {
      const [name, main] = [
        textAt(build, "id"),
        pathFrom(folder, textAt(build, "dir") ?? ".", textAt(build, "main") ?? "."),
      ];
      return { origin: `${path}, build ${name ?? main}`, name, folder, main };
    });
    const builds = [...configured, ...referencedPackages(checkout, folder)];
    // With only a base image set, ko builds the package that it is run in.
    if (!builds.length && checkout.files.has(inside(folder, "main.go")))
      builds.push({ origin: path, folder, main: folder });
    return builds.length
      ? builds.map((build) => koStatement(checkout, build))
      : [{ what: path, why: "it names no package to build" }];
  });
}
