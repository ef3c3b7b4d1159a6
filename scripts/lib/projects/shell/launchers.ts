// The commands that start other commands or scripts.
import { splitPair } from "../../core/messages/words.ts";
import { inRepository } from "./disk.ts";
import { type Call, linesOf, type Outcome, printed, type Status } from "./outcome.ts";
import { Jump, type State } from "./state.ts";

interface Launching extends State {
  call(words: string[], ownEnv: ReadonlyMap<string, string>): Outcome;
  include(script: string): Status;
}

type StartScript = (script: string, positional: string[]) => Outcome;

const SHELL = /^(\/usr)?(\/bin\/)?(ba|da|z)?sh$/;
const WRAPPER = /^(sudo|env|exec|time|nohup|command|timeout|retry)$/;
const isAssignment = (word: string) => /^\w+=/.test(word);

function unwrapped({ words, ownEnv }: Call, shell: Launching): Outcome {
  if (words[1] === "-v") return printed(`${words[2]}\n`);
  const start = words.findIndex((word, at) => at > 0 && !/^(-|\d)/.test(word) && !isAssignment(word));
  if (start < 0) return printed();
  const assigned = words.slice(1, start).filter(isAssignment).map(splitPair);
  return shell.call(
    words.slice(start),
    new Map([...ownEnv, ...assigned.map(([name, value = ""]) => [name, value] as const)]),
  );
}

function sourced(file: string, shell: Launching): Outcome {
  const script = shell.machine.disk.read(shell.resolve(file));
  if (script === undefined) {
    shell.variables.mayHaveOthers ||= inRepository(shell.resolve(file)) !== undefined;
    return printed();
  }
  try {
    return { status: shell.include(script), output: "" };
  } catch (error) {
    if (error instanceof Jump && error.kind === "return") return printed();
    throw error;
  }
}

function xargs({ words, input, ownEnv }: Call, shell: Launching): Outcome {
  const [, flags = "", marker] = /^((?:-I ?(\S+) |-[nLP] ?\d+ |-\w+ )*)/.exec(`${words.slice(1).join(" ")} `) ?? [];
  const typed = words.slice(flags.split(" ").length);
  const command = typed.length ? typed : ["echo"];
  const items = marker ? linesOf(input) : (input.replace(/["']/g, "").match(/\S+/g) ?? []);
  const withItem = (item: string) =>
    marker ? command.map((word) => word.replaceAll(marker, item)) : [...command, item];
  const calls = marker || /-[nL] ?1 /.test(flags) ? items.map(withItem) : [[...command, ...items]];
  return printed(calls.map((each) => shell.call(each, ownEnv).output).join(""));
}

/** The script that the words start, if it is one of the repository's. */
function scriptOf(words: string[], shell: Launching): { text: string; positional: string[] } | undefined {
  const isExplicit = SHELL.test(words[0] ?? "");
  const start = isExplicit ? words.findIndex((word, at) => at > 0 && !/^(-|pipefail$)/.test(word)) : 0;
  const file = words[start];
  if (file === undefined || !(isExplicit || file.includes("/"))) return undefined;
  if (isExplicit && /^-\w*c$/.test(words[start - 1] ?? "")) return { text: file, positional: ["bash"] };
  const text = shell.machine.disk.read(shell.resolve(file));
  const isShellScript = isExplicit || /^#!.*\b(ba|da|z)?sh\b/.test(text ?? "") || file.endsWith(".sh");
  // A build tool's wrapper only fetches and starts that tool.
  const isWrapper = /(^|\/)(gradlew|mvnw)$/.test(file);
  return text !== undefined && isShellScript && !isWrapper ? { text, positional: words.slice(start) } : undefined;
}

/** `undefined` for any other program. */
export function followLauncher(call: Call, shell: Launching, start: StartScript): Outcome | undefined {
  const [name = "", ...rest] = call.words;
  if (WRAPPER.test(name)) return unwrapped(call, shell);
  if (name === "eval") return { status: shell.include(rest.join(" ")), output: "" };
  if (name === "source" || name === ".") return sourced(rest[0] ?? "", shell);
  if (name === "xargs") return xargs(call, shell);
  const script = scriptOf(call.words, shell);
  return script && start(script.text, script.positional);
}
