// One rule that prints fields, perhaps of the lines that match.
import { shortArgumentsOf } from "./arguments.ts";
import { asLines, linesOf } from "./outcome.ts";
import { regularExpression } from "./patterns.ts";

const RULE = /^\s*(?:\/((?:\\.|[^/\\])*)\/)?\s*\{\s*print\b([^;}]*);?\s*(exit)?[;\s]*\}\s*$/;
const TERM = /\s*(?:(tolower|toupper)\(\s*)?(?:\$(\d+|NF)|"([^"]*)"|(,))\)?\s*/gy;

export function awk(words: string[], read: (files: string[]) => string): string | undefined {
  const { positional, values } = shortArgumentsOf(words, "Fv");
  const [program = "", ...files] = positional;
  const [rule, selector = "", printed = "", exits] = RULE.exec(program) ?? [];
  const terms = [...(printed.trim() || "$0").matchAll(TERM)];
  const [typed] = values("-F");
  const separator = typed?.length === 1 ? typed : regularExpression(typed ?? "\\s+", "extended");
  const selects = regularExpression(selector, "extended");
  const isUnderstood = terms.map(([whole]) => whole).join("") === (printed.trim() || "$0");
  if (!rule || !isUnderstood || !separator || !selects) return undefined;

  const print = (line: string) => {
    const fields = [line, ...(typed ? line : line.trim()).split(separator)];
    const texts = terms.map(([, change, field, literal, comma]) => {
      const text = comma ? " " : (literal ?? fields.at(field === "NF" ? -1 : Number(field)) ?? "");
      return change === "tolower" ? text.toLowerCase() : change ? text.toUpperCase() : text;
    });
    return texts.join("");
  };
  const lines = linesOf(read(files)).filter((line) => selects.test(line));
  return asLines(lines.slice(0, exits ? 1 : undefined).map(print));
}
