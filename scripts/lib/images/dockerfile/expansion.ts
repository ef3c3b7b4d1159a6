// https://docs.docker.com/reference/dockerfile/#environment-replacement
import { LIMITS } from "../../core/files/limits.ts";
import { Broken, Unresolved } from "./unresolved.ts";

/** A variable's value: `null` where it is not set, and `undefined` where only the build knows. */
export type Lookup = (name: string) => string | null | undefined;

const NAME = /^(?:\d+|[@*#?$!-]|[\p{L}\p{N}_]+)/u;
const OPERATOR = /^(?::?[-+?]|##?|%%?|\/\/?)/;
const MOST_NESTING = 32;

/** `*` and `?`, as the operators that trim and replace take them. */
function patternSource(pattern: string): string {
  if (pattern.includes("\\") || pattern.split("*").length > 4)
    throw new Unresolved(`the pattern ${pattern} is not understood`);
  return [...pattern].map((each) => ({ "*": ".*", "?": "." })[each] ?? RegExp.escape(each)).join("");
}

function trimmed(value: string, operator: string, pattern: string): string {
  const whole = new RegExp(`^${patternSource(pattern)}$`, "s");
  const lengths = Array.from({ length: value.length + 1 }, (_, length) => length);
  for (const length of operator.length === 2 ? lengths.reverse() : lengths) {
    const at = operator.startsWith("#") ? length : value.length - length;
    const [head, tail] = [value.slice(0, at), value.slice(at)];
    if (operator.startsWith("#") ? whole.test(head) : whole.test(tail)) return operator.startsWith("#") ? tail : head;
  }
  return value;
}

function replaced(value: string, everywhere: boolean, pattern: string, replacement: string): string {
  const expression = new RegExp(patternSource(pattern), everywhere ? "g" : "");
  // Go's regular expressions differ from ours in empty matches, and in what a replacement means.
  if (new RegExp(`^${expression.source}$`).test("") || /[$\\]/.test(replacement))
    throw new Unresolved(`replacing ${pattern} is not understood`);
  if (value.length * replacement.length > LIMITS.patternLength ** 2 / 16)
    throw new Unresolved("a replacement is too long");
  return value.replace(expression, () => replacement);
}

class Expander {
  private depth = 0;

  constructor(
    private rest: string,
    private readonly lookup: Lookup,
    private readonly escapeMark: string,
  ) {}

  private take(pattern?: RegExp): string {
    const taken = pattern ? (pattern.exec(this.rest)?.[0] ?? "") : this.rest.charAt(0);
    this.rest = this.rest.slice(taken.length);
    return taken;
  }

  /** Reads past `end`, or with none to the end of the word. A pattern keeps its escapes. */
  until(end = "", isPattern = false): string {
    let result = "";
    for (let next = this.take(); next !== end; next = this.take()) {
      if (!next) throw new Broken(`a closing ${end} is missing`);
      if (next === "$") result += this.variable();
      else if (next === "'") result += this.singleQuoted();
      else if (next === '"') result += this.doubleQuoted(isPattern);
      else if (next === this.escapeMark) result += (isPattern ? "\\" : "") + this.take();
      else result += next;
    }
    return result;
  }

  private singleQuoted(): string {
    const text = this.take(/^[^']*/);
    if (!this.take()) throw new Broken("a closing ' is missing");
    return text;
  }

  private doubleQuoted(isPattern: boolean): string {
    let result = "";
    for (let next = this.take(); next !== '"'; next = this.take()) {
      if (!next) throw new Broken('a closing " is missing');
      const escapes = next === this.escapeMark && ['"', "$", this.escapeMark].includes(this.rest.charAt(0));
      if (escapes) result += (isPattern ? "\\" : "") + this.take();
      else result += next === "$" ? this.variable() : next;
    }
    return result;
  }

  private valueOf(name: string): string | null {
    const value = this.lookup(name);
    if (value === undefined) throw new Unresolved(`$${name} has no known value`);
    return value;
  }

  private variable(): string {
    const isBraced = this.take(/^\{/);
    const name = this.take(NAME);
    if (!isBraced) return name ? (this.valueOf(name) ?? "") : "$";
    if (name && this.take(/^\}/)) return this.valueOf(name) ?? "";
    const operator = this.take(OPERATOR);
    if (!name || !operator || ++this.depth > MOST_NESTING) throw new Unresolved(`\${${name}…} is not understood`);
    const result = this.modified(name, operator);
    this.depth--;
    return result;
  }

  private modified(name: string, operator: string): string {
    const value = this.valueOf(name);
    if (operator.startsWith("/"))
      return replaced(value ?? "", operator === "//", this.until("/", true), this.until("}", true));
    if (/^[#%]/.test(operator)) {
      const pattern = this.until("}", true);
      // BuildKit decides between the shortest and the longest match only after it has filled the pattern in.
      if (pattern.startsWith(operator)) throw new Unresolved(`the pattern ${pattern} is not understood`);
      return trimmed(value ?? "", operator, pattern);
    }
    const word = this.until("}");
    const isAbsent = value === null || (operator.startsWith(":") && value === "");
    if (operator.endsWith("+")) return isAbsent ? "" : word;
    if (!isAbsent) return value;
    if (operator.endsWith("?")) throw new Broken(`the ARG ${name} is required, and has no value`);
    return word;
  }
}

/** Removes quotes and fills variables in, as Docker does. Throws Unresolved. */
export function expand(word: string, lookup: Lookup, escapeMark = "\\"): string {
  const result = /[$"'\\`]/.test(word) ? new Expander(word, lookup, escapeMark).until() : word;
  // A few lines can double a value until no memory holds it.
  if (result.length > LIMITS.patternLength) throw new Unresolved(`${word.slice(0, 40)} stands for too long a text`);
  return result;
}
