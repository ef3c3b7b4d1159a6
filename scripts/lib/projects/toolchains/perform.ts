// One step of a run, and what came of it.
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { listSome } from "../../core/messages/words.ts";
import { failureOf, type Ran, run, shell } from "../../core/system/process.ts";
import type { TestResults } from "../test-results/results.ts";
import { findProblems } from "./problems.ts";
import type { Variables } from "./provision.ts";
import { undoingRewrites } from "./rewrites.ts";
import { testResultsOf } from "./test-reports.ts";
import type { Absent, Action, Check } from "./toolchain.ts";

export type Step = Check | "install" | "packages" | "tools" | "services";

export interface Outcome {
  step: Step;
  result: "passed" | "failed" | "skipped";
  note: string;
  tests?: TestResults;
  /** Of a program that failed. */
  output?: string;
}

/** GitHub shows ten errors of a step, and one is the check's own. */
const MOST_ANNOTATIONS = 9;

/** A formatter that repairs a file has found a fault, and must not hide it from the checks that follow. */
async function withoutRewriting(format: () => Promise<Ran>): Promise<Ran> {
  const [ran, { files, diff }] = await undoingRewrites(format);
  if (!files.length) return ran;
  log.info(diff);
  for (const file of files.slice(0, MOST_ANNOTATIONS)) log.error("The formatter changes this file.", { file });
  throw new Failure(`it changes ${listSome(files, 5)}. Run the formatter, and commit the result.`);
}

function failed(step: Step, { message }: Failure): Outcome {
  log.error(`${step}: ${message}`);
  return { step, result: "failed", note: message };
}

/** A Failure ends the step, and not the run. */
export async function attempt(step: Step, work: () => Promise<Omit<Outcome, "step">>): Promise<Outcome> {
  try {
    return { ...(await work()), step };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return failed(step, error);
  }
}

function describe({ command, cwd = "." }: Action): string {
  const lines = command.join(" ").replace(shell("").join(" "), "").trim().split("\n");
  const shown = lines.length > 3 ? [...lines.slice(0, 3), "…"] : lines;
  return shown.join("; ") + (cwd === "." ? "" : ` in ${cwd}`);
}

async function carryOut(step: Step, action: Action, env: Variables): Promise<Omit<Outcome, "step">> {
  const { command, cwd = "." } = action;
  const shown = describe(action);
  const start = () => log.group(`${step}: ${shown}`, () => run(command, { cwd, env: { ...env, ...action.env } }));
  const startedAt = Date.now();
  const ran = await (step === "format" ? withoutRewriting(start) : start());
  const tests = step === "test" ? testResultsOf(ran.output, cwd, startedAt) : undefined;
  if (ran.code === 0) {
    if (action.ranNothing?.(Bun.stripANSI(ran.output))) return { result: "skipped", note: `${shown} found none` };
    return { result: "passed", note: action.verdict?.(ran.stdout) ?? shown, tests };
  }
  for (const problem of findProblems(ran.output, MOST_ANNOTATIONS, cwd)) log.error(problem.message, problem);
  const failure = failureOf(command, ran);
  const located = cwd === "." ? failure : new Failure(`in ${cwd}, ${failure.message}`);
  return { ...failed(step, located), tests, output: ran.output };
}

export async function perform(step: Step, action: Action | Absent, env: Variables): Promise<Outcome> {
  if (!("missing" in action)) return attempt(step, () => carryOut(step, action, env));
  if (!action.required) return { step, result: "skipped", note: action.missing };
  return failed(step, new Failure(`${action.missing}. Add it, give ${step}-command, or list ${step} under skip.`));
}
