// What a script does for a project, followed through its Makefiles, package scripts and recipes. Nothing is run.
import { posix } from "node:path";
import { followMake } from "../make/make.ts";
import { Disk, type Tree } from "../shell/disk.ts";
import { Budget, type Call, type Outcome, TooLong, unfollowed } from "../shell/outcome.ts";
import { Shell, type Start } from "../shell/shell.ts";
import type { Machine } from "../shell/state.ts";
import type { Language } from "../toolchains/table.ts";
import { isUsualCheck } from "../toolchains/toolchain.ts";
import { describeCall } from "./programs.ts";
import { type Purpose, purposeOfName } from "./purposes.ts";
import { tasksOf } from "./tasks.ts";
import { enteredBy, programOf, wrappedBy } from "./wrappers.ts";

export interface Activity {
  purpose: Purpose;
  language?: Language;
  /** Absolute. */
  folder: string;
}

export interface Reading {
  activities: Activity[];
  /** Each call of a program that has to be on the PATH. */
  calls: string[][];
}

class Reader implements Machine, Reading {
  readonly activities: Activity[] = [];
  readonly calls: string[][] = [];
  readonly budget = new Budget();
  readonly disk: Disk;
  /** Tasks may start each other in a ring. */
  private readonly followed = new Set<string>();

  constructor(
    tree: Tree,
    private readonly folder: string,
  ) {
    this.disk = new Disk(tree);
  }

  onWrite(): void {
    this.activities.push({ purpose: "prepare", folder: this.folder });
  }

  run(call: Call): Outcome {
    this.calls.push(call.words);
    const earlier = this.activities.length;
    this.read(call.words, call);
    // Of the programs whose output a script takes, only a formatter is there to check.
    if (call.isQuestion)
      this.activities.push(...this.activities.splice(earlier).filter(({ purpose }) => purpose === "format"));
    return unfollowed(call.words);
  }

  /** `outer` is the language of the wrapper that started it. */
  private read([typed = "", ...args]: string[], call: Call, outer?: Language): void {
    const { words, folder } = enteredBy([programOf(typed), ...args], call.folder);
    const described = describeCall(words.join(" "));
    const language = described.language ?? outer;

    const chosen = words[0] === "tox" && !words.includes("-e") ? call.env.get("TOXENV") : undefined;
    const tasks = tasksOf(chosen ? [...words, "-e", chosen] : words, (file) =>
      this.disk.read(posix.resolve(folder, file)),
    );
    const wrapped = tasks ? undefined : wrappedBy(words);
    if (wrapped) {
      this.budget.nested(() => this.read(wrapped, { ...call, folder }, language));
      return;
    }
    if (!tasks) {
      // A script of the project's that is not in a shell's language.
      const byName = described.purpose === "prepare" && /\.\w+$|\//.test(typed) && purposeOfName(`${words[0]}`);
      this.activities.push({ purpose: byName || described.purpose, language, folder });
      return;
    }

    const earlier = this.activities.length;
    if (words[0] === "make") followMake({ ...call, words }, this);
    for (const { script } of tasks) {
      if (!script || this.followed.has(`${folder} ${script}`)) continue;
      this.followed.add(`${folder} ${script}`);
      Shell.follow(script, this, { folder, env: call.env });
    }
    const inner = this.activities.slice(earlier);
    // A script called build that also checks types is the build. Only tests count under any name.
    const byName = tasks.length === 1 ? tasks[0]?.purpose : undefined;
    for (const each of inner)
      if (isUsualCheck(byName) && byName !== "test" && isUsualCheck(each.purpose) && each.purpose !== "test")
        each.purpose = byName;
    for (const task of tasks.length ? tasks : [{}]) {
      const purpose = task.purpose ?? "prepare";
      if (!inner.some((each) => each.purpose === purpose))
        this.activities.push({ purpose, language: task.language ?? language, folder });
    }
  }
}

export function readScript(script: string, tree: Tree, start: Start): Reading {
  const reader = new Reader(tree, start.folder);
  try {
    Shell.follow(script, reader, start);
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
    reader.activities.push({ purpose: "prepare", folder: start.folder });
  }
  return reader;
}
