import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { columns, listSome } from "../../core/messages/words.ts";
import { failureOf, type Ran, run, shell } from "../../core/system/process.ts";
import { enterFolder, openProject } from "./detect.ts";
import { findProblems } from "./problems.ts";
import { undoingRewrites } from "./rewrites.ts";
import type { Language } from "./table.ts";
import type { Absent, Action, Check, CheckOptions } from "./toolchain.ts";

type Step = Check | "install";

interface Options extends Omit<CheckOptions, "version">, Partial<Record<`${Step}Command`, string>> {
  workingDirectory?: string;
  language?: Language;
  checks: Check[];
  skip: Check[];
  codeChecksPythonVersions: string[];
  install: boolean;
  env: Record<string, string>;
}

type Row = [check: string, result: "passed" | "failed" | "skipped", note: string];

/** A formatter that repairs a file has found a fault, and must not hide it from the checks that follow. */
async function withoutRewriting(format: () => Promise<Ran>): Promise<Ran> {
  const [ran, { files, diff }] = await undoingRewrites(format);
  if (!files.length) return ran;
  log.info(diff);
  for (const file of files.slice(0, 9)) log.error("The formatter changes this file.", { file });
  throw new Failure(`it changes ${listSome(files, 5)}. Run the formatter, and commit the result.`);
}

async function perform(name: Step, step: Action | Absent, env: Options["env"]): Promise<Row> {
  try {
    if ("missing" in step) {
      if (step.required)
        throw new Failure(`${step.missing}. Add it, give ${name}-command, or list ${name} under skip.`);
      return [name, "skipped", step.missing];
    }
    const shown = step.command.join(" ").replace(shell("").join(" "), "");
    const start = () => log.group(`${name}: ${shown}`, () => run(step.command, { env: { ...env, ...step.env } }));
    const ran = await (name === "format" ? withoutRewriting(start) : start());
    if (ran.code === 0 && step.ranNothing?.(Bun.stripANSI(ran.output))) return [name, "skipped", `${shown} found none`];
    if (ran.code === 0) return [name, "passed", step.verdict?.(ran.stdout) ?? shown];
    for (const problem of findProblems(ran.output, 9)) log.error(problem.message, problem);
    throw failureOf(step.command, ran);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    log.error(`${name}: ${error.message}`);
    return [name, "failed", error.message];
  }
}

/** Gives the checks that were wanted, when none of them ran. Whoever skips one has seen that there is little to run. */
function unchecked(rows: Row[], wanted: Check[], skip: Check[]): Check[] {
  if (rows.some(([check, result]) => result === "failed" || (check !== "install" && result === "passed"))) return [];
  if (!skip.length) {
    log.error(`Nothing was checked. Give the project one of ${wanted.join(", ")}, or list them under skip.`);
    return wanted;
  }
  const why = wanted.length ? `the project has none of ${wanted.join(", ")}` : "every check is listed under skip";
  log.warning(`Nothing was checked: ${why}.`);
  return [];
}

/** Runs every check even when one fails, so that one run shows all that is wrong. */
export async function runChecks(options: Options) {
  enterFolder(options.workingDirectory);
  const project = await openProject(options.language);
  const given = (step: Step) => options[`${step}Command`] && { command: shell(options[`${step}Command`] as string) };
  const wanted = options.checks.filter((check) => !options.skip.includes(check));
  const pythons = project.language === "python" ? options.codeChecksPythonVersions : [];
  const rows: Row[] = [];
  for (const [at, version] of (pythons.length ? pythons : [undefined]).entries()) {
    const install = options.install && (given("install") || (await project.install?.({ version })));
    if (install) rows.push(await perform("install", install, options.env));
    if (install && rows.at(-1)?.[1] === "failed") break;
    const usual = wanted.every(given) ? {} : await project.checks({ ...options, version });
    // Only the tests depend on the version.
    for (const check of options.checks.filter((name) => at === 0 || name === "test")) {
      const step = wanted.includes(check) ? given(check) || usual[check] : { missing: "it is listed under skip" };
      if (step) rows.push(await perform(check, step, options.env));
    }
  }
  const failed = [
    ...rows.filter(([, result]) => result === "failed").map(([check]) => check),
    ...unchecked(rows, wanted, options.skip),
  ];
  if (failed.length && process.env.GH_TOKEN && !options.env.GH_TOKEN)
    log.notice("GH_TOKEN is set, and the checks do not get it. If they need it, pass it in the input env.");
  return {
    outputs: { language: project.language, failed },
    report: columns(rows, ""),
    summary: () =>
      table(
        [`Check (${project.language})`, "Result", "Note"],
        rows.map((row) => row.map(escapeMarkdown)),
      ),
    failed: failed.length > 0,
  };
}
