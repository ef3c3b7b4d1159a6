import { log } from "../../core/messages/log.ts";
import type { Values } from "../../core/script/inputs.ts";
import { shell } from "../../core/system/process.ts";
import { enterFolder, openProject } from "./detect.ts";
import { filesBelow } from "./files.ts";
import type { ciInputs } from "./inputs.ts";
import { attempt, type Outcome, perform, type Step } from "./perform.ts";
import { createVenv, obtainSystemPackages, obtainTools, type Variables } from "./provision.ts";
import { reportOf, summaryOf } from "./report.ts";
import { firstTestFile } from "./test-files.ts";
import { type Action, AS_INSTALLED, CHECKS, type Check, type CheckOptions, type Project } from "./toolchain.ts";
import { readTool } from "./tools.ts";

type Options = Values<typeof ciInputs>;

const isCheck = (step: Step) => CHECKS.some((check) => check === step);

/** A run's steps, in their order. */
class Run {
  readonly outcomes: Outcome[] = [];
  readonly wanted: Check[];
  private env: Variables;

  constructor(
    private readonly project: Project,
    private readonly options: Options,
  ) {
    this.wanted = options.checks.filter((check) => !options.skip.includes(check));
    this.env = { ...options.variables, ...options.env };
  }

  /** Tells whether the run can go on. `work` gives what to say of it. */
  private async provide(step: Step, work: () => Promise<string>): Promise<boolean> {
    const outcome = await attempt(step, async () => ({ result: "passed", note: await log.group(step, work) }));
    this.outcomes.push(outcome);
    return outcome.result === "passed";
  }

  private commandFor(step: Check | "install"): Action | undefined {
    const line = step === "dependencies" || step === "audit" ? undefined : this.options[`${step}Command`];
    return line ? { command: shell(line) } : undefined;
  }

  async all(versions: (string | undefined)[]): Promise<void> {
    const { systemPackages, tools: toolNames, services: typedServices } = this.options;
    const tools = toolNames.map(readTool);
    const services = typedServices ? (await import("../services/settings.ts")).readServices(typedServices) : [];
    let removeServices = () => {};

    if (systemPackages.length && !(await this.provide("packages", () => obtainSystemPackages(systemPackages)))) return;
    const getTools = async () => {
      this.env = await obtainTools(tools, this.env);
      return toolNames.join(", ");
    };
    if (tools.length && !(await this.provide("tools", getTools))) return;
    // Before the install, which may migrate a database.
    const startServices = async () => {
      removeServices = await (await import("../services/containers.ts")).startServices(services);
      return services.map(({ image }) => image).join(", ");
    };
    if (services.length && !(await this.provide("services", startServices))) return;

    try {
      // Only the tests depend on the version.
      const testsAlone = this.options.checks.filter((check) => check === "test");
      for (const [at, version] of versions.entries())
        if (!(await this.checkWith(version, at ? testsAlone : this.options.checks))) return;
    } finally {
      removeServices();
    }
  }

  /** Tells whether it got past the install. */
  private async checkWith(version: string | undefined, checks: Check[]): Promise<boolean> {
    const { project, options, outcomes, wanted } = this;
    const usualChecks = wanted.filter((check) => !this.commandFor(check));
    const asked: CheckOptions = {
      version,
      usualChecks,
      path: this.env.PATH,
      minCoverage: options.minCoverage,
      maxOutdated: options.maxOutdated,
    };
    let env = { ...(version && { LANGUAGE_VERSION: version, ...project.variablesFor?.(version) }), ...this.env };

    const installsAsUsual = options.install && !options.installCommand;
    if (options.venv || (installsAsUsual && (await project.needsVenv?.(asked)))) env = await createVenv(version, env);
    const install = installsAsUsual ? await project.install?.(asked) : options.install && this.commandFor("install");
    if (install) outcomes.push(await perform("install", install, env));
    if (install && outcomes.at(-1)?.result === "failed") return false;

    const usual = usualChecks.length ? await project.checks(asked) : {};
    for (const check of checks) {
      const actions = wanted.includes(check)
        ? (this.commandFor(check) ?? usual[check])
        : { missing: "it is listed under skip" };
      for (const action of [actions ?? []].flat()) outcomes.push(await perform(check, action, env));
    }
    return true;
  }
}

/** Gives the checks that were wanted, when none of them ran. Whoever skips one has seen that there is little to run. */
function unchecked({ outcomes, wanted }: Run, skip: Check[]): Check[] {
  if (outcomes.some(({ step, result }) => result === "failed" || (isCheck(step) && result === "passed"))) return [];
  if (!skip.length) {
    log.error(`Nothing was checked. Give the project one of ${wanted.join(", ")}, or list them under skip.`);
    return wanted;
  }
  const why = wanted.length ? `the project has none of ${wanted.join(", ")}` : "every check is listed under skip";
  log.warning(`Nothing was checked: ${why}.`);
  return [];
}

function warningsOf({ outcomes }: Run, language: string, checks: Check[]): string[] {
  const mayHaveTested = ({ step, result, tests }: Outcome) =>
    (result === "failed" && (step === "test" || !isCheck(step))) ||
    (step === "test" && result === "passed" && tests?.hasRunTests !== false);
  if (!checks.includes("test") || outcomes.some(mayHaveTested)) return [];
  const testFile = firstTestFile(language, filesBelow("."));
  return testFile
    ? [`No test ran, though there are test files, such as ${testFile}. Name what runs them in test-command.`]
    : [];
}

/** Runs every check even when one fails, so that one run shows all that is wrong. */
export async function runChecks(options: Options) {
  enterFolder(options.workingDirectory);
  const project = await openProject(options.language);
  const { language } = project;
  const pythons = language === "python" ? options.codeChecksPythonVersions : [];
  const run = new Run(project, options);
  await run.all(
    pythons.length ? pythons : [options.languageVersion === AS_INSTALLED ? undefined : options.languageVersion],
  );

  const failedSteps = run.outcomes.filter(({ result }) => result === "failed").map(({ step }) => step);
  const failed = [...new Set(failedSteps), ...unchecked(run, options.skip)];
  const warnings = warningsOf(run, language, options.checks);
  for (const warning of warnings) log.warning(warning);
  if (failed.length && process.env.GH_TOKEN && !options.env.GH_TOKEN)
    log.notice("GH_TOKEN is set, and the checks do not get it. If they need it, pass it in the input env.");
  return {
    outputs: { language, failed },
    report: reportOf(run.outcomes),
    summary: () => summaryOf(language, run.outcomes, warnings),
    failed: failed.length > 0,
  };
}
