// Takes one job through its steps, as a runner would, and runs none of them.
import { posix } from "node:path";
import { isRecord, listAt, recordAt, textAt } from "../../core/files/data.ts";
import { splitPair } from "../../core/messages/words.ts";
import { TEMP, WORKSPACE } from "../shell/disk.ts";
import { linesOf } from "../shell/outcome.ts";
import { Shell } from "../shell/shell.ts";
import { firstUnknown, isKnown, unknown } from "../shell/unknown.ts";
import { stepsOfContainer } from "./container-action.ts";
import { type Contexts, conditionOf, filled, filledText, mapTexts, withOthers } from "./expressions.ts";
import type { Callee, Follower, Job, JobFollower, Outputs, Step } from "./followers.ts";

/** GitHub nests no deeper. */
export const MOST_DEPTH = 10;

export const FILES = {
  GITHUB_OUTPUT: `${TEMP}/output`,
  GITHUB_ENV: `${TEMP}/env`,
  GITHUB_STEP_SUMMARY: `${TEMP}/summary`,
  GITHUB_PATH: `${TEMP}/path`,
};
/** These may write to the runner's files themselves. */
const INTERPRETER = /^(python3?|node|ruby|perl|deno|bun|npx|uv|go|pwsh)$|\//;

/** Actions that run their `command` until it passes. */
const RETRIES = /^nick-(fields|invision)\/retry$|wretry\.action/i;
const EVENT_FILE = `${TEMP}/event.json`;

/** What the steps of a job or of a composite action share. */
export interface Frame {
  contexts: Contexts;
  env: Record<string, string>;
  /** The job's `defaults.run`. */
  defaults: Record<string, unknown>;
  doubt?: string;
  /** Of the step that called the action. */
  trail: string[];
  label?: string;
}

/** The values under a key, each as text with its expressions filled in. */
export function textsAt(holder: unknown, key: string, contexts: Contexts): Record<string, string> {
  const entries = Object.entries(recordAt(holder, key));
  return Object.fromEntries(entries.map(([name, value]) => [name, filledText(`${value ?? ""}`, contexts)]));
}

/** The given inputs, and for the others their defaults. */
export function inputsFrom(declared: Record<string, unknown>, given: Outputs, contexts: Contexts): Outputs {
  const usual = (input: unknown) => (textAt(input, "type") === "boolean" ? false : "");
  const defaults = Object.entries(declared).map(([name, input]) => [
    name,
    filled(isRecord(input) ? input.default : undefined, contexts) ?? usual(input),
  ]);
  return { ...Object.fromEntries(defaults), ...given };
}

/** The `value` of each of an action's or a workflow's outputs. */
export function declaredOutputs(holder: unknown, contexts: Contexts): Outputs {
  const entries = Object.entries(recordAt(holder, "outputs"));
  return Object.fromEntries(
    entries.map(([name, output]) => [name, filledText(textAt(output, "value") ?? "", contexts)]),
  );
}

/** The lines of GITHUB_OUTPUT or GITHUB_ENV. */
function readFileCommands(text: string): Record<string, string> {
  const values: Record<string, string> = {};
  const lines = linesOf(text);
  for (let line = lines.shift(); line !== undefined; line = lines.shift()) {
    const [, blockName, delimiter] = /^([\w.-]+)<<(.+)$/.exec(line) ?? [];
    const [name, value = ""] = splitPair(line);
    if (!blockName) values[name] = value;
    else
      values[blockName] = lines
        .splice(0, lines.indexOf(`${delimiter}`) + 1)
        .slice(0, -1)
        .join("\n");
  }
  return values;
}

