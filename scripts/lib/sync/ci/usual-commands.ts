// Leaves out of a job what the run would do by itself. Reads the present folder, and runs nothing.
import { existsSync } from "node:fs";
import { openProject } from "../../projects/toolchains/detect.ts";
import { hasMakefile } from "../../projects/toolchains/make.ts";
import type { Action, Checks } from "../../projects/toolchains/toolchain.ts";
import type { CallerJob } from "./caller-job.ts";

const GO_CHECKS: Checks = {
  lint: { command: ["go", "vet", "./..."] },
  test: { command: ["go", "test", "./..."] },
  build: { command: ["go", "build", "./..."] },
};

/** Without what changes only its spelling, or how much it prints. */
function plainly(command: string): string {
  return command
    .replace(/^npx --yes (\w+)@\S+/, "$1")
    .replace(/^(npm|pnpm|yarn) run /, "$1 ")
    .replace(/ (-v|--verbose|--if-present)(?= |$)/g, "")
    .replace(/^pnpm (i|install)( --frozen-lockfile)?$/, "pnpm install --frozen-lockfile");
}

function isUsual(script: string | undefined, usual: Checks["test"]): boolean {
  const [action, another] = [usual ?? []].flat();
  const isOneCommand = action && "command" in action && !another && (action.cwd ?? ".") === ".";
  return Boolean(isOneCommand) && plainly(`${script}`) === plainly((action as Action).command.join(" "));
}

export async function withoutUsual(job: CallerJob): Promise<CallerJob> {
  const { language } = job.project;
  const project = await openProject(language);
  const options = { usualChecks: [], maxOutdated: -1 };
  const isPlainGo = language === "go" && !hasMakefile() && !existsSync("go.work");
  // The other languages ask their tools.
  const usual = language === "node" ? await project.checks(options) : isPlainGo ? GO_CHECKS : {};
  const usualInstall = language === "node" ? await project.install?.(options) : undefined;
  const needsNoInstall = job.install === "" && !project.install;
  // Python's own floor may come with a notice, and is seldom what a workflow tests.
  const versions = language === "python" ? [] : (await project.versions()).versions;
  return {
    ...job,
    versions: Bun.deepEquals(job.versions, versions) ? [] : job.versions,
    install: needsNoInstall || isUsual(job.install, usualInstall) ? undefined : job.install,
    checks: new Map(
      [...job.checks].map(([check, script]) => [check, isUsual(script, usual[check]) ? undefined : script]),
    ),
  };
}
