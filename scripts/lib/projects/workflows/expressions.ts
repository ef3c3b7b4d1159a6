// GitHub's `${{ … }}`, worked out by GitHub's own evaluator as far as the contexts are known.
import { data, Evaluator, Lexer, Parser } from "@actions/expressions";
import { Binary, type Expr, FunctionCall, IndexAccess, Literal, type Logical, Unary } from "@actions/expressions/ast";
import { type Token, TokenType } from "@actions/expressions/lexer";
import { truthy } from "@actions/expressions/result";
import { isRecord } from "../../core/files/data.ts";
import { firstUnknown, knownPartOf, unknown } from "../shell/unknown.ts";

/** By name, such as `github`. One that is absent is unknown. */
export type Contexts = Record<string, unknown>;

export const EXPRESSION = /\$\{\{((?:'[^']*'|[^'])*?)\}\}/g;

export const expression = (source: string): string => `\${{ ${source} }}`;

const OTHERS = Symbol("the value of any other key");
const CONTEXT_NAMES = "github env matrix inputs steps needs secrets vars runner job jobs strategy".split(" ");

/** A record whose missing keys are not empty, as they are in any other. */
export function withOthers<Known extends object>(known: Known, others: (key: string) => unknown): Known {
  return { ...known, [OTHERS]: others };
}

/** Changes each text in the record, also those of its missing keys. */
export function mapTexts(record: Record<string, unknown>, change: (text: string) => string): Record<string, unknown> {
  const changed = (value: unknown) => (typeof value === "string" ? change(value) : value);
  const known = Object.fromEntries(Object.entries(record).map(([key, value]) => [key, changed(value)]));
  const others = Reflect.get(record, OTHERS);
  return others ? withOthers(known, (key) => changed(others(key))) : known;
}

/** A record, and each within it, of which a run may have more than is known. */
export function partlyKnown(known: Record<string, unknown>, path: string): Record<string, unknown> {
  const inner = Object.entries(known).map(([key, value]) => [
    key,
    isRecord(value)
      ? partlyKnown(value, `${path}.${key}`)
      : (value ?? (value === null ? null : unknown(`${path}.${key}`))),
  ]);
  return withOthers(Object.fromEntries(inner), (key) => unknown(`${path}.${key}`));
}

class OpenDictionary extends data.Dictionary {
  others?: (key: string) => unknown;

  override get(key: string): data.ExpressionData | undefined {
    return super.get(key) ?? (this.others && asData(this.others(key)));
  }
}

function asData(value: unknown): data.ExpressionData {
  if (Array.isArray(value)) return new data.Array(...value.map(asData));
  if (!isRecord(value)) return data.reviver("", value ?? null);
  const pairs = Object.entries(value).map(([key, item]) => ({ key, value: asData(item) }));
  return Object.assign(new OpenDictionary(...pairs), { others: Reflect.get(value, OTHERS) });
}

const textIn = (value: data.ExpressionData) => (value instanceof data.StringData ? value.value : "");
const asLiteral = (value: data.ExpressionData) => new Literal(value, {} as Token);

/** `undefined` where nothing of it is known. */
function truthOf(value: data.ExpressionData): boolean | undefined {
  const text = textIn(value);
  return text && !knownPartOf(text) ? undefined : truthy(value);
}

/** A run in which nothing has failed. */
const STATUS_FUNCTIONS: Record<string, boolean> = { always: true, success: true, cancelled: false, failure: false };
const RUNNER_FUNCTIONS = [...Object.keys(STATUS_FUNCTIONS), "hashFiles"].map((name) => ({
  name,
  minArgs: 0,
  maxArgs: 255,
}));

/** Whatever is made from an unknown value is unknown, unless the rest of the expression decides without it. */
class PartialEvaluator extends Evaluator {
  constructor(
    expression: Expr,
    private readonly contexts: Contexts,
  ) {
    super(expression, new data.Dictionary());
  }

