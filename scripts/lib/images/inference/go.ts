import { literalMatcher } from "../../core/paths/matcher.ts";
import { Unresolved } from "../dockerfile/instructions.ts";
import { type Checkout, folderSource, inside, repositoryPath, type Source } from "./checkout.ts";
import { wildcardMatcher } from "./docker.ts";

const COMPILED = /^(?![._])[^/]*(?<!_test)\.(go|c|cc|cpp|cxx|h|hh|hpp|hxx|m|s|S|sx|f|F|for|f90|swig|swigcxx|syso|pgo)$/;

/** The lines of one directive of go.mod or go.work, whether single or in a block, as words. */
function directives(text: string, name: string): string[][] {
  const found = text
    .replace(/\/\/.*/g, "")
    .matchAll(new RegExp(`^[ \\t]*${name}\\b[ \\t]*(?:\\(([^)]*)\\)|(.*))`, "gm"));
  return [...found]
    .flatMap(([, block, line]) => (block ?? line ?? "").split("\n"))
    .map(unquotedWords)
    .filter((words) => words.length);
}

const unquotedWords = (line: string) =>
  (line.match(/"[^"]*"|`[^`]*`|\S+/g) ?? []).map((word) => word.replace(/^["`]|["`]$/g, ""));

/** Where each module of the repository that the build may use lives, by its path. One may have several candidates. */
function localModules(
  checkout: Checkout,
  start: string,
): { modules: [path: string, folder: string][]; roots: string[] } {
  const [work, own] = [checkout.findUp(start, "go.work"), checkout.findUp(start, "go.mod")];
  if (!work && !own) throw new Unresolved(`${start || "the repository"} is in no Go module`);
  const used = work ? directives(work.text, "use").map(([folder = ""]) => repositoryPath(work.folder, folder)) : [];
  const mains = [...new Set([...used, ...(own ? [own.folder] : [])])];
  const modules: [string, string][] = [];
  const manifests = mains.map((folder) => ({ folder, text: checkout.read(inside(folder, "go.mod")) ?? "" }));
  for (const { folder, text } of manifests) modules.push([directives(text, "module")[0]?.[0] ?? "\0", folder]);
  for (const { folder, text } of [...(work ? [work] : []), ...manifests]) {
    for (const words of directives(text, "replace")) {
      const to = words[words.indexOf("=>") + 1] ?? "";
      if (/^\.{0,2}\/|^\.\.?$/.test(to)) modules.push([words[0] ?? "", repositoryPath(folder, to)]);
    }
  }
  // Every module's requirements take part in choosing versions, imported or not.
  for (const [, folder] of modules)
    for (const name of ["go.mod", "go.sum"]) checkout.consulted.add(inside(folder, name));
  if (work) checkout.consulted.add(inside(work.folder, "go.work.sum"));
  return { modules, roots: [work, own].flatMap((found) => found?.folder ?? []) };
}

/** Build constraints are not looked at, so this holds for every platform. */
function readGoFile(text: string): { imports: string[]; embeds: string[] } {
  const code = text.replace(
    /\/\/.*|\/\*[\s\S]*?\*\/|("(?:\\.|[^"\\\n])*"|`[^`]*`|'(?:\\.|[^'\\\n])+')/g,
    (_, literal) => literal ?? " ",
  );
  const header = code.slice(0, code.search(/^(func|type|var|const)\b|$(?![\s\S])/m));
  const embeds = [...text.matchAll(/^[ \t]*\/\/go:embed[ \t](.*)/gm)].flatMap(([, line = ""]) => unquotedWords(line));
  return {
    imports: unquotedWords(header.match(/"[^"]*"|`[^`]*`/g)?.join(" ") ?? ""),
    embeds: embeds.map((pattern) => pattern.replace(/^all:/, "")),
  };
}

/** What ko compiles for the import path, without asking Go. Throws Unresolved. */
export function goSources(checkout: Checkout, start: string, importPath: string): Source[] {
  const { modules, roots } = localModules(checkout, start);
  if (/-(modfile|overlay)\b|\bGOWORK\b/.test(checkout.read(inside(start, ".ko.yaml")) ?? ""))
    throw new Unresolved(".ko.yaml changes how modules are found");
  function foldersOf(path: string): string[] {
    const owners = modules.filter(([module]) => `${path}/`.startsWith(`${module}/`));
    const longest = Math.max(...owners.map(([module]) => module.length));
    return owners
      .filter(([module]) => module.length === longest)
      .map(([module, folder]) => inside(folder, path.slice(module.length + 1)));
  }
  const main = /^\.\.?(\/|$)/.test(importPath)
    ? [repositoryPath(start, importPath)]
    : foldersOf(importPath.replace(/^ko:\/\//, ""));
  if (!main.length) throw new Unresolved(`${importPath} is in no module of the repository`);
  const sources = [
    ...main.map((folder) => inside(folder, "kodata")),
    ...roots.map((folder) => inside(folder, "vendor")),
  ].map((folder) => folderSource(folder));
  const link = checkout.files.links.find((path) =>
    main.some((folder) => `${path}/`.startsWith(`${inside(folder, "kodata")}/`)),
  );
  if (link) throw new Unresolved(`ko follows the link ${link}`);

  const packages = new Set(main);
  for (const folder of packages) {
    const base = folder && `${folder}/`;
    const isCompiled = (path: string) => path.startsWith(base) && COMPILED.test(path.slice(base.length));
    const files = checkout.list(folder).filter((path) => path.endsWith(".go") && isCompiled(path));
    if (!files.length) throw new Unresolved(`${folder || "the root"} has no Go file; it may be generated`);
    sources.push({
      label: `the Go package ./${folder}`,
      matcher: { ...literalMatcher(folder, "folder"), test: isCompiled, reachesInto: () => false },
    });
    for (const file of files) {
      const text = checkout.read(file) ?? "";
      const { imports, embeds } = checkout.remember(`go ${file}`, () => readGoFile(text));
      if (imports.includes("C")) throw new Unresolved(`${file} uses cgo, which may include any file`);
      for (const imported of imports.flatMap(foldersOf)) packages.add(imported);
      sources.push(
        ...embeds.map((pattern) => ({
          label: `go:embed ${pattern} in ${file}`,
          matcher: wildcardMatcher(folder, pattern),
        })),
      );
    }
  }
  return sources;
}
