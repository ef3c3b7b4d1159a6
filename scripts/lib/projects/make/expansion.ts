// A Makefile's variables, and the expansion of `$(…)`.
import { posix } from "node:path";
import type { Budget } from "../shell/outcome.ts";
import { firstUnknown, unknown } from "../shell/unknown.ts";
import { patsubst, TEXT_FUNCTIONS, wordsOf } from "./functions.ts";

export interface Variable {
  /** Expanded at each use. */
  text: string;
  origin: "default" | "environment" | "file" | "command line";
}

export interface Outside {
  folder: string;
  budget: Budget;
  shell(command: string): string;
  glob(pattern: string): string[];
  /** For `$(eval …)`. */
  read(text: string): void;
}

export const escaped = (text: string): string => text.replaceAll("$", "$$$$");

/** The position of the first of the characters that stands outside any brackets, or -1. */
export function indexOutside(text: string, characters: string, from = 0): number {
  for (let at = from, depth = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (depth === 0 && characters.includes(character)) return at;
    depth += Number("({".includes(character)) - Number(")}".includes(character));
  }
  return -1;
}

export function splitAtCommas(text: string, most = Infinity): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = indexOutside(text, ","); at >= 0 && parts.length + 1 < most; at = indexOutside(text, ",", start)) {
    parts.push(text.slice(start, at));
    start = at + 1;
  }
  return [...parts, text.slice(start)];
}

export class Scope {
  constructor(
    private readonly outside: Outside,
    readonly own = new Map<string, Variable>(),
    private readonly outer?: Scope,
  ) {}

  /** With more variables, whose values are final. */
  with(values: Iterable<readonly [string, string]>): Scope {
    const own = [...values].map(([name, value]): [string, Variable] => [
      name,
      { text: escaped(value), origin: "file" },
    ]);
    return new Scope(this.outside, new Map(own), this);
  }

  variable(name: string): Variable | undefined {
    return this.own.get(name) ?? this.outer?.variable(name);
  }

  valueOf(name: string): string {
    return this.expand(this.variable(name)?.text ?? "");
  }

  expand(text: string): string {
    const { budget } = this.outside;
    let result = "";
    let at = 0;
    for (let dollar = text.indexOf("$"); dollar >= 0; dollar = text.indexOf("$", at)) {
      const next = text.charAt(dollar + 1);
      const isBracketed = next === "(" || next === "{";
      const end = isBracketed ? indexOutside(text, ")}", dollar + 2) : dollar + 1;
      if (end < 0) break;
      const inner = isBracketed ? text.slice(dollar + 2, end) : next;
      const value = next === "$" ? "$" : budget.nested(() => this.reference(inner));
      result = budget.bounded(result + text.slice(at, dollar) + value);
      at = end + 1;
    }
    return result + text.slice(at);
  }

  private reference(inner: string): string {
    const [, name, operands] = /^([a-z-]+)\s+(.*)$/s.exec(inner) ?? [];
    if (name && operands !== undefined) return this.call(name, operands);
    const typed = this.expand(inner);
    const [, variable, from = "", to = ""] = /^([^:]+):([^=]*)=(.*)$/s.exec(typed) ?? [];
    if (!variable) return firstUnknown(typed) ?? this.valueOf(typed);
    const stem = from.includes("%") ? "" : "%";
    return patsubst(stem + from, stem + to, this.valueOf(variable));
  }

  private call(name: string, operands: string): string {
    const { outside } = this;
    const typed = splitAtCommas(operands, /^(if|foreach|subst|patsubst)$/.test(name) ? 3 : Infinity);
    const operand = (at: number) => this.expand(typed[at] ?? "");
    switch (name) {
      case "shell":
        return outside.shell(this.expand(operands)).trimEnd().replaceAll("\n", " ");
      case "if": {
        const condition = operand(0).trim();
        return firstUnknown(condition) ?? operand(condition ? 1 : 2);
      }
      case "or":
        return typed.map((_, at) => operand(at).trim()).find(Boolean) ?? "";
      case "and":
        return typed.every((_, at) => operand(at).trim()) ? operand(typed.length - 1) : "";
      case "foreach": {
        const variable = operand(0).trim();
        const round = (word: string) =>
          outside.budget.nested(() => this.with([[variable, word]]).expand(typed[2] ?? ""));
        return wordsOf(operand(1))
          .map((word) => outside.budget.bounded(round(word)))
          .join(" ");
      }
      case "call":
        return this.with(typed.map((_, at) => [`${at}`, operand(at)])).valueOf(operand(0).trim());
      case "eval":
        outside.read(this.expand(operands));
        return "";
      case "origin":
        return this.variable(operand(0).trim())?.origin ?? "undefined";
      case "wildcard":
        return wordsOf(operand(0)).flatMap(outside.glob).join(" ");
      case "abspath":
      case "realpath":
        return wordsOf(operand(0))
          .map((path) => posix.resolve(outside.folder, path))
          .join(" ");
      case "info":
      case "warning":
      case "error":
        return "";
      default:
        return this.transform(
          name,
          typed.map((_, at) => operand(at)),
        );
    }
  }

  private transform(name: string, texts: string[]): string {
    const change = Object.hasOwn(TEXT_FUNCTIONS, name) ? TEXT_FUNCTIONS[name] : undefined;
    this.outside.budget.spend(((texts.at(-2)?.length ?? 0) * (texts.at(-1)?.length ?? 0)) / 10_000);
    const keepsWords = /^(strip|add)/.test(name);
    return (keepsWords ? undefined : firstUnknown(...texts)) ?? change?.(...texts) ?? unknown(`$(${name} …)`);
  }
}
