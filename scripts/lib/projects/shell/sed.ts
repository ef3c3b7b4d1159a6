// The part of sed that scripts use on a name or a version: `s`, `p`, `d` and `q`, each perhaps for some lines.
import { shortArgumentsOf } from "./arguments.ts";
import { asLines, type Budget, linesOf } from "./outcome.ts";
import { type Dialect, regularExpression } from "./patterns.ts";
import { unescaped } from "./printf.ts";

interface Instruction {
  appliesTo(line: string, number: number, last: number): boolean;
  letter: string;
  substitution?: { pattern: RegExp; replacement: string; prints: boolean };
}

const FIELD = String.raw`((?:\\.|\[[^\]\n]*\]|(?!\3)[^\\])*?)\3`;
const REPLACEMENT = String.raw`((?:\\.|(?!\3)[^\\])*)\3`;
const INSTRUCTION = new RegExp(
  String.raw`[\s;]*(?:(\d+|\$)|/((?:\\.|[^/\\])*)/)?\s*(?:s([^\w\s\\])${FIELD}${REPLACEMENT}([gipI]*)|([pdq]))[\s;]*`,
  "gy",
);

function readScript(script: string, dialect: Dialect): Instruction[] | undefined {
  const found = [...script.matchAll(INSTRUCTION)];
  if (found.map(([whole]) => whole).join("") !== script) return undefined;
  const instructions: Instruction[] = [];
  for (const [, position, selector = "", , source, replacement = "", flags = "", letter = "s"] of found) {
    const selects = regularExpression(selector, dialect);
    const pattern = regularExpression(source || selector, dialect, flags.replace("p", "").toLowerCase());
    if (!selects || !pattern) return undefined;
    instructions.push({
      letter,
      appliesTo: (line, number, last) =>
        selects.test(line) && number === (position === "$" ? last : Number(position ?? number)),
      substitution: letter === "s" ? { pattern, replacement, prints: flags.includes("p") } : undefined,
    });
  }
  return instructions;
}

function replacementFor(groups: (string | undefined)[], template: string): string {
  const fill = (text: string) =>
    text.replace(/\\(.)|&/g, (whole, escaped = "0") => {
      if (/\d/.test(escaped)) return groups[Number(escaped)] ?? "";
      return /[nt]/.test(escaped) ? unescaped(whole) : escaped;
    });
  const inCase = (span: string) => {
    const text = fill(span.replace(/^\\[LUE]/, ""));
    return span.startsWith("\\L") ? text.toLowerCase() : span.startsWith("\\U") ? text.toUpperCase() : text;
  };
  return template
    .split(/(?=\\[LUE])/)
    .map(inCase)
    .join("");
}

/** `read` gives the text of the named files, or else the input. `undefined` for what is not followed. */
export function sed(words: string[], read: (files: string[]) => string, budget: Budget): string | undefined {
  const { positional, values, has } = shortArgumentsOf(words, "e");
  const scripts = has("-e") ? values("-e") : positional.splice(0, 1);
  const instructions = readScript(scripts.join("\n"), has("-E", "-r") ? "extended" : "basic");
  if (!instructions || has("-i", "--in-place", "-z")) return undefined;
  const lines = linesOf(read(positional));
  const output: string[] = [];
  for (const [at, start] of lines.entries()) {
    let line = start;
    let ending: string | undefined;
    for (const { appliesTo, letter, substitution } of instructions) {
      if (ending || !appliesTo(line, at + 1, lines.length)) continue;
      if (letter === "p") output.push(line);
      else if (!substitution) ending = letter;
      else if (line.search(substitution.pattern) >= 0) {
        budget.spend((line.length * substitution.replacement.length) / 10_000);
        line = budget.bounded(
          line.replace(substitution.pattern, (...groups) => replacementFor(groups, substitution.replacement)),
        );
        if (substitution.prints) output.push(line);
      }
    }
    if (ending !== "d" && !has("-n")) output.push(line);
    if (ending === "q") break;
  }
  return asLines(output);
}
