// The checks of a Python project, by the tools that it configures or depends on.
import { existsSync } from "node:fs";
import { recordAt } from "../../../core/files/data.ts";
import { textOfFile } from "../../../core/files/text-file.ts";
import { readToml } from "../../../core/files/toml-file.ts";
import { filesBelow } from "../files.ts";
import { firstTestFile } from "../test-files.ts";
import type { Absent, Action, Checks } from "../toolchain.ts";
import { hasPackage } from "./python-dependencies.ts";
import { installerOf, type PythonManager } from "./python-installers.ts";

const OWN_FILES: Record<string, string[]> = {
  ruff: ["ruff.toml", ".ruff.toml"],
  flake8: [".flake8"],
  mypy: ["mypy.ini", ".mypy.ini"],
  pytest: ["pytest.ini", "pytest.toml"],
};

const none = (names: string, required = false): Absent => ({ missing: `the project does not use ${names}`, required });

/** `manager` is absent for a project that pip installs. */
export function pythonTools(manager: PythonManager | undefined): { install?: Action; checks: Checks } {
  const pyproject = readToml("pyproject.toml");
  const settings = recordAt(pyproject, "tool");
  const installer = installerOf(manager, pyproject);
  const needed: string[] = [];

  const isUsed = (name: string) =>
    name in settings ||
    OWN_FILES[name]?.some((file) => existsSync(file)) ||
    installer.lists.some((list) => hasPackage(list, name));
  function start(name: string, ...args: string[]): Action | undefined {
    const words = installer.start(name);
    if (words && !needed.includes(name)) needed.push(name);
    return words && { command: [...words, ...args] };
  }
  const ifUsed = (name: string, ...args: string[]) => (isUsed(name) ? start(name, ...args) : undefined);

  function tests(): Action | undefined {
    if (isUsed("pytest")) return start("pytest");
    if (!firstTestFile("python", filesBelow("."))) return undefined;
    const isDjango = existsSync("manage.py");
    // pytest runs unittest's tests too, and finds them in more layouts.
    return isDjango
      ? { command: [...(manager ? [manager, "run"] : []), "python", "manage.py", "test"] }
      : start("pytest");
  }

  const ruffSettings = [...(OWN_FILES.ruff ?? []), "pyproject.toml", ".pre-commit-config.yaml"]
    .map(textOfFile)
    .join("\n");
  const ruffFormats = /^\[(tool\.ruff\.)?format\]|\bruff[- ]format\b/m.test(ruffSettings);
  const mypyHasFiles = ["files", "packages", "modules"].some((key) => key in recordAt(settings, "mypy"));
  const checks = {
    format:
      (ruffFormats ? ifUsed("ruff", "format", "--diff") : ifUsed("black", "--check", "--diff", ".")) ??
      none("ruff format or black"),
    lint: ifUsed("ruff", "check", "--no-fix") ?? ifUsed("flake8", "--extend-exclude=.venv") ?? none("ruff or flake8"),
    typecheck: ifUsed("mypy", ...(mypyHasFiles ? [] : [existsSync("src") ? "src" : "."])) ?? none("mypy"),
    test: tests() ?? none("pytest", true),
    build: installer.build
      ? { command: installer.build }
      : { missing: "the project is no package of uv's or Poetry's" },
  };
  const install = installer.install(needed);
  return { checks, install: install && { command: install } };
}
