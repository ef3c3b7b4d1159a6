// How uv, Poetry and pip each install a project, and start a tool in it.
import { existsSync } from "node:fs";
import { isRecord, recordAt } from "../../../core/files/data.ts";
import { textOfFile } from "../../../core/files/text-file.ts";
import { type DependencyList, hasPackage, managedLists, plainLists, requirementFor } from "./python-dependencies.ts";

export type PythonManager = "uv" | "poetry";

export interface Installer {
  lists: DependencyList[];
  /** The words that start a tool. `undefined` where it cannot be had. */
  start(tool: string): string[] | undefined;
  /** Installs the project with those tools. `undefined` where there is nothing to install. */
  install(tools: string[]): string[] | undefined;
  build?: string[];
}

export function pythonManager(): PythonManager | undefined {
  const managers = ["poetry", "uv"] as const;
  return (
    managers.find((name) => existsSync(`${name}.lock`)) ??
    managers.find((name) => new RegExp(`^\\[tool\\.${name}\\b`, "m").test(textOfFile("pyproject.toml")))
  );
}

const listWith = (lists: DependencyList[], tool: string) => lists.find((list) => hasPackage(list, tool));

function managed(manager: PythonManager, pyproject: Record<string, unknown>): Installer {
  const lists = managedLists(pyproject);
  const flagNames = manager === "uv" ? { group: "--group", extra: "--extra" } : { group: "--with", extra: "--extras" };
  function flagsFor(tool: string): string[] {
    const { kind, name } = listWith(lists, tool) ?? {};
    return kind === "group" || kind === "extra" ? [`${flagNames[kind]}=${name}`] : [];
  }
  const sync = ["sync", ...(existsSync("uv.lock") ? ["--locked"] : [])];
  const isPackage =
    "build-system" in pyproject && recordAt(recordAt(pyproject, "tool"), "poetry")["package-mode"] !== false;
  return {
    lists,
    start(tool) {
      const isDeclared = listWith(lists, tool);
      if (manager === "poetry") return isDeclared && ["poetry", "run", tool];
      // uv can fetch a tool that only pre-commit, say, installs.
      return ["uv", "run", "--no-sync", ...(isDeclared ? [] : [`--with=${requirementFor(tool)}`]), tool];
    },
    install: (tools) => [
      manager,
      ...(manager === "uv" ? sync : ["install", "--no-interaction"]),
      ...new Set(tools.flatMap(flagsFor)),
    ],
    build: isPackage ? [manager, "build"] : undefined,
  };
}

/** Those that are named for the tests, or else for development. */
function listsForTests(lists: DependencyList[]): DependencyList[] {
  const named = (word: RegExp) =>
    lists.filter(({ name = "" }) => name.split(/[^a-z]+/i).some((part) => word.test(part)));
  const ofTests = named(/^test(s|ing)?$/);
  const main = lists.filter(({ name }) => name === "requirements.txt");
  return [...main, ...(ofTests.length ? ofTests : named(/^dev(elop(ment)?)?$/))];
}

function pip(pyproject: Record<string, unknown>): Installer {
  const lists = plainLists(pyproject);
  const isPackage =
    "build-system" in pyproject || existsSync("setup.py") || ("project" in pyproject && existsSync("src"));
  const textsOf = ({ entries }: DependencyList) =>
    [entries ?? []]
      .flat()
      .filter((entry) => !isRecord(entry))
      .map(String);
  function install(tools: string[]): string[] | undefined {
    const usual = listsForTests(lists);
    const ofTools = tools.flatMap((tool) => listWith([...usual, ...lists], tool) ?? []);
    const chosen = [...new Set([...lists.filter(({ kind }) => kind === "main"), ...usual, ...ofTools])];
    const comesWithPackage = ({ kind }: DependencyList) => isPackage && (kind === "main" || kind === "extra");
    const extras = chosen.filter(comesWithPackage).flatMap(({ name }) => name ?? []);
    const requirements = [
      ...(isPackage ? ["--editable", extras.length ? `.[${extras.join(",")}]` : "."] : []),
      ...chosen
        .filter((list) => !comesWithPackage(list))
        .flatMap((list) => (list.kind === "file" ? ["-r", `${list.name}`] : textsOf(list))),
      ...tools.map((tool) => (listWith(chosen, tool) ? tool : requirementFor(tool))),
    ];
    return requirements.length ? ["python", "-m", "pip", "install", ...requirements] : undefined;
  }
  return { lists, install, start: (tool) => ["python", "-m", tool] };
}

export const installerOf = (manager: PythonManager | undefined, pyproject: Record<string, unknown>): Installer =>
  manager ? managed(manager, pyproject) : pip(pyproject);
