// Not dockerfile-ast: it drops the spaces in `COPY ["a b", …]`, and for 200 files takes twice as long as a whole plan.

/** What a build reads cannot be told, so all of its context has to count. */
export class Unresolved extends Error {}

export interface Instruction {
  /** In upper case. */
  keyword: string;
  /** The leading `--name=value` words, as typed. */
  flags: string[];
  rest: string;
}

const HEREDOC = /(?:^|\s)\d*<<-?(["']?)([A-Za-z_][\w.-]*)\1(?=\s|$)/g;

/** Splits at white space outside quotes and `${…}`, and keeps the quotes. */
export const wordsOf = (text: string): string[] =>
  text.match(/(?:\$\{[^}]*\}|"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g) ?? [];

function checkDirectives(lines: string[]): void {
  for (const line of lines) {
    const [, name, value = ""] = /^#\s*(\w+)\s*=\s*(\S+)/.exec(line) ?? [];
    if (!name) return;
    const isForeign = /^syntax$/i.test(name)
      ? !/(^|\/)docker\/dockerfile(-upstream)?([:@]|$)/.test(value)
      : /^escape$/i.test(name) && value !== "\\";
    if (isForeign) throw new Unresolved(`the Dockerfile sets ${name}=${value}`);
  }
}

export function readInstructions(text: string): Instruction[] {
  const lines = text.split(/\r?\n/);
  checkDirectives(lines);
  const instructions: Instruction[] = [];
  let pending = "";
  for (let at = 0; at < lines.length; at++) {
    const line = (lines[at] as string).trimEnd();
    // Comments and blank lines do not end a continued line.
    if (!line || line.trimStart().startsWith("#")) continue;
    if (line.endsWith("\\") && !line.endsWith("\\\\")) {
      pending += line.slice(0, -1);
      continue;
    }
    const [, keyword = "", flags = "", rest = ""] =
      /^\s*(\S+)\s*((?:--(?:"[^"]*"|\S)+\s*)*)(.*)$/s.exec(pending + line) ?? [];
    pending = "";
    instructions.push({ keyword: keyword.toUpperCase(), flags: flags ? wordsOf(flags) : [], rest });
    if (!rest.includes("<<") || !/^(RUN|COPY|ADD)$/i.test(keyword)) continue;
    for (const word of wordsOf(rest)) {
      for (const [, , name] of /^\d*<</.test(word) ? word.matchAll(HEREDOC) : []) {
        at = lines.findIndex((candidate, index) => index > at && candidate.replace(/^\t+/, "") === name);
        if (at < 0) throw new Unresolved(`the here-document ${name} has no end`);
      }
    }
  }
  if (pending) throw new Unresolved("the Dockerfile ends in a backslash");
  return instructions;
}

/** A variable's value; `undefined` where only the build knows it. */
export type Lookup = (name: string) => string | undefined;

/** Removes quotes and fills variables in, as Docker does. */
export function expand(word: string, lookup: Lookup): string {
  if (!/[$"'\\]/.test(word)) return word;
  let inDouble = false;
  const piece = /\\(.)|"|'|\$(\w+)|\$\{(\w+)(?:(:?)([-+])((?:\$\{\w+\}|[^{}])*))?\}|\$\{/gs;
  let [result, at, inSingle] = ["", 0, false];
  for (const {
    0: found,
    1: escaped,
    2: plain,
    3: braced,
    4: colon,
    5: operator,
    6: other = "",
    index,
  } of word.matchAll(piece)) {
    result += word.slice(at, index);
    at = index + found.length;
    if (found === "'" && !inDouble) inSingle = !inSingle;
    else if (inSingle || found === "'") result += found;
    else if (found === '"') inDouble = !inDouble;
    else if (escaped !== undefined) result += escaped;
    else {
      const value = lookup(plain ?? braced ?? "");
      // Without the colon, the two operators tell unset from empty, which is not kept track of.
      if (value === undefined || (operator && !colon && !value))
        throw new Unresolved(`${found === "${" ? word : found} has no known value`);
      result += operator && (operator === "+") === Boolean(value) ? expand(other, lookup) : value;
    }
  }
  return result + word.slice(at);
}