function runnerVariables({ github, runner }: Contexts): Record<string, string> {
  const named = (prefix: string, context: unknown) =>
    Object.keys(isRecord(context) ? context : {}).flatMap((key) => {
      const value = key === "token" ? undefined : textAt(context, key);
      return value === undefined ? [] : [[`${prefix}_${key.toUpperCase()}`, value]];
    });
  const fixed = { CI: "true", GITHUB_ACTIONS: "true", HOME: "/github/home", GITHUB_EVENT_PATH: EVENT_FILE, ...FILES };
  return { ...fixed, ...Object.fromEntries([...named("GITHUB", github), ...named("RUNNER", runner)]) };
}

export function labelOf(step: unknown): string {
  const firstLine = textAt(step, "run")?.trim().split("\n")[0];
  return textAt(step, "name") ?? textAt(step, "uses")?.replace(/@.*/, "") ?? firstLine ?? "";
}

export class JobWalk {
  /** What earlier steps have put into GITHUB_ENV. */
  private readonly added: Record<string, string> = {};
  private readonly follower: JobFollower;

  constructor(
    private readonly job: Job,
    private readonly run: Follower,
    private readonly doubtOfJob?: string,
  ) {
    this.follower = run.startJob(job);
  }

  /** Gives the contexts after the last step, or `undefined` where one stopped the job. */
  steps(steps: unknown[], frame: Frame): Contexts | undefined {
    const results: Record<string, unknown> = {};
    const contextsWith = (env: Record<string, string>) => ({
      ...frame.contexts,
      steps: results,
      runner: { os: "Linux", arch: /arm/.test(this.job.runner) ? "ARM64" : "X64", temp: TEMP },
      env: withOthers({ ...frame.env, ...this.added, ...env }, (name) => this.follower.unsetVariable(name)),
    });
    for (const [at, original] of steps.entries()) {
      const ownEnv = textsAt(original, "env", contextsWith({}));
      const contexts = contextsWith(ownEnv);
      const typed = frame.trail.length ? original : this.follower.restate(original, at, contexts);
      const condition = conditionOf(typed, contexts);
      const id = textAt(typed, "id") ?? `${at}`;
      results[id] = { outputs: {}, outcome: "skipped", conclusion: "skipped" };
      const inner = {
        ...frame,
        trail: [...frame.trail, `${at}`],
        doubt: typeof condition === "object" ? condition.doubt : frame.doubt,
      };
      const step = this.described(typed, inner, contexts, ownEnv);
      this.follower.arrive(step, condition !== false);
      if (!condition) continue;
      const outputs = this.translated(this.step(typed, step, inner));
      Object.assign(this.added, this.translated(this.added));
      results[id] = { outputs, outcome: "success", conclusion: "success" };
      if (this.job.hasFailed) return undefined;
    }
    return contextsWith({});
  }

  private translated(values: Outputs): Outputs {
    return mapTexts(values, this.run.translate);
  }

  private described(typed: unknown, frame: Frame, contexts: Contexts, ownEnv: Record<string, string>): Step {
    const env = { ...frame.env, ...this.added, ...ownEnv };
    const folder = textAt(typed, "working-directory") ?? textAt(frame.defaults, "working-directory") ?? ".";
    return {
      id: [this.job.workflow, this.job.id, ...frame.trail].join(" "),
      job: this.job,
      label: frame.label ?? labelOf(typed),
      uses: textAt(typed, "uses")?.replace(/@.*/, ""),
      ref: textAt(typed, "uses")?.split("@")[1],
      mayFail: filledText(textAt(typed, "continue-on-error") ?? "", contexts) === "true",
      inputs: textsAt(typed, "with", contexts),
      typedInputs: recordAt(typed, "with"),
      contexts,
      folder: posix.resolve(WORKSPACE, filledText(folder, contexts)),
      env,
      ownEnv,
      wholeEnv: { ...runnerVariables(contexts), ...env },
      doubt: frame.doubt,
    };
  }

