// The job for a project that no workflow tests, from its task runner's file and its tools' settings.
import { existsSync } from "node:fs";
import { relative } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { textOfFile } from "../../core/files/text-file.ts";
import { readToml } from "../../core/files/toml-file.ts";
import { JUSTFILE_NAMES, recipesIn } from "../../projects/commands/justfile.ts";
import { Pom } from "../../projects/manifests/pom.ts";
import { quoted } from "../../projects/shell/arguments.ts";
import { holdsOnlyTooling } from "../../projects/toolchains/detect.ts";
import { filesBelow } from "../../projects/toolchains/files.ts";
import { testsAmong } from "../../projects/toolchains/languages/node.ts";
import { pythonManager } from "../../projects/toolchains/languages/python-installers.ts";
import { pythonTools } from "../../projects/toolchains/languages/python-tools.ts";
import { firstTestFile } from "../../projects/toolchains/test-files.ts";
import { USUAL_CHECKS, type UsualCheck } from "../../projects/toolchains/toolchain.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import type { CallerJob } from "./caller-job.ts";
import type { Project } from "./projects.ts";

/** Which of the usual checks the project has. One that is not named is left to the run. */
type Presence = Partial<Record<UsualCheck, boolean>>;

const hasTarget = (name: string) => new RegExp(`^${name}:`, "m").test(textOfFile("Makefile"));

/** Whether the files in which a project names its checks have the pattern. */
function mentions(pattern: RegExp): boolean {
  const files = ["Makefile", ...JUSTFILE_NAMES, ".pre-commit-config.yaml", "lefthook.yml", "Taskfile.yml"];
  return files.some((file) => pattern.test(textOfFile(file)));
}

/** A make target may need tools that only a person has installed. */
const withoutMakeTargets = (presence: Presence): Presence => ({
  ...presence,
  ...Object.fromEntries(
    USUAL_CHECKS.filter((check) => check !== "test" && hasTarget(check)).map((check) => [check, false]),
  ),
});

async function presenceIn({ language }: Project): Promise<Presence> {
  const hasTests = hasTarget("test") || firstTestFile(language, filesBelow(".")) !== undefined;
  switch (language) {
    case "node": {
      const packages = await readPackages();
      const { lint, format = "", "format:check": formatCheck } = packages[0]?.manifest.scripts ?? {};
      // A formatter that only writes has never been a check.
      const checksFormat = Boolean(formatCheck) || !format || /--(check|list-different)/.test(format);
      return { format: checksFormat, lint: Boolean(lint), test: testsAmong(packages).length > 0 };
    }
    case "python":
      if (hasTarget("test") || hasTarget("lint")) return { lint: hasTarget("lint"), test: hasTarget("test") };
      return { test: hasTests && "command" in (pythonTools(pythonManager()).checks.test ?? {}) };
    case "go":
      return withoutMakeTargets({
        format: mentions(/gofmt|go[ -]fmt|gofumpt/),
        lint: mentions(/go[ -]?vet/),
        test: hasTests,
      });
    case "rust":
      return withoutMakeTargets({
        format: mentions(/cargo[ -]fmt|rustfmt|id: fmt/),
        lint: mentions(/clippy.*(-D ?|--deny[ =])warnings/),
      });
    case "java": {
      const isBound = new Pom(textOfFile("pom.xml"))
        .at("build/plugins/plugin")
        .some(({ children }) => children.some(({ text }) => text === "maven-checkstyle-plugin"));
      return existsSync("pom.xml") && !isBound && /maven-checkstyle-plugin/.test(textOfFile("pom.xml"))
        ? { lint: false }
        : {};
    }
    default:
      return {};
  }
}

/** The command of the first task runner that has the check. Each installs what it needs. */
function pythonTask(check: UsualCheck): string | undefined {
  const names = {
    format: ["format-check"],
    lint: ["lint"],
    typecheck: ["typecheck", "typing", "mypy"],
    test: ["test", "tests"],
    build: [],
  }[check];
  const settings = recordAt(readToml("pyproject.toml"), "tool");
  const toxFile = textOfFile("tox.ini");
  if (check === "test" && (toxFile.includes("[testenv]") || "tox" in settings || existsSync("tox.toml")))
    return "tox run -e py";
  const hatchEnvs = recordAt(existsSync("hatch.toml") ? readToml("hatch.toml") : settings.hatch, "envs");
  for (const name of names) {
    if (toxFile.includes(`[testenv:${name}]`)) return `tox run -e ${name}`;
    if (new RegExp(`^def ${name}\\(session`, "m").test(textOfFile("noxfile.py")))
      return `nox --no-error-on-missing-interpreters --session ${name}`;
    if (name in recordAt(hatchEnvs.default, "scripts")) return `hatch run ${name}`;
  }
  return check === "test" && "hatch-test" in hatchEnvs ? "hatch test" : undefined;
}

function justRecipe(check: UsualCheck): string | undefined {
  const recipes = recipesIn(JUSTFILE_NAMES.map(textOfFile).join("\n"));
  const name = (check === "format" ? ["fmt-check", "format-check", "check-format"] : [check]).find((each) =>
    recipes.has(each),
  );
  return name && `just ${name}`;
}

/** Only a project that checks its lockfile somewhere keeps it current. */
function uvInstall(): string | undefined {
  if (
    pythonManager() !== "uv" ||
    !existsSync("uv.lock") ||
    hasTarget("test") ||
    mentions(/uv-lock|--locked|uv lock --check/)
  )
    return undefined;
  return pythonTools("uv")
    .install?.command.filter((word) => word !== "--locked")
    .join(" ");
}

/** Reads the present folder. `undefined` where there is nothing to run. */
export async function usualJob(project: Project, wanted: readonly UsualCheck[]): Promise<CallerJob | undefined> {
  const { language, folder } = project;
  const presence = await presenceIn(project);
  const checks: CallerJob["checks"] = new Map();
  for (const check of wanted) {
    const task = hasTarget(check)
      ? undefined
      : ((language === "python" ? pythonTask(check) : undefined) ?? justRecipe(check));
    if (task || presence[check] !== false) checks.set(check, task);
  }
  // Beside a workflow that builds it, a project without tests needs no job.
  const hasNoTests =
    wanted.length === 1 &&
    !checks.get("test") &&
    presence.test === undefined &&
    !firstTestFile(language, filesBelow("."));
  const isWorthAJob =
    (checks.has("test") && !hasNoTests) || (language === "node" && checks.has("build") && !(await holdsOnlyTooling()));
  if (!isWorthAJob) return undefined;

  const tools = [...new Set([...checks.values()].flatMap((command) => command?.split(" ")[0] ?? []))];
  const isPython = language === "python";
  // A recipe counts on the dependencies, where tox, nox and Hatch install them.
  const needsPip = isPython && !pythonManager() && checks.get("test")?.startsWith("just");
  const pipInstall = needsPip ? pythonTools(undefined).install?.command.map(quoted).join(" ") : undefined;
  const install = isPython ? (pipInstall ?? uvInstall()) : undefined;
  const hasSubmodules = /^\s*url *=(?!.*\.wiki(\.git)?\s*$)/m.test(
    textOfFile(`${relative(folder, ".") || "."}/.gitmodules`),
  );
  const inputs = { ...(pipInstall && { venv: true }), ...(hasSubmodules && { submodules: "recursive" }) };
  const name = folder === "." ? language : folder;
  return { name, project, versions: [], install, checks, tools, inputs };
}
