// Writes a job's commands as one script for the caller.
import { posix } from "node:path";
import { quoted } from "../../projects/shell/arguments.ts";
import { TEMP, WORKSPACE } from "../../projects/shell/disk.ts";
import type { OwnCommand } from "./own-job.ts";

const RUNNER_FOLDERS: Record<string, string> = {
  [WORKSPACE]: "$GITHUB_WORKSPACE",
  [TEMP]: "$RUNNER_TEMP",
  "/github/home": "$HOME",
};
const RUNNER_FOLDER = new RegExp(Object.keys(RUNNER_FOLDERS).join("|"), "g");

const withRunnerFolders = (text: string) => text.replace(RUNNER_FOLDER, (folder) => `${RUNNER_FOLDERS[folder]}`);

/** Whether the input `variables` can hold the value, which expands nothing and has one line for each. */
export const isFixed = (value: string): boolean =>
  value === withRunnerFolders(value).trim() && !/\n|\$PATH$/.test(value);

function assignment([name, value]: [string, string]): string {
  if (name === "PATH") return `PATH="${withRunnerFolders(value)}"`;
  const word = quoted(value);
  return `${name}=${word === value && !isFixed(value) ? `"${withRunnerFolders(value)}"` : withRunnerFolders(word)}`;
}

/** What has to come before a command. */
function preambleOf({ folder, env }: OwnCommand, start: string, shared: Record<string, string>): string[] {
  const path = posix.relative(start, folder);
  const own = Object.entries(env).filter(([name]) => !(name in shared) && /^[a-z_]\w*$/i.test(name));
  return [...(path ? [`cd ${quoted(path)}`] : []), ...(own.length ? [`export ${own.map(assignment).join(" ")}`] : [])];
}

/** `start` is the folder in which it runs, and `shared` has the variables that it finds set. */
export function scriptOf(commands: OwnCommand[], start: string, shared: Record<string, string>): string {
  const blocks: { preamble: string[]; texts: string[]; isWhole: boolean }[] = [];
  for (const command of commands) {
    const preamble = preambleOf(command, start, shared);
    const text = withRunnerFolders(command.text);
    const last = blocks.at(-1);
    if (last && !last.isWhole && !command.isWhole && Bun.deepEquals(last.preamble, preamble)) last.texts.push(text);
    else blocks.push({ preamble, texts: [text], isWhole: command.isWhole });
  }
  // A subshell keeps a block's folder and variables from those after it, as a step's end did.
  const written = blocks.map(({ preamble, texts, isWhole }, at) => {
    const lines = [...preamble, ...texts].join("\n");
    const needsOwnShell = (preamble.length || isWhole) && at < blocks.length - 1;
    return needsOwnShell ? `(\n${lines}\n)` : lines;
  });
  return written.join("\n");
}
