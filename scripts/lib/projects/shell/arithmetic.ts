import type { ArithmeticExpression } from "unbash";
import type { Variables } from "./variables.ts";

const OPERATORS: Record<string, (left: number, right: number) => number | boolean> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => Math.trunc(left / right),
  "%": (left, right) => left % right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
};

/** NaN where it cannot be worked out. */
export function calculate(expression: ArithmeticExpression | undefined, variables: Variables): number {
  switch (expression?.type) {
    case "ArithmeticGroup":
      return calculate(expression.expression, variables);
    case "ArithmeticWord": {
      const name = /^\$?\{?([a-z_]\w*|#)\}?$/i.exec(expression.value)?.[1];
      return Number(name ? (variables.get(name) ?? 0) : expression.value);
    }
    case "ArithmeticBinary": {
      const left = calculate(expression.left, variables);
      const right = calculate(expression.right, variables);
      return Number.isNaN(left + right) ? Number.NaN : Number(OPERATORS[expression.operator]?.(left, right));
    }
    default:
      return Number.NaN;
  }
}
