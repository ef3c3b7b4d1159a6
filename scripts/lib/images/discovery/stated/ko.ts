// https://ko.build/configuration/
import { posix } from "node:path";
import { type Checkout, inside } from "../../inference/checkout.ts";
import { directives } from "../../inference/go-modules.ts";
import { asideFolder } from "../aside.ts";
import { readEach, textOf } from "../documents.ts";
import { folderOf, listAt, pathFrom, type Reading, type Statement, textAt } from "../statement.ts";

interface KoBuild {
  origin: string;
  name?: string;
  /** Where ko runs. */
  folder: string;
  /** The main package, or a file in it. */
  main: string;
}

export function koStatement(checkout: Checkout, { origin, name, folder, main }: KoBuild): Statement {
  const path = main.endsWith(".go") ? folderOf(main) : main;
  const module = checkout.findUp(path, "go.mod")?.folder ?? folder;
  // ko refuses a template whose variable is not set at all.
  const variables = new Set(textOf(checkout, inside(folder, ".ko.yaml")).match(/(?<=\.Env\.)\w+/g));
  const fields = {
    mode: "ko",
    ko_working_directory: folder || ".",
    ko_importpath: `./${posix.relative(folder, path)}`.replace(/\/$/, ""),
    ko_go_version_file: module === folder ? "" : inside(module, "go.mod"),
    env: [...variables].map((variable) => `${variable}=`).join("\n"),
  };
  const names = [name ?? [], posix.basename(path) || []].flat();
  return { origin, trust: "bake", names, tags: [], context: folder, dockerfile: path, args: {}, contexts: {}, fields };
}

/** The packages of this repository that its Kubernetes manifests ask ko for. */
function referencedPackages(checkout: Checkout, folder: string): KoBuild[] {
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
          ? { origin: `${path}, ko://`, folder, main: inside(module.folder, imported.slice(module.name.length + 1)) }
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
