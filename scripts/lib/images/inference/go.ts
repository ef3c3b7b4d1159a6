import { posix } from "node:path";
import { literalMatcher } from "../../core/paths/matcher.ts";
import { Unresolved, unlessUnresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, folderSource, inside, repositoryPath, type Source } from "./checkout.ts";
import { wildcardMatcher } from "./docker.ts";
import type { Entry } from "./entry.ts";
import { localModules, unquotedWords } from "./go-modules.ts";
import { koConfigIn } from "./ko-config.ts";
import type { Mentions } from "./mentions.ts";
import type { Narrowing } from "./narrowing.ts";

const COMPILED = /^(?![._])[^/]*(?<!_test)\.(go|c|cc|cpp|cxx|h|hh|hpp|hxx|m|s|S|sx|f|F|for|f90|swig|swigcxx|syso|pgo)$/;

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

const folderOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf("/")));
const isCompiledIn = (folder: string) => (path: string) =>
  folderOf(path) === folder && COMPILED.test(posix.basename(path));
const goFilesIn = (checkout: Checkout, folder: string) =>
  checkout.list(folder).filter((path) => path.endsWith(".go") && isCompiledIn(folder)(path));

/** Follows imports without asking Go. */
class Program {
  readonly packages = new Set<string>();
  readonly sources: Source[] = [];
  /** A file that uses cgo, if one does. */
  cgo?: string;

  constructor(private readonly checkout: Checkout) {}

  /** Adds what `go build` would for a path such as `./cmd/api`, `./cmd/...` or an import path. Gives its folders. */
  add(start: string, typed: string): string[] {
    const path = typed.replace(/^ko:\/\//, "").replace(/\/\.{3}$/, "");
    const relative = /^\.\.?(\/|$)/.test(path) ? repositoryPath(start, path) : undefined;
    const { modules, roots } = localModules(this.checkout, relative ?? start);
    function foldersOf(imported: string): string[] {
      const owners = modules.filter(([module]) => `${imported}/`.startsWith(`${module}/`));
      const longest = Math.max(...owners.map(([module]) => module.length));
      return owners
        .filter(([module]) => module.length === longest)
        .map(([module, folder]) => inside(folder, imported.slice(module.length + 1)));
    }
    const named = relative === undefined ? foldersOf(path) : [relative];
    if (!named.length) throw new Unresolved(`${typed} is in no module of the repository`);
    const main = typed.endsWith("/...") ? named.flatMap((folder) => this.packagesBelow(folder)) : named;
    this.sources.push(...roots.map((folder) => folderSource(inside(folder, "vendor"))));
    const waiting = new Set(main);
    for (const folder of waiting) for (const imported of this.read(folder).flatMap(foldersOf)) waiting.add(imported);
    return main;
  }

  private packagesBelow(folder: string): string[] {
    const below = literalMatcher(folder, "folder");
    // A package that is deleted, or new, changes what is built too.
    this.sources.push({
      label: `the Go packages ./${inside(folder, "...")}`,
      matcher: { ...below, test: (path) => below.test(path) && isCompiledIn(folderOf(path))(path) },
    });
    const folders = new Set(this.checkout.files.select(below).map(folderOf));
    return [...folders].filter(
      (each) => !/(^|\/)(testdata|vendor|[._][^/]*)(\/|$)/.test(each) && goFilesIn(this.checkout, each).length,
    );
  }

  /** Notes a package's files, and gives what it imports. */
  private read(folder: string): string[] {
    const files = goFilesIn(this.checkout, folder);
    if (!files.length) throw new Unresolved(`${folder || "the root"} has no Go file; it may be generated`);
    this.packages.add(folder);
    this.sources.push({
      label: `the Go package ./${folder}`,
      matcher: { ...literalMatcher(folder, "folder"), test: isCompiledIn(folder), reachesInto: () => false },
    });
    return files.flatMap((file) => {
      const text = this.checkout.read(file) ?? "";
      const { imports, embeds } = this.checkout.remember(`go ${file}`, () => readGoFile(text));
      if (imports.includes("C")) this.cgo = file;
      for (const pattern of embeds)
        this.sources.push({ label: `go:embed ${pattern} in ${file}`, matcher: wildcardMatcher(folder, pattern) });
      return imports;
    });
  }
}

/** What ko compiles. Throws Unresolved. */
export function koSources(checkout: Checkout, { koFolder, koImportPath, goVersionFile }: Entry): Source[] {
  const start = repositoryPath(koFolder);
  if (goVersionFile) checkout.consulted.add(repositoryPath(goVersionFile));
  koConfigIn(checkout, start);
  const program = new Program(checkout);
  const data = program.add(start, koImportPath).map((folder) => inside(folder, "kodata"));
  if (program.cgo) throw new Unresolved(`${program.cgo} uses cgo, which may include any file`);
  const link = checkout.files.links.find((path) => data.some((folder) => `${path}/`.startsWith(`${folder}/`)));
  if (link) throw new Unresolved(`ko follows the link ${link}`);
  return [...data.map((folder) => folderSource(folder)), ...program.sources];
}

/** Knows the packages that a Dockerfile builds, and the others. Throws Unresolved. */
export function goNarrowing(checkout: Checkout, context: string, packages: string[], mentions: Mentions): Narrowing {
  const program = new Program(checkout);
  for (const typed of packages) program.add(context, typed);
  // The list may have fallen behind the Dockerfile.
  for (const word of mentions.relativePaths) {
    const folder = unlessUnresolved(() => repositoryPath(context, word.replace(/\/(\.{3}|[^/]+\.go)$/, "")));
    if (folder === undefined || program.packages.has(folder)) continue;
    if (word.endsWith("/...") || goFilesIn(checkout, folder).length)
      program.add(context, word.replace(/\/[^/]+\.go$/, ""));
  }
  // A generator may run any package.
  if (mentions.has("generate")) return { tools: ["go"], sources: program.sources, isOthers: () => false };
  function isOtherProgram(path: string): boolean {
    const folder = /^(?:.*\/)?cmd\/[^/]+(?=\/)/.exec(path)?.[0];
    if (!folder || mentions.runsMake || !goFilesIn(checkout, folder).length) return false;
    return ![...program.packages].some((needed) => `${needed}/`.startsWith(`${folder}/`));
  }
  // Any other file may be read by a command or copied into the image, wherever it lies.
  const isOthers = (path: string) =>
    /\.go$|(^|\/)testdata\//.test(path) ||
    isOtherProgram(path) ||
    (/(^|\/)Dockerfile[^/]*$/.test(path) && goFilesIn(checkout, folderOf(path)).length > 0);
  // Go stamps a program with what .git says, and C may include any file.
  const mayRead = (path: string) => program.cgo !== undefined || /(^|\/)\.git\/|\.h$/.test(path);
  return { tools: ["go"], sources: program.sources, isOthers, mayRead };
}
