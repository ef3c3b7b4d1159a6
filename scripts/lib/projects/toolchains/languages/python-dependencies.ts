// What a Python project declares that it needs, and the versions that it pins its tools to.
import { existsSync } from "node:fs";
import { isRecord, listAt, recordAt, textAt } from "../../../core/files/data.ts";
import { textOfFile } from "../../../core/files/text-file.ts";
import { readToml } from "../../../core/files/toml-file.ts";

/** Some dependencies that are installed together. */
export interface DependencyList {
  /** An extra, a group or a file's path. Absent for those that always come. */
  name?: string;
  kind: "main" | "extra" | "group" | "file";
  /** As the file has them. */
  entries: unknown;
}

const REQUIREMENTS = "{requirements*.txt,*[-_]requirements.txt,requirements/*.txt,test{,s}/requirements*.txt}";

export const hasPackage = ({ entries }: DependencyList, name: string): boolean =>
  new RegExp(`"${name}(?![\\w-])`, "i").test(JSON.stringify(entries ?? ""));

const listsOf = (kind: DependencyList["kind"], named: Record<string, unknown>): DependencyList[] =>
  Object.entries(named).map(([name, entries]) => ({ kind, name, entries }));

/** For uv and Poetry. */
export function managedLists(pyproject: unknown): DependencyList[] {
  const project = recordAt(pyproject, "project");
  const tool = recordAt(pyproject, "tool");
  const poetry = recordAt(tool, "poetry");
  return [
    {
      kind: "main",
      entries: [project.dependencies, recordAt(tool, "uv")["dev-dependencies"], poetry["dev-dependencies"]],
    },
    ...listsOf("group", { ...recordAt(pyproject, "dependency-groups"), ...recordAt(poetry, "group") }),
    ...listsOf("extra", { ...recordAt(project, "optional-dependencies"), ...recordAt(poetry, "extras") }),
    { kind: "main", entries: poetry.dependencies },
  ];
}

/** With the groups that it includes. pip reads groups by itself only since 25.1. */
function groupEntries(groups: Record<string, unknown>, name: string, seen = new Set<string>()): unknown[] {
  if (seen.has(name)) return [];
  seen.add(name);
  return listAt(groups, name).flatMap((entry) =>
    isRecord(entry) ? groupEntries(groups, `${entry["include-group"]}`, seen) : [entry],
  );
}

/** setup.py is a program, so only the names of its extras can be told, and each is taken to have all that the file names. */
function setuptoolsExtras(): Record<string, unknown> {
  const [, section = ""] =
    /^\[options\.extras_require\]([^[]*(?:(?<!\n)\[[^[]*)*)/m.exec(textOfFile("setup.cfg")) ?? [];
  const ofConfig = section.split(/^(?=\w)/m).map((entry) => entry.split(/[\s=;]+/));
  const script = textOfFile("setup.py").replaceAll("'", '"');
  const names = /extras_require/i.test(script)
    ? (script.match(/\b(?:tests?|testing|dev)(?="\]? *[:=]| *= *\[)/g) ?? [])
    : [];
  const ofScript = names.map((name) => [name, ...(script.match(/(?<=")[\w-]+/g) ?? [])]);
  return Object.fromEntries(
    [...ofConfig, ...ofScript].flatMap(([name, ...entries]) => (name ? [[name, entries]] : [])),
  );
}

/** For pip, which also gets what PDM and Hatch would install for development. */
export function plainLists(pyproject: unknown): DependencyList[] {
  const project = recordAt(pyproject, "project");
  const tool = recordAt(pyproject, "tool");
  const groups = recordAt(pyproject, "dependency-groups");
  const ofHatch = Object.entries(recordAt(recordAt(tool, "hatch"), "envs")).map(([name, env]) => [
    name === "default" ? "dev" : name.replace(/^hatch-/, ""),
    [...listAt(env, "dependencies"), ...listAt(env, "extra-dependencies")],
  ]);
  const files = [...new Bun.Glob(REQUIREMENTS).scanSync()].sort();
  return [
    { kind: "main", entries: project.dependencies },
    ...listsOf("extra", { ...setuptoolsExtras(), ...recordAt(project, "optional-dependencies") }),
    ...listsOf("group", Object.fromEntries(Object.keys(groups).map((name) => [name, groupEntries(groups, name)]))),
    ...listsOf("group", recordAt(recordAt(tool, "pdm"), "dev-dependencies")),
    ...listsOf("group", Object.fromEntries(ofHatch)),
    ...listsOf("file", Object.fromEntries(files.map((path) => [path, textOfFile(path).split(/\s+/)]))),
  ];
}

/** A hook that is frozen at a commit has its version in a comment. */
function versionInPreCommit(tool: string): string | undefined {
  const repository = new RegExp(
    `repo:.*/(?:mirrors-)?${tool}(?:-pre-commit)?(?:-mirror)?(?:\\.git)?/?["']?\\s*$`,
    "im",
  );
  const entry = textOfFile(".pre-commit-config.yaml")
    .split(/^[ \t]*- (?=repo:|rev:)/m)
    .find((each) => repository.test(each));
  return /^[ \t]*rev:(?:.*frozen:)?[ \t"']*v?(\d+\.\d[\w.]*)/m.exec(entry ?? "")?.[1];
}

/** The requirement for a tool that the project uses and does not depend on, at the version that it pins elsewhere. */
export function requirementFor(tool: string): string {
  const ownFile = [`${tool}.toml`, `.${tool}.toml`].find((name) => existsSync(name));
  const settings = ownFile ? readToml(ownFile) : recordAt(recordAt(readToml("pyproject.toml"), "tool"), tool);
  const version = versionInPreCommit(tool) ?? textAt(settings, "required-version");
  if (!version) return tool;
  return /^\d/.test(version)
    ? `${tool}==${version}${version.includes(".") ? "" : ".*"}`
    : tool + version.replaceAll(" ", "");
}
