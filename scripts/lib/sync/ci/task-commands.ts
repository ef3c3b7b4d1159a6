// The command that a project's task runner has for a check. Reads the present folder.
import { existsSync } from "node:fs";
import { recordAt } from "../../core/files/data.ts";
import { textOfFile } from "../../core/files/text-file.ts";
import { readToml } from "../../core/files/toml-file.ts";
import { JUSTFILE_NAMES, recipesIn } from "../../projects/commands/justfile.ts";
import type { Language } from "../../projects/toolchains/table.ts";
import type { UsualCheck } from "../../projects/toolchains/toolchain.ts";

const TASK_NAMES: Record<UsualCheck, string[]> = {
  format: ["fmt-check", "format-check", "check-format"],
  lint: ["lint"],
  typecheck: ["typecheck", "typing", "mypy"],
  test: ["test", "tests"],
  build: ["build"],
};

/** Each of these runners installs what it needs. */
function pythonTask(check: UsualCheck): string | undefined {
  const settings = recordAt(readToml("pyproject.toml"), "tool");
  const toxFile = textOfFile("tox.ini");
  const usesTox = toxFile.includes("[testenv]") || "tox" in settings || existsSync("tox.toml");
  if (check === "test" && usesTox) return "tox run -e py";
  const hatchEnvs = recordAt(existsSync("hatch.toml") ? readToml("hatch.toml") : settings.hatch, "envs");
  for (const name of TASK_NAMES[check]) {
    if (toxFile.includes(`[testenv:${name}]`)) return `tox run -e ${name}`;
    if (textOfFile("noxfile.py").includes(`def ${name}(session`))
      return `nox --no-error-on-missing-interpreters --session ${name}`;
    if (name in recordAt(hatchEnvs.default, "scripts")) return `hatch run ${name}`;
  }
  return check === "test" && "hatch-test" in hatchEnvs ? "hatch test" : undefined;
}

function justRecipe(check: UsualCheck): string | undefined {
  const recipes = recipesIn(JUSTFILE_NAMES.map(textOfFile).join("\n"));
  const name = TASK_NAMES[check].find((each) => recipes.has(each));
  return name && `just ${name}`;
}

/** The usual checks run Ruff only where it has settings, and a hook needs none. */
function ruffHook(check: UsualCheck): string | undefined {
  const hasSettings =
    /^\[tool\.ruff\b/m.test(textOfFile("pyproject.toml")) ||
    ["ruff.toml", ".ruff.toml"].some((name) => existsSync(name));
  if (hasSettings) return undefined;
  const hooks = textOfFile(".pre-commit-config.yaml");
  if (check === "lint" && /\bid: ruff(-check)?\s*$/m.test(hooks)) return "ruff check --no-fix";
  return check === "format" && /\bid: ruff-format\b/.test(hooks) ? "ruff format --diff" : undefined;
}

/** Its first word is the tool that it needs. */
export function taskCommandFor(check: UsualCheck, language: Language): string | undefined {
  return language === "python" ? (pythonTask(check) ?? justRecipe(check) ?? ruffHook(check)) : justRecipe(check);
}
