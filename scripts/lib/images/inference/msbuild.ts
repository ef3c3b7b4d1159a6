// What an MSBuild project refers to: https://learn.microsoft.com/visualstudio/msbuild/msbuild-project-file-schema-reference
// Conditions are not worked out, so whatever any of them allows counts.
import { posix } from "node:path";
import { Parser } from "htmlparser2";
import { UNKNOWN } from "../../projects/shell/unknown.ts";
import { type Checkout, inside, repositoryPath } from "./checkout.ts";

interface Element {
  name: string;
  parent?: string;
  attributes: Record<string, string>;
  text: string;
}

/** Absolute, with the repository as `/`. One that starts with a property which only MSBuild knows starts with UNKNOWN. */
export interface References {
  projects: string[];
  /** Each may end in a wildcard. */
  files: { path: string; from: string }[];
}

const IMPLICIT_IMPORTS = ["Directory.Build.props", "Directory.Packages.props", "Directory.Build.targets"];
const NAMES_NO_INPUT = /^(Condition|Remove|Exclude|Link|LinkBase|Version|Label|Name|Text|Destination\w*|Outputs)$/;
const MOST_VALUES = 16;

function elementsOf(text: string): Element[] {
  const all: Element[] = [];
  const open: Element[] = [];
  const handler = {
    onopentag(name: string, attributes: Record<string, string>) {
      const element = { name, parent: open.at(-1)?.name, attributes, text: "" };
      all.push(element);
      open.push(element);
    },
    ontext(piece: string) {
      const element = open.at(-1);
      if (element) element.text += piece;
    },
    onclosetag: () => void open.pop(),
  };
  new Parser(handler, { xmlMode: true }).end(text);
  return all;
}

const folderOf = (file: string) => `${posix.dirname(`/${file}`)}/`;

function foldersAbove(file: string): string[] {
  const parts = file.split("/").slice(0, -1);
  return Array.from({ length: parts.length + 1 }, (_, depth) => parts.slice(0, depth).join("/"));
}

class Evaluation {
  readonly references: References = { projects: [], files: [] };
  private readonly properties = new Map<string, string[]>();
  private readonly elements = new Map<string, Element[]>();

  constructor(
    private readonly checkout: Checkout,
    private readonly project: string,
  ) {
    // The nearest of each is imported, and usually imports the next.
    const implicit = foldersAbove(project).flatMap((folder) => IMPLICIT_IMPORTS.map((name) => inside(folder, name)));
    for (const file of [...implicit, project]) this.import(file);
    for (const [file, elements] of this.elements) for (const element of elements) this.note(element, file);
  }

  private expand(typed: string, file: string): string[] {
    const builtIn: Record<string, string> = {
      msbuildthisfiledirectory: folderOf(file),
      msbuildprojectdirectory: folderOf(this.project),
    };
    let texts = [""];
    for (const [at, piece] of typed
      .replaceAll("\\", "/")
      .split(/\$\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)/)
      .entries()) {
      const name = piece.toLowerCase();
      const values = at % 2 ? (this.properties.get(name) ?? [builtIn[name] ?? UNKNOWN]) : [piece];
      texts = texts.flatMap((text) => values.map((value) => (text + value).slice(0, 4096))).slice(0, MOST_VALUES);
    }
    return texts;
  }

  private pathsIn(typed: string, file: string, folder: string): string[] {
    const items = this.expand(typed, file)
      .flatMap((text) => text.split(";"))
      .map((item) => item.trim())
      .filter(Boolean);
    return items.map((item) => (item.startsWith(UNKNOWN) ? item : posix.resolve(folder, item)));
  }

  private import(file: string): void {
    if (this.elements.has(file)) return;
    const text = this.checkout.skim(file);
    const elements = this.checkout.remember(`xml ${file}`, () => elementsOf(text));
    this.elements.set(file, elements);
    for (const { name, parent, attributes, text: value } of elements) {
      const key = name.toLowerCase();
      if (parent === "PropertyGroup")
        this.properties.set(key, [
          ...new Set([...this.expand(value.trim(), file), ...(this.properties.get(key) ?? [])]),
        ]);
      if (name !== "Import" || attributes.Sdk) continue;
      for (const path of this.pathsIn(attributes.Project ?? "", file, folderOf(file)))
        for (const each of filesAt(this.checkout, path)) this.import(each);
    }
  }

  private note({ name, parent, attributes, text }: Element, from: string): void {
    // An item in an imported file is still named from the project's folder.
    const pathsOf = (typed: string) => this.pathsIn(typed, from, folderOf(this.project));
    if (name === "ProjectReference" || name === "GlobalProjectReference") {
      this.references.projects.push(...pathsOf(attributes.Include ?? ""));
      return;
    }
    const typed = Object.entries(attributes).flatMap(([key, value]) => (NAMES_NO_INPUT.test(key) ? [] : value));
    const words =
      name === "Exec"
        ? typed.flatMap((command) => command.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ""))
        : typed;
    // A property that names a folder is only the start of other paths.
    const inText = NAMES_NO_INPUT.test(name)
      ? []
      : pathsOf(text).filter((path) => parent !== "PropertyGroup" || /\.\w+$/.test(path));
    for (const path of [...words.flatMap(pathsOf), ...inText]) this.references.files.push({ path, from });
  }
}

/** A test for the files that a reference may mean. What follows its last unknown part is looked for anywhere. */
export function referenceTest(path: string): (file: string) => boolean {
  if (!path.startsWith(UNKNOWN)) {
    const [start = "", open] = path.slice(1).split(/([*?\0])/);
    return (file) => (open ? file.startsWith(start) : file === start || file.startsWith(`${start}/`));
  }
  const known = path
    .slice(path.lastIndexOf(UNKNOWN) + 1)
    .replace(/^[./]*/, "")
    .replace(/[*?].*/, "");
  return (file) => known !== "" && `/${file}`.includes(`/${known}`);
}

export function filesAt(checkout: Checkout, path: string): string[] {
  if (!/[*?\0]/.test(path)) return [repositoryPath(path.slice(1))];
  const ending = posix.extname(path);
  return checkout.files.paths.filter((file) => file.endsWith(ending)).filter(referenceTest(path));
}

export const referencesOf = (checkout: Checkout, project: string): References =>
  new Evaluation(checkout, project).references;
