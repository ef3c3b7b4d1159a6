// Reads HCL, and bake's JSON form of it: https://github.com/hashicorp/hcl/blob/main/hclsyntax/spec.md
import { isRecord } from "../../core/files/data.ts";
import { Budget } from "../../projects/shell/outcome.ts";
import { unknown } from "../../projects/shell/unknown.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import {
  asText,
  type Expression,
  entriesOf,
  gapIn,
  isTrue,
  itemOf,
  OPERATORS,
  type Scope,
  withVariables,
} from "./hcl-values.ts";

export interface Body {
  attributes: Map<string, Expression>;
  blocks: (Body & { type: string; label: string })[];
}

const GAP = /(?:[ \t\r]+|\/\*[\s\S]*?\*\/|(?:#|\/\/).*)*/y;
const NAME = /[a-z_][\w-]*/iy;
const CONSTANTS: Record<string, unknown> = { true: true, false: false, null: null };
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r" };

/** A function's parameters are typed as a list of bare names, so each name stands for itself. */
export const namesIn = (list: Expression | undefined, scope: Scope): string[] =>
  [list?.({ ...scope, variable: String }) ?? []].flat().map(String);

class Reader {
  private at = 0;
  /** Within round and square brackets a line's end means nothing. */
  private isBracketed = false;

  constructor(
    private readonly text: string,
    private readonly budget = new Budget(),
  ) {}

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skip(lineEnds = this.isBracketed): void {
    do this.match(GAP);
    while (lineEnds && this.match(/\n/y));
  }

  private take(token: string | RegExp): string | undefined {
    this.skip();
    if (typeof token !== "string") return this.match(token)?.[0];
    if (!this.text.startsWith(token, this.at)) return undefined;
    this.at += token.length;
    return token;
  }

  private require(token: string | RegExp): string {
    const found = this.take(token);
    if (found !== undefined) return found;
    throw new Unresolved(`line ${this.text.slice(0, this.at).split("\n").length} is not understood`);
  }

  private within<Read>(isBracketed: boolean, read: () => Read): Read {
    const outer = this.isBracketed;
    this.isBracketed = isBracketed;
    const result = this.budget.nested(read);
    this.isBracketed = outer;
    return result;
  }

  /** Up to the closing token, with commas or line ends between them. */
  private items<Item>(closer: string | RegExp, read: () => Item): Item[] {
    const items: Item[] = [];
    for (this.skip(true); this.take(closer) === undefined; this.skip(true)) {
      items.push(read());
      this.take(",");
    }
    return items;
  }

  body(closer: string | RegExp = /$/y): Body {
    const body: Body = { attributes: new Map(), blocks: [] };
    this.items(closer, () => {
      const type = this.require(NAME);
      if (this.take("=")) return void body.attributes.set(type, this.expression());
      const label = this.take(/"[^"\n]*"|[\w-]+/y)?.replaceAll('"', "") ?? "";
      this.require("{");
      body.blocks.push({ type, label, ...this.within(false, () => this.body("}")) });
    });
    return body;
  }

  /** `isQuoted`: it ends at a quote, and has backslash escapes. */
  template(isQuoted: boolean): Expression {
    const pieces: Expression[] = [];
    const plain = isQuoted ? /\\.|\$\$\{|(?!\$\{)[^"\n]/y : /\$\$\{|(?!\$\{)[\s\S]/y;
    for (let text = ""; ; ) {
      const [piece] = this.match(plain) ?? [];
      if (piece) {
        text += piece.length === 2 ? (ESCAPES[piece.slice(1)] ?? piece.slice(1)) : piece.slice(-2);
        continue;
      }
      const literal = text.includes("%{") ? unknown(text) : text;
      if (text) pieces.push(() => literal);
      text = "";
      if (!this.match(/\$\{/y)) break;
      pieces.push(this.enclosed("}"));
    }
    if (isQuoted) this.require('"');
    const [only] = pieces;
    if (only && pieces.length === 1) return only;
    return (scope) => pieces.reduce((text, piece) => scope.budget.bounded(text + asText(piece(scope))), "");
  }

  private enclosed(closer: string): Expression {
    return this.within(true, () => {
      const inner = this.expression();
      this.require(closer);
      return inner;
    });
  }

  private expression(): Expression {
    const condition = this.budget.nested(() => this.operation(0));
    if (!this.take("?")) return condition;
    const whenTrue = this.enclosed(":");
    const whenFalse = this.budget.nested(() => this.expression());
    return (scope) => {
      const answer = condition(scope);
      return gapIn(answer) ?? (isTrue(answer) ? whenTrue : whenFalse)(scope);
    };
  }

  private operation(level: number): Expression {
    const operators = OPERATORS[level];
    if (!operators) return this.operand();
    const first = this.operation(level + 1);
    const next = () => Object.entries(operators).find(([token]) => this.take(token))?.[1];
    const rest = [];
    for (let apply = next(); apply; apply = next()) rest.push({ apply, operand: this.operation(level + 1) });
    const steps = rest.map(
      ({ apply, operand }): Step =>
        (left, scope) => {
          const right = operand(scope);
          return gapIn(left, right) ?? apply(left, right);
        },
    );
    return chained(first, steps);
  }

  private operand(): Expression {
    const negations = this.take(/!+/y)?.length ?? 0;
    const start = this.term();
    const steps: Step[] = [];
    for (let token = this.take(/\.[\w-]+|\[/y); token; token = this.take(/\.[\w-]+|\[/y)) {
      const name = token.slice(1);
      const key = token === "[" ? this.enclosed("]") : () => name;
      steps.push((holder, scope) => itemOf(holder, key(scope)));
    }
    if (negations % 2) steps.push((value) => gapIn(value) ?? !isTrue(value));
    return chained(start, steps);
  }

  private term(): Expression {
    if (this.take('"')) return this.template(true);
    if (this.take("(")) return this.enclosed(")");
    if (this.take("[")) return this.within(true, () => this.loop("]") ?? this.list("]"));
    if (this.take("{")) return this.within(true, () => this.loop("}")) ?? this.within(false, () => this.object());
    const [, , lines] = this.match(/<<-?(\w+)\r?\n([\s\S]*?)^[ \t]*\1\b/my) ?? [];
    if (lines !== undefined) return new Reader(lines, this.budget).template(false);
    const number = this.take(/-?\d+(\.\d+)?/y);
    if (number) return () => Number(number);
    const name = this.require(NAME);
    if (!this.take("(")) return (scope) => (Object.hasOwn(CONSTANTS, name) ? CONSTANTS[name] : scope.variable(name));
    const values = this.within(true, () => this.list(")"));
    return (scope) => scope.call(name, values(scope));
  }

  private list(closer: string): (scope: Scope) => unknown[] {
    const items = this.items(closer, () => this.expression());
    return (scope) => items.map((item) => item(scope));
  }

  private object(): Expression {
    const pairs = this.items("}", () => {
      const name = this.take(NAME);
      const key = name ? () => name : this.term();
      this.require(/[=:]/y);
      return { key, value: this.expression() };
    });
    return (scope) => Object.fromEntries(pairs.map(({ key, value }) => [asText(key(scope)), value(scope)]));
  }

  /** As in `[for key, value in list : value if condition]`. */
  private loop(closer: string): Expression | undefined {
    if (!this.take(/for\s/y)) return undefined;
    const names = [this.require(NAME), ...(this.take(",") ? [this.require(NAME)] : [])];
    this.require("in");
    const collection = this.enclosed(":");
    const key = closer === "}" ? this.enclosed("=>") : undefined;
    const value = this.expression();
    const condition = this.take("if") ? this.expression() : () => true;
    this.require(closer);
    return (scope) => {
      const rounds = entriesOf(collection(scope))
        .map((entry) => Object.fromEntries(names.map((name, at) => [name, entry.slice(-names.length)[at]])))
        .map((variables) => scope.budget.nested(() => withVariables(scope, variables)))
        .filter((each) => condition(each) !== false);
      return key ? Object.fromEntries(rounds.map((each) => [asText(key(each)), value(each)])) : rounds.map(value);
    };
  }
}

type Step = (value: unknown, scope: Scope) => unknown;

function chained(start: Expression, steps: Step[]): Expression {
  return steps.length ? (scope) => steps.reduce((value, step) => step(value, scope), start(scope)) : start;
}

function expressionOf(value: unknown, budget: Budget): Expression {
  if (typeof value === "string") return new Reader(value, budget).template(false);
  if (typeof value !== "object" || value === null) return () => value;
  const items = Object.entries(value).map(
    ([key, item]) => [key, budget.nested(() => expressionOf(item, budget))] as const,
  );
  if (Array.isArray(value)) return (scope) => items.map(([, item]) => item(scope));
  return (scope) => Object.fromEntries(items.map(([key, item]) => [key, item(scope)]));
}

function readJson(text: string): Body {
  let file: Record<string, unknown>;
  try {
    file = JSON.parse(text);
  } catch {
    throw new Unresolved("it is not valid JSON");
  }
  const budget = new Budget();
  const attributesOf = (holder: unknown) =>
    new Map(Object.entries(holder ?? {}).map(([name, value]) => [name, expressionOf(value, budget)]));
  const blocks = Object.entries(file).flatMap(([type, labelled]) =>
    Object.entries(isRecord(labelled) ? labelled : {}).map(([label, block]) => ({
      type,
      label,
      attributes: attributesOf(block),
      blocks: [],
    })),
  );
  return {
    attributes: attributesOf(Object.fromEntries(Object.entries(file).filter(([, value]) => !isRecord(value)))),
    blocks,
  };
}

/** Throws Unresolved or TooLong. */
export const readHcl = (text: string): Body =>
  text.trimStart().startsWith("{") ? readJson(text) : new Reader(text).body();
