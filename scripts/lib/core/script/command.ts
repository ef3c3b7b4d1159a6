import type { Inputs, Values } from "./inputs.ts";

export interface Result<Output extends string = string> {
  outputs: Record<Output, unknown>;
  /** For a person, on stdout. */
  report: string;
  /** Markdown for the run summary, made only where there is one. The report stands in by default. */
  summary?: () => string;
  /** A check that did not pass: outputs and report are still written, and the exit code is 1. */
  failed?: boolean;
}

export interface Command<Declared extends Inputs = Inputs, Output extends string = string> {
  description: string;
  inputs: Declared;
  outputs: Record<Output, string>;
  run(values: Values<Declared>): Promise<Result<NoInfer<Output>>>;
}

/** A command with the words that start it, such as `changelog add`. */
export type Named<Definition = Command> = Definition & { words: string };

export interface Script<Commands = Record<string, Command>> {
  name: string;
  description: string;
  /** What the action's `token` input is for. A script without this gets no token. */
  token?: string;
  /** The action starts by checking the repository out: at the event's commit, or at its `tag` input, or only if asked. */
  checkout?: "event" | "tag" | "if asked";
  /** A script with no verbs has its one command under the empty name. */
  commands: { [Verb in keyof Commands]: Named<Commands[Verb]> };
}

/** Ties `run` to the declared inputs and outputs. */
export function command<Declared extends Inputs, Output extends string>(
  definition: Command<Declared, Output>,
): Command<Declared, Output> {
  return definition;
}
