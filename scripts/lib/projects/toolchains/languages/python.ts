import { log, onRunner } from "../../../core/messages/log.ts";
import { run } from "../../../core/system/process.ts";
import { hasMakefile, type Makefile, readMakefile, withMakeTargets } from "../make.ts";
import type { Action, CheckOptions, Checks, Project } from "../toolchain.ts";
import { pythonVersions, spellPython } from "../versions/python.ts";
import { pythonManager } from "./python-installers.ts";
import { pythonTools } from "./python-tools.ts";

/** Some Makefiles take PYTHON for a version, and others for the interpreter. */
async function pythonVariable({ database }: Makefile, version: string): Promise<string[]> {
  const own = /^# makefile.*\nPYTHON :?= (.*)/m.exec(database)?.[1]?.trim() ?? "";
  const isCommand = own
    ? !/^\d/.test(own)
    : /^(\t[@+-]*|.*(&&|;)|\w+ :?=)\s*\$[({]PYTHON[)}] (-|\S+\.py)/m.test(database);
  if (!isCommand) return [`PYTHON=${version}`];
  // Such as .venv/bin/python, which has the project's packages.
  if (!/^(python[\d.]*)?$/.test(own)) return [];
  const line = version.split(".", 2).join(".");
  for (const program of ["python3", `python${line}`].filter((name) => Bun.which(name))) {
    const { stdout } = await run([program, "--version"], { quiet: true });
    if (stdout.startsWith(`Python ${line}.`)) return [`PYTHON=${program}`];
  }
  log.warning(`There is no Python ${version} on the PATH, so the tests run on ${own || "python3"}.`);
  return own ? [] : ["PYTHON=python3"];
}

async function makeChecks(makefile: Makefile, version: string | undefined): Promise<Checks> {
  const checks = await withMakeTargets({ lint: makefile.target("lint", true) }, makefile);
  const test = makefile.target("test", true);
  if ("command" in test && version) test.command.push(...(await pythonVariable(makefile, version)));
  return { ...checks, test };
}

/** A Makefile that starts the tests by a bare tool counts on someone else's install. */
async function makeLacksInstall({ has }: Makefile): Promise<boolean> {
  if (!has("test")) return false;
  const { stdout: recipe } = await run(["make", "--dry-run", "test"], { quiet: true });
  const installs = /\b(install|sync|uvx?|tox|nox|hatch|pipenv|docker|v?env\/bin)\b/.test(recipe);
  return !installs && /\b(py\.?test|unittest|coverage|manage\.py)\b/.test(recipe);
}

/** uv knows neither setup-python's ranges nor its prereleases. For those it takes the Python on the PATH. */
function variablesFor(version: string): Record<string, string> {
  const plain = version.replace(/-dev$/, "");
  return /^(pypy-?)?\d[\d.]*\dt?$/.test(plain) ? { UV_PYTHON: plain } : {};
}

export async function open(): Promise<Project> {
  const manager = pythonManager();
  let reading: Promise<Makefile> | undefined;
  const makefile = () => {
    reading ??= readMakefile();
    return reading;
  };
  /** A caller that gives or skips both the lint and the tests of a project without a manager sets everything up itself. */
  async function goesByMake({ usualChecks }: CheckOptions): Promise<boolean> {
    const { has } = await makefile();
    const isLeftToUs = manager || usualChecks.includes("lint") || usualChecks.includes("test");
    return has("lint") || has("test") || !isLeftToUs;
  }
  async function install(options: CheckOptions): Promise<Action | undefined> {
    if (!(await goesByMake(options))) return pythonTools(manager).install;
    const isNeeded = options.usualChecks.includes("test") && (await makeLacksInstall(await makefile()));
    return isNeeded ? pythonTools(manager).install : undefined;
  }
  async function needsVenv(options: CheckOptions): Promise<boolean> {
    // On a runner, a Makefile's checks keep seeing what the job has installed before.
    if (manager || (onRunner() && (await goesByMake(options)))) return false;
    return (await install(options)) !== undefined;
  }
  return {
    packageManager: hasMakefile() ? "make" : (manager ?? "pip"),
    versions: async () => pythonVersions(),
    spell: (typed) => ({ versions: typed.map((version) => spellPython(version) ?? version) }),
    variablesFor,
    needsVenv,
    install,
    async checks(options) {
      if (await goesByMake(options)) return makeChecks(await makefile(), options.version);
      return withMakeTargets(pythonTools(manager).checks, await makefile());
    },
  };
}
