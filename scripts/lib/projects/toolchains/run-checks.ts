import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { columns } from "../../core/messages/words.ts";
import { failureOf, run } from "../../core/system/process.ts";
import type { Check, Language } from "./inputs.ts";
import { findProblems } from "./problems.ts";
import { openProject } from "./table.ts";
import type { Absent, Action, CheckOptions } from "./toolchain.ts";

interface Options extends Omit<CheckOptions, "version"> {
  language?: Language;
  checks: Check[];
  skip: Check[];
  codeChecksPythonVersions: string[];
  install: boolean;
  env: Record<string, string>;
}

type Row = [check: string, result: "passed" | "failed" | "skipped", note: string];

async function perform(name: string, step: Action | Absent, env: Options["env"]): Promise<Row> {
  try {
    if ("missing" in step) {
      if (step.required) throw new Failure(`${step.missing}. Add it, or list ${name} under skip.`);
      return [name, "skipped", step.missing];
    }
    const ran = await log.group(`${name}: ${step.command.join(" ")}`, () =>
      run(step.command, { env: { ...env, ...step.env } }),
    );
    if (ran.code === 0) return [name, "passed", step.verdict?.(ran.stdout) ?? step.command.join(" ")];
    for (const problem of findProblems(ran.output, 9)) log.error(problem.message, problem);
    throw failureOf(step.command, ran);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    log.error(`${name}: ${error.message}`);
    return [name, "failed", error.message];
  }
}

/** Runs every check even when one fails, so that one run shows all that is wrong. */
export async function runChecks(options: Options) {
  const project = await openProject(options.language);
  const rows =
    project.install && options.install ? [await perform("install", { command: project.install }, options.env)] : [];
  const versions =
    project.language === "python" && options.codeChecksPythonVersions.length
      ? options.codeChecksPythonVersions
      : [undefined];
  for (const [at, version] of rows[0]?.[1] === "failed" ? [] : versions.entries()) {
    const steps = await project.checks({ ...options, version });
    // Only the tests depend on the version.
    for (const check of options.checks.filter((name) => steps[name] && (at === 0 || name === "test"))) {
      const step = options.skip.includes(check)
        ? { missing: "it is listed under skip" }
        : (steps[check] as Action | Absent);
      rows.push(await perform(check, step, options.env));
    }
  }
  const failed = rows.filter(([, result]) => result === "failed").map(([check]) => check);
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
