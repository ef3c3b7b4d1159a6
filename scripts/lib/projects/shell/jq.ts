// The filters by which workflows take a value out of JSON or YAML, or turn a list of tags into flags.
import { isRecord } from "../../core/files/data.ts";
import { argumentsOf } from "./arguments.ts";
import { asLines, linesOf } from "./outcome.ts";

type Filter = (value: unknown) => unknown[];

const STRING = String.raw`"(?:\\.|[^"\\])*"`;
const STEP = new RegExp(String.raw`(?:\.?\[(${STRING}|\d*)\]|\.(${STRING}|[\w-]+))\??`, "gy");
const TESTS: Record<string, (text: string, operand: string) => boolean> = {
  startswith: (text, operand) => text.startsWith(operand),
  endswith: (text, operand) => text.endsWith(operand),
  contains: (text, operand) => text.includes(operand),
};

class NotFollowed extends Error {}

const itemsOf = (value: unknown) => (typeof value === "object" && value ? Object.values(value) : []);

/** At each operator that stands outside brackets and strings. */
function splitAt(source: string, operator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const token of source.match(new RegExp(`${STRING}|//|.`, "gs")) ?? []) {
    depth += Number(/^[([]$/.test(token)) - Number(/^[)\]]$/.test(token));
    parts.push(...(depth === 0 && token === operator ? [""] : [`${parts.pop()}${token}`]));
  }
  return parts.map((part) => part.trim());
}

function pathFilter(source: string): Filter {
  const steps = [...source.matchAll(STEP)];
  if (!source || steps.map(([whole]) => whole).join("") !== source) throw new NotFollowed();
  const keys = steps.map(([, index, name]) => (index ?? name ?? "").replace(/^"|"$/g, ""));
  const take = (value: unknown, key: string) =>
    key === "" ? itemsOf(value) : [isRecord(value) || Array.isArray(value) ? (Reflect.get(value, key) ?? null) : null];
  return (start) => keys.reduce((values, key) => values.flatMap((value) => take(value, key)), [start]);
}

function stringFilter(source: string): Filter {
  const pieces = source.slice(1, -1).split(/\\\((\.[^)]*)\)/);
  const filters = pieces.map((piece, at): Filter => (at % 2 ? compile(piece) : () => [JSON.parse(`"${piece}"`)]));
  return (value) => [filters.map((filter) => filter(value)[0]).join("")];
}

function callFilter(name: string, inner: Filter): Filter {
  const test = TESTS[name];
  if (test) return (value) => [test(`${value}`, `${inner(value)[0]}`)];
  if (name === "") return inner;
  if (name === "map") return (value) => [itemsOf(value).flatMap(inner)];
  if (name === "select") return (value) => (inner(value)[0] ? [value] : []);
  if (name === "join") return (value) => [itemsOf(value).join(`${inner(value)[0]}`)];
  if (name === "split") return (value) => [`${value}`.split(`${inner(value)[0]}`)];
  throw new NotFollowed();
}

function compile(source: string): Filter {
  const operands = (operator: string) => {
    const parts = splitAt(source, operator);
    return parts.length > 1 ? parts.map(compile) : undefined;
  };
  const stages = operands("|");
  if (stages) return (start) => stages.reduce((values, stage) => values.flatMap(stage), [start]);
  const choices = operands("//");
  if (choices)
    return (value) =>
      choices
        .flatMap((choice) => choice(value))
        .filter((each) => each != null)
        .slice(0, 1);
  const terms = operands("+");
  if (terms) return (value) => [terms.map((term) => term(value)[0]).join("")];

  if (source === ".") return (value) => [value];
  if (source === "empty") return () => [];
  if (source === "not") return (value) => [!value];
  if (source === "first" || source === "last") return (value) => [itemsOf(value).at(source === "first" ? 0 : -1)];
  if (source === "unique") return (value) => [[...new Set(itemsOf(value))].sort()];
  if (source === "ascii_downcase") return (value) => [`${value}`.toLowerCase()];
  if (source === "length > 0" || source === '. != ""') return (value) => [`${value}`.length > 0];
  if (source === ".[:-1]") return (value) => [itemsOf(value).slice(0, -1)];
  if (source === "length") return (value) => [itemsOf(value).length];
  if (source === "keys") return (value) => [Object.keys(value ?? {}).sort()];
  if (source === "to_entries") return (whole) => [Object.entries(whole ?? {}).map(([key, value]) => ({ key, value }))];
  const [, builtIn, path] = /^([a-z_]+)([[.].*)$/s.exec(source) ?? [];
  if (builtIn) return compile(`${builtIn} | ${path?.replace(/^\[/, ".[")}`);
  if (source.startsWith('"')) return stringFilter(source);
  if (/^\[.*\]$/s.test(source)) return (value) => [compile(source.slice(1, -1))(value)];
  const [, name, inner] = /^(\w*)\((.*)\)$/s.exec(source) ?? [];
  return name === undefined ? pathFilter(source) : callFilter(name, compile(inner?.trim() ?? ""));
}

/** Several may come, each on its line, as another jq prints them. */
function valuesIn(text: string, tool: "jq" | "yq", isRaw: boolean, isSlurped: boolean): unknown[] {
  if (tool === "yq") return [Bun.YAML.parse(text)];
  if (isRaw) return isSlurped ? [text] : linesOf(text);
  const lines = linesOf(text);
  const values = lines.every((line) => /^(".*"|\{.*\})$/.test(line))
    ? lines.map((line) => JSON.parse(line))
    : [JSON.parse(text)];
  return isSlurped ? [values] : values;
}

const LONGEST_FILTER = 500;

/** yq's output is raw without being asked. */
export function jq(words: string[], read: (files: string[]) => string, tool: "jq" | "yq"): string | undefined {
  const { positional } = argumentsOf(words, (flag) => /^-(o|p|I)$/.test(flag));
  const [source = ".", ...files] = positional.filter((word, at) => at > 0 || !/^e(val)?$/.test(word));
  const hasSwitch = (letter: string) => words.some((word) => /^-[a-zA-Z]+$/.test(word) && word.includes(letter));
  if (
    source.length > LONGEST_FILTER ||
    hasSwitch("i") ||
    hasSwitch("n") ||
    words.some((word) => word.startsWith("--arg"))
  )
    return undefined;
  const text = read(files);
  const isRaw = hasSwitch("r") || words.includes("--raw-output") || tool === "yq";
  try {
    const values = valuesIn(text, tool, hasSwitch("R"), hasSwitch("s"));
    const results = values.flatMap(compile(source.trim()));
    return asLines(results.map((each) => (isRaw && typeof each === "string" ? each : JSON.stringify(each))));
  } catch (error) {
    if (error instanceof NotFollowed || error instanceof SyntaxError) return undefined;
    throw error;
  }
}
