// https://www.gnu.org/software/bash/manual/html_node/Shell-Parameter-Expansion.html
import type { ParameterOperation, Word } from "unbash";
import type { Budget } from "./outcome.ts";
import { globMatcher, globSource } from "./patterns.ts";
import { firstUnknown, unknown } from "./unknown.ts";

export interface Operands {
  budget: Budget;
  text(word: Word): string;
  pattern(word: Word): string;
}

function removed(value: string, pattern: string, operator: "#" | "##" | "%" | "%%"): string {
  const matcher = globMatcher(pattern);
  const lengths = Array.from({ length: value.length + 1 }, (_, length) => length);
  if (operator.length === 2) lengths.reverse();
  if (operator.startsWith("#")) return value.slice(lengths.find((length) => matcher.test(value.slice(0, length))));
  const length = lengths.find((each) => matcher.test(value.slice(value.length - each))) ?? 0;
  return value.slice(0, value.length - length);
}

function replaced(value: string, pattern: string, replacement: string, operator: string): string {
  if (!pattern && /^\/+$/.test(operator)) return value;
  const source = `${operator === "/#" ? "^" : ""}${globSource(pattern)}${operator === "/%" ? "$" : ""}`;
  return value.replace(new RegExp(source, operator === "//" ? "g" : ""), () => replacement);
}

function sliced(value: string, offset: string, length: string | undefined): string {
  const start = Number(offset.replace(/[()]/g, ""));
  const size = Number(length ?? Infinity);
  if (Number.isNaN(start) || Number.isNaN(size)) return unknown(`${offset}:${length}`);
  return value.slice(start).slice(0, size);
}

function recased(value: string, operator: string): string {
  const change = (text: string) => (/[,L]/.test(operator) ? text.toLowerCase() : text.toUpperCase());
  return /^[,^u]$/.test(operator) ? change(value.slice(0, 1)) + value.slice(1) : change(value);
}

/** Any operation but a default. `undefined` for one that is not followed. */
export function operate(value: string, operation: ParameterOperation, operands: Operands): string | undefined {
  const unlessUnknown = (operand: string, apply: () => string) => firstUnknown(value, operand) ?? apply();
  switch (operation.type) {
    case "Remove": {
      const pattern = operands.pattern(operation.operand);
      operands.budget.spend(value.length ** 2 / 10_000);
      return unlessUnknown(pattern, () => removed(value, pattern, operation.operator));
    }
    case "Replace": {
      const pattern = operands.pattern(operation.pattern);
      const replacement = operands.text(operation.replacement);
      operands.budget.spend((value.length * replacement.length) / 1000);
      return unlessUnknown(pattern, () => replaced(value, pattern, replacement, operation.operator));
    }
    case "Slice": {
      const offset = operands.text(operation.offset);
      const length = operation.length && operands.text(operation.length);
      return unlessUnknown(offset, () => sliced(value, offset, length));
    }
    case "CaseModification":
      return unlessUnknown("", () => recased(value, operation.operator));
    case "Transform": {
      const letter = operation.operand.value;
      return /^[LUu]$/.test(letter) ? unlessUnknown("", () => recased(value, letter)) : undefined;
    }
    default:
      return undefined;
  }
}
