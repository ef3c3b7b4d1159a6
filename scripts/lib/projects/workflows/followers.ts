// What a walk through a workflow tells those who follow it, and what it asks of them.
import type { Disk } from "../shell/disk.ts";
import type { Machine } from "../shell/state.ts";
import type { Contexts } from "./expressions.ts";

export type Outputs = Record<string, unknown>;

/** One leg of a job. */
export interface Job {
  /** The file that the event started. */
  workflow: string;
  /** With those of the jobs that called it, as in `release / build`. */
  id: string;
  matrix: Record<string, unknown>;
  runner: string;
  environment?: string;
  /** The reusable workflow that it calls, where that could not be read. */
  calls?: string;
  /** The `if` of the job, and of those that it waits for or that called it. */
  conditions: string[];
  /** Its `services`, `container` and `continue-on-error`, with their expressions filled in. */
  settings: Record<string, unknown>;
  disk: Disk;
  /** A script stopped it with an error. */
  hasFailed?: boolean;
}

export interface Step {
  /** The same for each event and each leg. */
  id: string;
  job: Job;
  /** What a person knows it by. */
  label: string;
  /** Without its version. */
  uses?: string;
  /** What follows the `@` there. */
  ref?: string;
  /** Its `continue-on-error`. */
  mayFail: boolean;
  inputs: Record<string, string>;
  /** With their expressions. */
  typedInputs: Record<string, unknown>;
  contexts: Contexts;
  /** Absolute. */
  folder: string;
  /** The variables that the workflow sets, and those of them that the step itself does. */
  env: Record<string, string>;
  ownEnv: Record<string, string>;
  /** With the runner's own. */
  wholeEnv: Record<string, string>;
  /** The unknown condition on which it depends, if any. */
  doubt?: string;
}

export interface ActionResult {
  outputs?: Outputs;
  /** For the later steps. */
  env?: Record<string, string>;
}

export interface JobFollower {
  /** May change one of the job's own steps before its expressions are filled in. */
  restate(typed: unknown, at: number, contexts: Contexts): unknown;
  /** Told of each step, and whether its condition lets it run. */
  arrive(step: Step, runs: boolean): void;
  /** `undefined` for an action that it does not know. A reusable workflow that cannot be read comes as one too. */
  action(step: Step): ActionResult | undefined;
  /** Gives what `follow` gives. That throws TooLong, and is absent for a script that is not in a shell's language. */
  script(step: Step, script: string, follow?: (machine: Machine) => void): void;
  /** The value of a variable that the workflow reads and never sets. */
  unsetVariable(name: string): string | undefined;
}

/** A workflow or an action that can be read. */
export interface Callee {
  document: unknown;
  /** Absolute: an action's folder or a workflow's file, and the root of its repository. */
  path: string;
  root: string;
}

export interface Follower {
  /** `root` is where `./` starts, if not in the workspace. Gives nothing for what is not to be walked into. */
  callee(uses: string, root?: string): Callee | undefined;
  /** Changes each value that a step hands on. */
  translate(text: string): string;
  /** Goes on after a script that stops with an error. */
  ignoresFailures?: boolean;
  newDisk(): Disk;
  /** The contexts that hold for the whole run: `github`, `inputs`, `secrets` and `vars`. */
  contexts: Contexts;
  startJob(job: Job): JobFollower;
}