  private step(typed: unknown, step: Step, frame: Frame): Outputs {
    const anyOutputs = () => withOthers({}, (name) => unknown(`the output ${name} of "${step.label}"`));
    if (!step.uses) return this.script(typed, step, frame) ?? anyOutputs();
    const retried = RETRIES.test(step.uses) ? textAt(step.typedInputs, "command") : undefined;
    if (retried) return this.script({ run: retried }, { ...step, uses: undefined }, frame) ?? anyOutputs();
    const action = this.run.callee(textAt(typed, "uses") ?? "");
    const outputs = action && frame.trail.length < MOST_DEPTH ? this.enter(action, step, frame) : undefined;
    if (outputs) return outputs;
    const result = this.follower.action(step);
    Object.assign(this.added, result?.env);
    return result?.outputs ?? anyOutputs();
  }

  /** `undefined` for an action that has no steps to follow. */
  private enter({ document, path }: Callee, step: Step, frame: Frame): Outputs | undefined {
    const ownSteps = listAt(recordAt(document, "runs"), "steps");
    const steps = ownSteps.length ? ownSteps : stepsOfContainer(document, path, this.job.disk);
    if (!steps.length) return undefined;
    const github = { ...recordAt(frame.contexts, "github"), action_path: path };
    const inputs = inputsFrom(recordAt(document, "inputs"), step.inputs, step.contexts);
    const asText = Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, `${value}`]));
    const contexts = { ...frame.contexts, github, inputs: asText };
    const env = { ...frame.env, ...step.ownEnv };
    const after = this.steps(steps, { ...frame, contexts, env, defaults: {}, label: frame.label ?? step.label }) ?? {};
    if (ownSteps.length) return declaredOutputs(document, after);
    return recordAt(recordAt(after.steps, "0"), "outputs");
  }

  private script(typed: unknown, step: Step, frame: Frame): Outputs | undefined {
    const script = filledText(textAt(typed, "run") ?? "", step.contexts);
    const language =
      textAt(typed, "shell") ?? textAt(frame.defaults, "shell") ?? (/windows/.test(this.job.runner) ? "pwsh" : "bash");
    if (!/^(\S*\/)?(ba)?sh\b/.test(filledText(language, step.contexts))) return void this.follower.script(step, script);

    const { written } = this.job.disk;
    for (const file of Object.values(FILES)) written.set(file, "");
    written.set(EVENT_FILE, JSON.stringify(recordAt(recordAt(step.contexts, "github"), "event")));
    let printed: string | undefined;
    let mayHaveMore = false;
    this.follower.script(step, script, (machine) => {
      const watched: typeof machine = {
        ...machine,
        run(call) {
          mayHaveMore ||= !call.isQuestion && INTERPRETER.test(call.words[0] ?? "");
          return machine.run(call);
        },
      };
      // If the job runs at all, so does what its steps set.
      const doubt = step.doubt === this.doubtOfJob ? undefined : step.doubt;
      const outcome = Shell.follow(script, watched, { ...step, doubt, env: Object.entries(step.wholeEnv) });
      printed = outcome.output;
      const goesOn = this.run.ignoresFailures || textAt(typed, "continue-on-error") === "true";
      this.job.hasFailed = Boolean(outcome.hasAborted) && !goesOn;
    });
    if (printed === undefined) return undefined;

    const announced = (command: string) =>
      Object.fromEntries(
        [...`${printed}`.matchAll(new RegExp(`(?:::|##\\[)${command} name=([\\w-]+)(?:::|;?\\])(.*)`, "g"))].map(
          ([, name, value]) => [name, value],
        ),
      );
    Object.assign(this.added, announced("set-env"), readFileCommands(written.get(FILES.GITHUB_ENV) ?? ""));
    const outputs = { ...announced("set-output"), ...readFileCommands(written.get(FILES.GITHUB_OUTPUT) ?? "") };
    const gap = firstUnknown(...Object.keys(outputs)) ?? (mayHaveMore ? unknown(`the outputs of "${step.label}"`) : "");
    return isKnown(gap) ? outputs : withOthers(outputs, () => gap);
  }
}
