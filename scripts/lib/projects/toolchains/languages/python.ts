import { log } from "../../../core/messages/log.ts";
import { run } from "../../../core/system/process.ts";
import { hasMakefile, type Makefile, readMakefile, withMakeTargets } from "../make.ts";
import type { Checks, Project } from "../toolchain.ts";
import { ONLY_LINE, toolVersion, versionFrom } from "../version-files.ts";
import { pythonManager, pythonTools } from "./python-tools.ts";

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

export async function open(): Promise<Project> {
  const manager = pythonManager();
  let reading: Promise<Makefile> | undefined;
  const makefile = () => {
    reading ??= readMakefile();
    return reading;
  };
  /** A Makefile that runs the checks also installs what they need. */
  async function ownTools(version: string | undefined) {
    const { has } = await makefile();
    return manager && !has("lint") && !has("test") ? pythonTools(manager, version) : undefined;
  }
  return {
    packageManager: (!hasMakefile() && manager) || "make",
    versions: async () =>
      versionFrom(
        [
          [".python-version", ONLY_LINE],
          toolVersion("python"),
          ["pyproject.toml", /^(?:requires-)?python\s*=\s*["'][\^~>=\s]*(3\.\d+)/m],
        ],
        "3.13",
      ),
    install: async ({ version }) => (await ownTools(version))?.install,
    async checks({ version }) {
      const tools = await ownTools(version);
      return tools ? withMakeTargets(tools.checks, await makefile()) : makeChecks(await makefile(), version);
    },
  };
}
