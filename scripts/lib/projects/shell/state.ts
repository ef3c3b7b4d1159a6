import { posix } from "node:path";
import { type Disk, inRepository } from "./disk.ts";
import type { Budget, Call, Outcome } from "./outcome.ts";
import { Variables } from "./variables.ts";

/** What a script runs in. */
export interface Machine {
  disk: Disk;
  budget: Budget;
  /** Any program that the shell does not know. */
  run(call: Call): Outcome;
  /** Told of each write to a file of the repository. */
  onWrite?(path: string, text: string, isAppended: boolean): void;
  /** Whether a value stands for one that a real run may have otherwise. */
  isProvisional?(text: string): boolean;
}

export const asQuestions = (machine: Machine): Machine => ({
  ...machine,
  run: (call) => machine.run({ ...call, isQuestion: true }),
});

/** Ends a script, a function or a round of a loop early. */
export class Jump extends Error {
  constructor(
    readonly kind: "exit" | "return" | "break" | "continue",
    readonly hasFailed = false,
  ) {
    super(kind);
  }
}

/** What commands can change. */
export class State {
  /** The unknown condition under which the present command runs. What it sets is then unknown too. */
  doubt?: string;
  /** What is left of the standard input. */
  input = "";
  /** `set -a`. */
  exportsAll = false;

  constructor(
    readonly machine: Machine,
    /** Absolute. */
    public folder: string,
    public variables = new Variables(),
  ) {}

  get budget(): Budget {
    return this.machine.budget;
  }

  resolve(path: string): string {
    return posix.resolve(this.folder, path);
  }

  assign(name: string, items: string[]): void {
    const { doubt } = this;
    const isSame = Bun.deepEquals(items, this.variables.list(name));
    this.variables.set(name, doubt && !isSame ? [...items.slice(0, -1), (items.at(-1) ?? "") + doubt] : items);
    if (this.exportsAll) this.variables.export(name);
  }

  /** With each line unknown at its end, if the present command may not run. */
  doubted(text: string): string {
    this.budget.spend(this.doubt ? text.length / 16 : 0);
    return this.doubt && text ? text.replace(/\n|(?<!\n)$/g, `${this.doubt}$&`) : text;
  }

  write(typed: string, text: string, isAppended: boolean): void {
    const path = this.resolve(typed);
    const { disk } = this.machine;
    const written = this.doubted(text);
    disk.written.set(path, this.budget.bounded((isAppended ? (disk.read(path) ?? "") : "") + written));
    const own = inRepository(path);
    if (own) this.machine.onWrite?.(own, text, isAppended);
  }

  /** Of what lies outside the repository, only what a script wrote is known. */
  exists(path: string): boolean | undefined {
    const absolute = this.resolve(path);
    const { disk } = this.machine;
    return disk.has(absolute) || (disk.lacks(absolute) ? false : undefined);
  }

  isProvisional(text: string): boolean {
    return this.machine.isProvisional?.(text) ?? false;
  }

  glob(pattern: string): string[] {
    this.budget.spend(20);
    return this.machine.disk.glob(this.folder, pattern);
  }
}
