// Finds where a build script, in Groovy or Kotlin, sets the project's version.
import { locate } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";

export interface Assigned {
  expression: string;
  start: number;
  end: number;
}

interface Token {
  text: string;
  start: number;
}

const COMMENT = String.raw`\/\*[\s\S]*?(?:\*\/|$)|\/\/[^\n]*`;
const TEXT = String.raw`"""[\s\S]*?(?:"""|$)|"(?:\$\{[^}\r\n]{0,200}\}|\\.|[^"\\\r\n])*"?|'(?:\\.|[^'\\\r\n])*'?`;
const TOKEN = new RegExp(String.raw`(${COMMENT})|${TEXT}|[\w.]+|==|[^\s]|\n`, "g");

const ENDS_STATEMENT = ["\n", ";", "{", "}"];
const CONTINUES = /^([+.?:{]|else$)/;
const FOR_PROJECTS = ["allprojects", "subprojects"];

const tokensOf = (script: string): Token[] =>
  [...script.matchAll(TOKEN)].filter(([, comment]) => !comment).map(({ 0: text, index }) => ({ text, start: index }));

/** The tokens of the value that follows a statement's first word, if that statement sets the version. */
function valueStart(tokens: Token[], at: number): number | undefined {
  if (!/^(project\.)?version$/.test(tokens[at]?.text ?? "")) return undefined;
  const next = tokens[at + 1]?.text ?? "";
  if (next !== "=") return /^["']/.test(next) ? at + 1 : undefined;
  return tokens[at + 2]?.text === "\n" ? at + 3 : at + 2;
}

function assignedFrom(name: string, script: string, tokens: Token[], first: number): Assigned {
  let after = first;
  while (after < tokens.length && !ENDS_STATEMENT.includes(tokens[after]?.text ?? "")) after++;
  let following = after;
  while (tokens[following]?.text === "\n") following++;

  const own = tokens.slice(first, after);
  const count = (...marks: string[]) => own.filter(({ text }) => marks.includes(text)).length;
  const last = own.at(-1);
  const start = tokens[first]?.start ?? script.length;
  const isClosed = count("(", "[") === count(")", "]") && /[\w"')\]!]$/.test(last?.text ?? "");
  if (!last || !isClosed || CONTINUES.test(tokens[following]?.text ?? ""))
    throw new UsageError(
      "This version is worked out over several lines, so it cannot be replaced. Give it one line, or set it in gradle.properties.",
      locate({ name, text: script }, start),
    );
  const end = last.start + last.text.length;
  return { expression: script.slice(start, end), start, end };
}

/** Only the project's own: plugins, dependencies and tools have versions too. */
export function versionsAssignedIn(name: string, script: string): Assigned[] {
  const tokens = tokensOf(script);
  const found: Assigned[] = [];
  /** For each open block, whether it or one around it is about something else than projects. */
  const isElsewhere: boolean[] = [];
  for (const [at, { text }] of tokens.entries()) {
    const before = tokens[at - 1]?.text ?? "\n";
    if (text === "{") isElsewhere.push(isElsewhere.at(-1) === true || !FOR_PROJECTS.includes(before));
    if (text === "}") isElsewhere.pop();
    const first = ENDS_STATEMENT.includes(before) && !isElsewhere.at(-1) ? valueStart(tokens, at) : undefined;
    if (first !== undefined) found.push(assignedFrom(name, script, tokens, first));
  }
  return found;
}
