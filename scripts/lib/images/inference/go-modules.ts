import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside, repositoryPath } from "./checkout.ts";

/** The lines of one directive of go.mod or go.work, whether single or in a block, as words. */
export function directives(text: string, name: string): string[][] {
  const found = text
    .replace(/\/\/.*/g, "")
    .matchAll(new RegExp(`^[ \\t]*${name}\\b[ \\t]*(?:\\(([^)]*)\\)|(.*))`, "gm"));
  return [...found]
    .flatMap(([, block, line]) => (block ?? line ?? "").split("\n"))
    .map(unquotedWords)
    .filter((words) => words.length);
}

export const unquotedWords = (line: string) =>
  (line.match(/"[^"]*"|`[^`]*`|\S+/g) ?? []).map((word) => word.replace(/^["`]|["`]$/g, ""));

/** Where each module of the repository that the build may use lives, by its path. One may have several candidates. */
export function localModules(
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
