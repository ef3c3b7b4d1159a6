import { Disk } from "./disk.ts";
import { Budget, type Call, TooLong, unfollowed } from "./outcome.ts";
import { Shell } from "./shell.ts";
import { UNKNOWN, unknown } from "./unknown.ts";

const NO_FILES = { paths: [], read: () => undefined, has: () => false };

/** The programs that a script calls by itself. `variable` gives `null` for one that is not set, and nothing for one that may be. */
export function commandsOf(
  script: string,
  folder: string,
  variable: (name: string) => string | null | undefined,
): Pick<Call, "words" | "folder">[] {
  const calls: Pick<Call, "words" | "folder">[] = [];
  const run = (call: Call) => {
    calls.push(call);
    return unfollowed(call.words);
  };
  const names = new Set(script.match(/(?<=\$\{?)[a-z_]\w*/gi));
  const env = [...names]
    .filter((name) => variable(name) !== null)
    .map((name) => [name, variable(name) ?? unknown(`$${name}`)] as const);
  try {
    Shell.follow(script, { disk: new Disk(NO_FILES), budget: new Budget(), run }, { folder, env });
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
    calls.push({ words: ["sh", UNKNOWN], folder });
  }
  return calls;
}
