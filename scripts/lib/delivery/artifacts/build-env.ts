// The variables of a leg's build. They come one a line, or on a single line as A=1;B=2.
import { log } from "../../core/messages/log.ts";
import { splitPair } from "../../core/messages/words.ts";

const SEPARATOR = /(?<!\\);\s*(?=[A-Za-z_]\w*=|$)/;
/** After a space or at the end it is the shell's own, as in `find -exec … \;`. */
const ESCAPED_SEMICOLON = /(?<!\s)\\;(?!$)/g;
const STARTS_CONNECTION_STRING = /^[A-Za-z][\w ]*=|:\/\//;

const nameOf = (assignment: string) => splitPair(assignment)[0];

function caseOf(name: string): "upper" | "lower" | "mixed" {
  if (name === name.toUpperCase()) return "upper";
  return name === name.toLowerCase() ? "lower" : "mixed";
}

/** As in DSN=Server=db;Database=shop, whose keys are not spelled as its variable is. */
function isOneConnectionString([first = "", ...others]: string[]): boolean {
  const [name, value = ""] = splitPair(first);
  const hasKeysOfItsOwn = others.length > 0 && others.every((other) => caseOf(nameOf(other)) !== caseOf(name));
  return STARTS_CONNECTION_STRING.test(value) && hasKeysOfItsOwn;
}

export function assignmentsIn(typed: string[]): string[] {
  const lines = typed.filter(Boolean);
  const [only] = lines;
  if (!only || lines.length > 1) return lines;
  const parts = only.split(SEPARATOR).filter(Boolean);
  if (isOneConnectionString(parts)) return lines;
  if (parts.length > 1)
    log.info(`build-env sets ${parts.map(nameOf).join(", ")}. For a semicolon within a value, write \\; instead.`);
  return parts.map((part) => part.replace(ESCAPED_SEMICOLON, ";"));
}
