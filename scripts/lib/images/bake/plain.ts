// A bake file's plain values, for a machine without buildx. Functions, conditions and matrices stay unknown.
import { isRecord, recordAt } from "../../core/files/data.ts";
import type { BakeTarget, Printed } from "./print.ts";

const TOKEN =
  /\/\*[\s\S]*?\*\/|(?:#|\/\/).*|<<-?(\w+)\r?\n[\s\S]*?\n\s*\1|"(?:\$\{(?:"[^"]*"|[^}"])*\}|\\.|[^"\\])*"|[\w.-]+|\n|\S/g;
const CLOSERS: Record<string, string> = { "{": "}", "[": "]", "(": ")" };
const MOST_NESTING = 32;

/** Reads HCL into the shape of bake's JSON format, in which a reference is `${NAME}`. */
class Reader {
  private at = 0;
  private readonly tokens: string[];

  constructor(text: string) {
    this.tokens = (text.match(TOKEN) ?? []).filter((token) => !/^(#|\/[/*])/.test(token));
  }

  private get next(): string {
    return this.tokens[this.at] ?? "";
  }

  private take(): string {
    return this.tokens[this.at++] ?? "";
  }

  /** Steps over separators, and tells whether anything comes before the closing bracket, which it takes. */
  private hasMore(): boolean {
    while (/^[\n,]$/.test(this.next)) this.at++;
    if (this.next && !/^[\]})]$/.test(this.next)) return true;
    this.at++;
    return false;
  }

  private term(depth: number): unknown {
    const token = this.take();
    if (depth < MOST_NESTING && token === "{") return this.body(depth + 1);
    if (depth < MOST_NESTING && CLOSERS[token]) {
      const items = [];
      while (this.hasMore()) items.push(this.value(depth + 1));
      return items;
    }
    if (token.startsWith('"')) return token.slice(1, -1).replace(/\\(["\\])/g, "$1");
    if (token.startsWith("<<")) return token.split("\n").slice(1, -1).join("\n");
    return /^([\d.]+|true|false)$/.test(token) ? token : token === "null" ? null : `\${${token}}`;
  }

  private value(depth: number): unknown {
    const terms = [this.term(depth)];
    while (!/^[\n,\]})]?$/.test(this.next)) terms.push(this.term(depth));
    return terms.length === 1 ? terms[0] : `\${?}`;
  }

  body(depth = 0): Record<string, unknown> {
    const body: Record<string, unknown> = {};
    while (this.hasMore()) {
      const key = this.take().replaceAll('"', "");
      const label = /^[=:{]$/.test(this.next) ? undefined : this.take().replaceAll('"', "");
      if (/^[=:]$/.test(this.next)) this.at++;
      const value = this.value(depth);
      body[key] = label === undefined ? value : { ...recordAt(body, key), [label]: value };
    }
    return body;
  }
}

/** `unknown` stands in for whatever is not a plain value. */
export function readPlainBake(text: string, unknown: string): Printed {
  // JSON is an HCL object.
  const file = text.trimStart().startsWith("{")
    ? recordAt(new Reader(`file = ${text}`).body(), "file")
    : new Reader(text).body();
  function fill(value: unknown, trail: string[]): unknown {
    if (Array.isArray(value)) return value.map((item) => fill(item, trail));
    if (isRecord(value))
      return Object.fromEntries(
        Object.entries(value)
          .map(([key, item]) => [key, fill(item, trail)])
          .filter(([, item]) => item !== null),
      );
    if (typeof value !== "string") return value;
    const variable = (name: string) => {
      const declared = recordAt(file, "variable")[name];
      const typed = isRecord(declared) ? ("default" in declared ? declared.default : "") : (file[name] ?? unknown);
      return trail.includes(name) || trail.length > 4 ? unknown : fill(typed, [...trail, name]);
    };
    const whole = /^\$\{(\w+)\}$/.exec(value)?.[1];
    return whole
      ? variable(whole)
      : value.replace(/\$\{((?:"[^"]*"|[^}"])*)\}/g, (_, name) => `${variable(name) ?? ""}`);
  }

  const targets = fill(recordAt(file, "target"), []) as Record<string, unknown>;
  const listOf = (value: unknown) => (value === undefined ? undefined : [value].flat());
  function inherit(name: string, trail: string[]): BakeTarget {
    const own = trail.includes(name) || trail.length > 8 ? {} : recordAt(targets, name);
    const layers = [...(listOf(own.inherits) ?? []).map((parent) => inherit(`${parent}`, [...trail, name])), own];
    const merged = (key: string) => Object.assign({}, ...layers.map((layer) => recordAt(layer, key)));
    const target = Object.assign({}, ...layers);
    const settled = {
      args: merged("args"),
      contexts: merged("contexts"),
      tags: listOf(target.tags),
      output: listOf(target.output),
    };
    return { ...target, ...settled, ...(own.matrix ? { context: unknown } : {}) };
  }
  const groups = Object.keys(recordAt(file, "group")).map((name) => [
    name,
    { targets: listOf(recordAt(file.group, name).targets) ?? [] },
  ]);
  return {
    group: Object.fromEntries(groups),
    target: Object.fromEntries(Object.keys(targets).map((name) => [name, inherit(name, [])])),
  };
}
