// The job for a project that no workflow tests, from its task runner's file and its tools' settings. Reads the present folder.
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { textOfFile } from "../../core/files/text-file.ts";
import { xmlTextAt } from "../../core/files/xml.ts";
import { JUSTFILE_NAMES } from "../../projects/commands/justfile.ts";
import { Pom } from "../../projects/manifests/pom.ts";
import { quoted } from "../../projects/shell/arguments.ts";
import { holdsOnlyTooling } from "../../projects/toolchains/detect.ts";
import { filesBelow } from "../../projects/toolchains/files.ts";
import { testsAmong } from "../../projects/toolchains/languages/node.ts";
import { pythonManager } from "../../projects/toolchains/languages/python-installers.ts";
import { pythonTools } from "../../projects/toolchains/languages/python-tools.ts";
import type { Language } from "../../projects/toolchains/table.ts";
import { firstTestFile } from "../../projects/toolchains/test-files.ts";
import { USUAL_CHECKS, type UsualCheck } from "../../projects/toolchains/toolchain.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import { type CallerJob, givenAmong } from "./caller-job.ts";
import type { Project } from "./projects.ts";
import { withPinnedVersion } from "./settings.ts";
import { taskCommandFor } from "./task-commands.ts";

/** Which of the usual checks the project has. One that is not named is left to the run. */
type Presence = Partial<Record<UsualCheck, boolean>>;

const hasTarget = (name: string) => new RegExp(`^${name}:`, "m").test(textOfFile("Makefile"));

/** Whether the files in which a project names its checks have the pattern. */
function mentions(pattern: RegExp): boolean {
  const files = ["Makefile", ...JUSTFILE_NAMES, ".pre-commit-config.yaml", "lefthook.yml", "Taskfile.yml"];
  return files.some((file) => pattern.test(textOfFile(file)));
}

/** A make target may need tools that only a person has installed. */
function withoutMakeTargets(presence: Presence): Presence {
  const byMake = USUAL_CHECKS.filter((check) => check !== "test" && hasTarget(check));
  return { ...presence, ...Object.fromEntries(byMake.map((check) => [check, false])) };
}

async function presenceInNode(): Promise<Presence> {
  const packages = await readPackages();
  const { lint, format, "format:check": formatCheck } = packages[0]?.manifest.scripts ?? {};
  // A formatter that only writes has never been a check.
  const onlyRewrites = format && !formatCheck && !/--(check|list-different)/.test(format);
  return { format: !onlyRewrites, lint: Boolean(lint), test: testsAmong(packages).length > 0 };
}

/** Checkstyle may be named only for a report, or for the modules' versions. */
function presenceInMaven(): Presence {
  const pom = new Pom(textOfFile("pom.xml"));
  const built = pom.at("build/plugins/plugin").map((plugin) => xmlTextAt(plugin, "artifactId"));
  const checkstyle = "maven-checkstyle-plugin";
  return { lint: built.includes(checkstyle) || !pom.anywhere("artifactId").includes(checkstyle) };
}

async function presenceIn(language: Language, hasTests: boolean): Promise<Presence> {
  switch (language) {
    case "node":
      return presenceInNode();
    case "java":
      return presenceInMaven();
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
    default:
      return {};
  }
}

/** `undefined` where the usual install will do. */
function pythonInstall(testCommand: string | undefined): { command: string; isPip: boolean } | undefined {
  const manager = pythonManager();
  const words = pythonTools(manager).install?.command ?? [];
  // A recipe counts on the dependencies, where tox, nox and Hatch install them.
  if (!manager && words.length && testCommand?.startsWith("just"))
    return { command: words.map(quoted).join(" "), isPip: true };
  // Only a project that checks its lockfile somewhere keeps it current.
  const mayBeStale = manager === "uv" && existsSync("uv.lock") && !mentions(/uv-lock|--locked|uv lock --check/);
  if (!mayBeStale || hasTarget("test")) return undefined;
  return { command: words.filter((word) => word !== "--locked").join(" "), isPip: false };
}

/** The wiki's is no part of the code. */
function hasSubmodules({ folder }: Project): boolean {
  const urls = textOfFile(join(relative(folder, "."), ".gitmodules")).match(/^\s*url *=.*/gm) ?? [];
  return urls.some((url) => !/\.wiki(\.git)?\s*$/.test(url));
}

/** `undefined` where there is nothing to run. */
export async function usualJob(project: Project, onlyTests: boolean): Promise<CallerJob | undefined> {
  const { language, folder } = project;
  const hasTests = hasTarget("test") || firstTestFile(language, filesBelow(".")) !== undefined;
  const presence = await presenceIn(language, hasTests);
  // Beside a workflow that builds it, a project without tests needs no job.
  if (onlyTests) presence.test ??= hasTests;

  const checks: CallerJob["checks"] = new Map();
  for (const check of USUAL_CHECKS.filter((each) => each === "test" || !onlyTests)) {
    const task = hasTarget(check) ? undefined : taskCommandFor(check, language);
    if (task || presence[check] !== false) checks.set(check, task);
  }
  const isBuiltPackage = language === "node" && checks.has("build") && !(await holdsOnlyTooling());
  if (!checks.has("test") && !isBuiltPackage) return undefined;

  const runners = new Set([...checks.values()].flatMap((command) => command?.split(" ")[0] ?? []));
  const install = language === "python" ? pythonInstall(checks.get("test")) : undefined;
  return {
    name: folder === "." ? language : folder,
    project,
    versions: [],
    install: install?.command,
    checks,
    tools: await Promise.all([...runners].map(withPinnedVersion)),
    inputs: givenAmong({
      venv: install?.isPip || undefined,
      submodules: hasSubmodules(project) ? "recursive" : undefined,
    }),
  };
}
