import { UNKNOWN } from "./statement.ts";

const TOKEN = /(?:\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`|'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s;&|()])+|&&|\|\||[;&|()\n]/gs;
const SEPARATOR = /^(&&|\|\||[;&|()\n]|then|do|else|if|!|\{)$/;
const PIECE = /'([^']*)'|\\(.)|\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`|\$(\w+)|\$\{(\w+)(?::?-([^}]*))?\}|\$\{[^}]*\}|"/gs;

type Variables = (name: string) => string | null | undefined;

function filled(word: string, variable: Variables): string {
  return word.replace(PIECE, (piece, quoted, escaped, plain, braced, fallback) => {
    if (piece === '"') return "";
    if (!plain && !braced) return quoted ?? escaped ?? UNKNOWN;
    const value = variable(plain ?? braced);
    return value || fallback || (value === undefined ? UNKNOWN : "");
  });
}

/** The simple commands of a shell script, as their words. Enough to see what it builds, and no more. */
export function commandsOf(script: string, variable: Variables): string[][] {
  const assigned = new Map<string, string>();
  const lookup: Variables = (name) => assigned.get(name) ?? variable(name);
  const tokens =
    script
      .replace(/^\s*#.*/gm, "")
      .replace(/\\\r?\n/g, " ")
      .match(TOKEN) ?? [];
  const commands: string[][] = [[]];
  for (const token of tokens) {
    const command = commands.at(-1) as string[];
    const [, name, value = ""] = /^(\w+)=(.*)$/s.exec(token) ?? [];
    if (SEPARATOR.test(token)) commands.push([]);
    else if (name && !command.length) assigned.set(name, filled(value, lookup));
    else if (command.length || !/^(export|sudo|time|exec|env)$/.test(token)) command.push(filled(token, lookup));
  }
  return commands.filter((words) => words.length);
}

interface Arguments {
  positional: string[];
  /** The values of a flag, under any of its names. */
  values(...names: string[]): string[];
}

/** `takesValue` tells of a flag whether the next word is its value. */
export function argumentsOf(words: string[], takesValue: (flag: string) => boolean): Arguments {
  const [rest, positional, flags] = [[...words], [] as string[], [] as [string, string][]];
  for (let word = rest.shift(); word !== undefined && !/^\d?[<>]/.test(word); word = rest.shift()) {
    const [, flag, attached] = /^(--?\w[\w-]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (flag) flags.push([flag, attached ?? (takesValue(flag) ? (rest.shift() ?? "") : "true")]);
    else positional.push(word);
  }
  return { positional, values: (...names) => flags.flatMap(([flag, value]) => (names.includes(flag) ? value : [])) };
}
