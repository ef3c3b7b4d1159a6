// What HCL's expressions do with their values. Whatever is made from an unknown value is unknown.
import { isRecord } from "../../core/files/data.ts";
import type { Budget } from "../../projects/shell/outcome.ts";
import { firstUnknown, unknown } from "../../projects/shell/unknown.ts";

export interface Scope {
  budget: Budget;
  variable(name: string): unknown;
  call(name: string, values: unknown[]): unknown;
}

export type Expression = (scope: Scope) => unknown;

export const gapIn = (...values: unknown[]): string | undefined =>
  firstUnknown(...values.filter((value) => typeof value === "string"));

export const isTrue = (value: unknown): boolean => value === true || value === "true";

export function asText(value: unknown): string {
  return typeof value === "object" && value !== null ? unknown("a list in a text") : `${value ?? ""}`;
}

export const withVariables = (scope: Scope, values: Record<string, unknown>): Scope => ({
  ...scope,
  variable: (name) => (Object.hasOwn(values, name) ? values[name] : scope.variable(name)),
});

/** From the weakest binding to the strongest. */
export const OPERATORS: Record<string, (left: unknown, right: unknown) => unknown>[] = [
  { "||": (left, right) => isTrue(left) || isTrue(right) },
  { "&&": (left, right) => isTrue(left) && isTrue(right) },
  { "==": (left, right) => Bun.deepEquals(left, right), "!=": (left, right) => !Bun.deepEquals(left, right) },
  {
    "<=": (left, right) => Number(left) <= Number(right),
    ">=": (left, right) => Number(left) >= Number(right),
    "<": (left, right) => Number(left) < Number(right),
    ">": (left, right) => Number(left) > Number(right),
  },
  { "+": (left, right) => Number(left) + Number(right), "-": (left, right) => Number(left) - Number(right) },
  { "*": (left, right) => Number(left) * Number(right), "/": (left, right) => Number(left) / Number(right) },
];

export function itemOf(holder: unknown, key: unknown): unknown {
  const isThere = typeof holder === "object" && holder !== null && Object.hasOwn(holder, `${key}`);
  return gapIn(holder, key) ?? (isThere ? Reflect.get(holder, `${key}`) : unknown(`[${key}]`));
}

export function entriesOf(collection: unknown): [key: unknown, value: unknown][] {
  if (Array.isArray(collection)) return [...collection.entries()];
  return isRecord(collection) ? Object.entries(collection) : [[collection, collection]];
}

/** Counts all that a value holds, so that none can double again and again at no cost. */
export function weighed<Value>(value: Value, budget: Budget): Value {
  if (typeof value === "string") budget.bounded(value);
  else if (typeof value === "object" && value !== null)
    budget.nested(() => Object.values(value).map((item) => weighed(item, budget)));
  budget.spend(0.02);
  return value;
}