  private ifKnown(operands: Expr[], apply: (...literals: Literal[]) => data.ExpressionData): data.ExpressionData {
    const values = operands.map((operand) => this.eval(operand));
    const gap = firstUnknown(...values.map(textIn));
    return gap ? asData(gap) : apply(...values.map(asLiteral));
  }

  override visitContextAccess({ name: { lexeme } }: { name: Token }): data.ExpressionData {
    const name = lexeme.toLowerCase();
    return asData(this.contexts[name] ?? partlyKnown({}, name));
  }

  override visitIndexAccess({ expr, index }: IndexAccess): data.ExpressionData {
    return this.ifKnown([expr], (holder = expr as Literal) => super.visitIndexAccess(new IndexAccess(holder, index)));
  }

  override visitUnary({ operator, expr }: Unary): data.ExpressionData {
    return this.ifKnown([expr], (operand = expr as Literal) => super.visitUnary(new Unary(operator, operand)));
  }

  override visitBinary({ left, operator, right }: Binary): data.ExpressionData {
    return this.ifKnown([left, right], (...[first, second]) =>
      super.visitBinary(new Binary(first ?? left, operator, second ?? right)),
    );
  }

  override visitLogical({ operator, args }: Logical): data.ExpressionData {
    const decidesOn = operator.type === TokenType.OR;
    let undecided: data.ExpressionData | undefined;
    let last = asData(null);
    for (const operand of args) {
      last = this.eval(operand);
      const truth = truthOf(last);
      if (truth === undefined) undecided ??= last;
      if (truth === decidesOn) return decidesOn && !(last instanceof data.BooleanData) ? (undecided ?? last) : last;
    }
    return undecided ?? last;
  }

  override visitFunctionCall(call: FunctionCall): data.ExpressionData {
    const name = call.functionName.lexeme.toLowerCase();
    if (name in STATUS_FUNCTIONS) return asData(STATUS_FUNCTIONS[name]);
    if (name === "hashfiles") return asData(unknown("hashFiles()"));
    if (name === "format") return super.visitFunctionCall(call);
    return this.ifKnown(call.args, (...values) => super.visitFunctionCall(new FunctionCall(call.functionName, values)));
  }
}

/** The lexer takes only a string's first doubled quote for a quote. */
function tokensOf(source: string): Token[] {
  const mended = (token: Token) => ({ ...token, value: token.lexeme.slice(1, -1).replaceAll("''", "'") });
  return new Lexer(source).lex().tokens.map((token) => (token.type === TokenType.STRING ? mended(token) : token));
}

export function evaluate(source: string, contexts: Contexts): unknown {
  try {
    const parsed = new Parser(tokensOf(source), CONTEXT_NAMES, RUNNER_FUNCTIONS).parse();
    return JSON.parse(JSON.stringify(new PartialEvaluator(parsed, contexts).evaluate(), data.replacer));
  } catch {
    // GitHub would refuse it too, or it reads JSON that is not there.
    return unknown(source);
  }
}

export const filledText = (text: string, contexts: Contexts): string =>
  text.replace(EXPRESSION, (_, source) => `${evaluate(source, contexts) ?? ""}`);

/** Fills in every expression of a workflow's value. One that is a whole text may give any kind of value. */
export function filled(value: unknown, contexts: Contexts): unknown {
  if (Array.isArray(value)) return value.map((item) => filled(item, contexts));
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, filled(item, contexts)]));
  if (typeof value !== "string") return value;
  const [first] = value.matchAll(EXPRESSION);
  return first?.[0] === value.trim() ? evaluate(first[1] ?? "", contexts) : filledText(value, contexts);
}

/** Whether the `if` of a job or a step holds, or else the unknown value on which that depends. */
export function conditionOf(holder: unknown, contexts: Contexts): boolean | { doubt: string } {
  const typed = isRecord(holder) ? holder.if : undefined;
  if (typeof typed !== "string") return typed !== false;
  const value = typed.includes("${{") ? filled(typed, contexts) : evaluate(typed, contexts);
  return typeof value === "string" && firstUnknown(value) ? { doubt: unknown(`whether ${typed}`) } : Boolean(value);
}
