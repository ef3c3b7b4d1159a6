import { commandsOf } from "../../projects/shell/commands.ts";
import type { Call } from "../../projects/shell/outcome.ts";
import { jsonList } from "./instructions.ts";
import type { Step } from "./needs.ts";

/** The programs that a RUN calls, each with the folder that it is called in. */
export function callsIn(
  { instruction: { keyword, rest, body }, lookup }: Step,
  folder: string,
): Pick<Call, "words" | "folder">[] {
  if (keyword !== "RUN") return [];
  const words = jsonList(rest);
  const isHeredoc = /^<<\S+$/.test(rest.trim());
  return words ? [{ words, folder }] : commandsOf(isHeredoc ? body : `${rest}\n${body}`, folder, lookup);
}
