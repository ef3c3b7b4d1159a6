// The checks of a uv or Poetry project, by the tools that it configures or depends on.
import { existsSync } from "node:fs";
import { recordAt } from "../../../core/files/data.ts";
import { readTextFile } from "../../../core/files/text-file.ts";
import { readToml } from "../../../core/files/toml-file.ts";
import type { Absent, Action, Checks } from "../toolchain.ts";

type PythonManager = "uv" | "poetry";

const OWN_FILES: Record<string, string[]> = {
  ruff: ["ruff.toml", ".ruff.toml"],
  flake8: [".flake8"],
  mypy: ["mypy.ini", ".mypy.ini"],
  pytest: ["pytest.ini", "pytest.toml"],
};

const textOf = (path: string) => readTextFile(path, { orLatin1: true })?.text ?? "";

export function pythonManager(): PythonManager | undefined {
  const managers = ["poetry", "uv"] as const;
  return (
    managers.find((name) => existsSync(`${name}.lock`)) ??
    managers.find((name) => new RegExp(`^\\[tool\\.${name}\\b`, "m").test(textOf("pyproject.toml")))
  );
}

/** Each list of dependencies, with the flags that install it. */
function dependencyLists(pyproject: unknown, manager: PythonManager): { flags: string[]; list: unknown }[] {
  const [project, tool] = [recordAt(pyproject, "project"), recordAt(pyproject, "tool")];
  const poetry = recordAt(tool, "poetry");
  const [group, extra] = manager === "uv" ? ["--group", "--extra"] : ["--with", "--extras"];
  const under = (flag: string, lists: Record<string, unknown>) =>
    Object.entries(lists).map(([name, list]) => ({ flags: [`${flag}=${name}`], list }));
  return [
    { flags: [], list: [project.dependencies, recordAt(tool, "uv")["dev-dependencies"], poetry["dev-dependencies"]] },
    ...under(group, { ...recordAt(pyproject, "dependency-groups"), ...recordAt(poetry, "group") }),
    ...under(extra, { ...recordAt(project, "optional-dependencies"), ...recordAt(poetry, "extras") }),
    { flags: [], list: poetry.dependencies },
  ];
}

export function pythonTools(manager: PythonManager, version: string | undefined): { install: Action; checks: Checks } {
  const pyproject = readToml("pyproject.toml");
  const [settings, lists] = [recordAt(pyproject, "tool"), dependencyLists(pyproject, manager)];
  const env = version ? { UV_PYTHON: version } : {};
  const installFlags = new Set<string>();
  const listWith = (name: string) =>
    lists.find(({ list }) => new RegExp(`"${name}(?![\\w-])`, "i").test(JSON.stringify(list ?? "")));
  const isUsed = (name: string) =>
    name in settings || OWN_FILES[name]?.some((file) => existsSync(file)) || Boolean(listWith(name));

  function tool(name: string, ...args: string[]): Action | undefined {
    const declared = listWith(name);
    // uv can fetch a tool that only pre-commit, say, installs.
    if (!isUsed(name) || (!declared && manager === "poetry")) return undefined;
    for (const flag of declared?.flags ?? []) installFlags.add(flag);
    const flags = manager === "uv" ? ["--no-sync", ...(declared ? [] : [`--with=${name}`])] : [];
    return { command: [manager, "run", ...flags, name, ...args], env };
  }
  const none = (names: string, required = false): Absent => ({
    missing: `the project does not use ${names}`,
    required,
  });

  const ruffSettings = [...(OWN_FILES.ruff ?? []), "pyproject.toml", ".pre-commit-config.yaml"].map(textOf).join("\n");
  const ruffFormats = /^\[(tool\.ruff\.)?format\]|\bruff[- ]format\b/m.test(ruffSettings);
  const mypyFiles = ["files", "packages", "modules"].some((key) => key in recordAt(settings, "mypy"));
  const checks = {
    format:
      (ruffFormats ? tool("ruff", "format", "--diff") : tool("black", "--check", "--diff", ".")) ??
      none("ruff format or black"),
    lint: tool("ruff", "check", "--no-fix") ?? tool("flake8", "--extend-exclude=.venv") ?? none("ruff or flake8"),
    typecheck: tool("mypy", ...(mypyFiles ? [] : [existsSync("src") ? "src" : "."])) ?? none("mypy"),
    test: tool("pytest") ?? none("pytest", true),
    build:
      "build-system" in pyproject && recordAt(settings, "poetry")["package-mode"] !== false
        ? { command: [manager, "build"], env }
        : { missing: "the project is no package" },
  };
  const install =
    manager === "uv" ? ["sync", ...(existsSync("uv.lock") ? ["--locked"] : [])] : ["install", "--no-interaction"];
  return { checks, install: { command: [manager, ...install, ...installFlags], env } };
}
