import { LIMITS } from "../../core/files/limits.ts";
import { Failure } from "../../core/messages/errors.ts";
import { unknown } from "./unknown.ts";

/** A program that is not followed is `presumed` to pass, except where a condition asks. */
export type Status = "passed" | "failed" | "presumed" | "unknown";

export interface Outcome {
  status: Status;
  output: string;
  /** A script ended by `exit` with an error. */
  hasAborted?: boolean;
}

/** A program's call, with its words expanded. */
export interface Call {
  words: string[];
  input: string;
  /** Absolute. */
  folder: string;
  env: ReadonlyMap<string, string>;
  /** The variables that are set for this call alone. */
  ownEnv: ReadonlyMap<string, string>;
  /** The unknown condition on which it depends, if any. */
  doubt?: string;
  /** Only what it prints is wanted, as in `$(…)`. */
  isQuestion?: boolean;
}

export const printed = (output = ""): Outcome => ({ status: "passed", output });
export const answered = (isTrue: boolean | undefined): Outcome => ({
  status: isTrue === undefined ? "unknown" : isTrue ? "passed" : "failed",
  output: "",
});
export const unfollowed = (words: string[]): Outcome => ({
  status: "presumed",
  output: unknown(`$(${words.join(" ")})`),
});

export const linesOf = (text: string): string[] => (text ? text.replace(/\n$/, "").split("\n") : []);
export const asLines = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");

export class TooLong extends Failure {}

/** Keeps a script that loops or doubles a value from taking all time or memory. */
export class Budget {
  private steps = 0;
  private depth = 0;

  spend(steps = 1): void {
    this.steps += steps;
    if (this.steps > LIMITS.scriptSteps) throw new TooLong("it takes too many steps to follow");
  }

  /** Making a long text counts as many steps. */
  bounded(text: string): string {
    if (text.length > LIMITS.scriptValueBytes) throw new TooLong("a value in it grows too long");
    this.spend(text.length / 256);
    return text;
  }

  nested<Result>(work: () => Result): Result {
    this.spend();
    if (this.depth >= LIMITS.nesting) throw new TooLong("it nests too deep to follow");
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }
}
