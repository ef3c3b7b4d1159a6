// The usual ones of https://docs.docker.com/build/bake/stdlib/
import { regularExpression } from "../../projects/shell/patterns.ts";
import { unknown } from "../../projects/shell/unknown.ts";
import { asText, isTrue } from "./hcl-values.ts";

type HclFunction = (...values: unknown[]) => unknown;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : Object.values(value ?? {}));
const onTexts =
  (apply: (first: string, second: string, third: string) => unknown): HclFunction =>
  (first, second, third) =>
    apply(asText(first), asText(second), asText(third));

function format(template: unknown, ...values: unknown[]): string {
  const left = [...values];
  return asText(template).replace(/%[sdv]/g, () => asText(left.shift()));
}

function formatlist(template: unknown, ...values: unknown[]): string[] {
  const longest = values.find(Array.isArray) ?? [];
  return longest.map((_, at) => format(template, ...values.map((value) => (Array.isArray(value) ? value[at] : value))));
}

function regexReplace(text: string, pattern: string, replacement: string): string {
  const expression = regularExpression(pattern, "perl", "g");
  return expression ? text.replace(expression, replacement.replace(/\$\{(\d)\}/g, "$$$1")) : unknown(pattern);
}

export const FUNCTIONS: Record<string, HclFunction> = {
  and: (...values) => values.every(isTrue),
  coalescelist: (...lists) => lists.find((list) => Array.isArray(list) && list.length) ?? [],
  coalesce: (...values) => values.find((value) => value !== null),
  compact: (list) => listOf(list).filter((item) => item !== "" && item !== null),
  concat: (...lists) => lists.flat(),
  contains: (list, item) => listOf(list).includes(item),
  distinct: (list) => [...new Set(listOf(list))],
  element: (list, at) => listOf(list)[Number(at) % listOf(list).length],
  equal: (left, right) => Bun.deepEquals(left, right),
  flatten: (list) => listOf(list).flat(Infinity),
  format,
  formatlist,
  join: (separator, list) => listOf(list).map(asText).join(asText(separator)),
  keys: (map) => Object.keys(map ?? {}).sort(),
  length: (value) => listOf(value).length,
  lookup: (map, key, fallback) => Object.entries(map ?? {}).find(([name]) => name === key)?.[1] ?? fallback,
  lower: onTexts((text) => text.toLowerCase()),
  merge: (...maps) => Object.assign({}, ...maps),
  not: (value) => !isTrue(value),
  notequal: (left, right) => !Bun.deepEquals(left, right),
  or: (...values) => values.some(isTrue),
  regex_replace: onTexts(regexReplace),
  regexall: onTexts((pattern, text) => text.match(regularExpression(pattern, "perl", "g") ?? /(?!)/) ?? []),
  replace: onTexts((text, from, to) => text.replaceAll(from, () => to)),
  sanitize: onTexts((text) => text.replace(/[^\w-]/g, "_")),
  slice: (list, start, end) => listOf(list).slice(Number(start), Number(end)),
  split: onTexts((separator, text) => text.split(separator)),
  strlen: onTexts((text) => text.length),
  substr: onTexts((text, start, length) =>
    text.slice(Number(start)).slice(0, length === "-1" ? undefined : Number(length)),
  ),
  trimprefix: onTexts((text, prefix) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  trimspace: onTexts((text) => text.trim()),
  trimsuffix: onTexts((text, suffix) => (suffix && text.endsWith(suffix) ? text.slice(0, -suffix.length) : text)),
  upper: onTexts((text) => text.toUpperCase()),
  values: listOf,
};
