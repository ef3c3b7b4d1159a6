import { data, Evaluator, Lexer, Parser } from "@actions/expressions";
import { isRecord } from "../../../core/files/data.ts";
import { UNKNOWN } from "../statement.ts";

/** What is known of a workflow's contexts before it runs. */
export type Contexts = Record<"github" | "env" | "matrix" | "inputs", Record<string, unknown>>;

const REFERENCE =
  /(?<![\w.-])(github|env|matrix|inputs|steps|needs|secrets|vars|runner|job|strategy)\b((?:\.[\w-]+)*)/g;

/** A leg may lack a key of the matrix, which is then empty. In the other contexts, a run may have more than is known. */
function isKnown(contexts: Contexts, root: string, path: string): boolean {
  const keys = [root, ...path.split(".").slice(1)];
  let value: unknown = contexts;
  for (const key of keys) {
    if (typeof value === "string" && value.includes(UNKNOWN)) return false;
    value = isRecord(value) ? value[key] : undefined;
  }
  const mayLack = root === "matrix" && !(UNKNOWN in contexts.matrix);
  return value === undefined ? mayLack : !JSON.stringify(value).includes("\\u0000") || keys.length > 1;
}

function evaluate(source: string, contexts: Contexts): unknown {
  const references = [...source.replace(/'[^']*'/g, "").matchAll(REFERENCE)];
  if (!references.every(([, root = "", path = ""]) => isKnown(contexts, root, path))) return UNKNOWN;
  try {
    const expression = new Parser(new Lexer(source).lex().tokens, Object.keys(contexts), []).parse();
    const result = new Evaluator(expression, JSON.parse(JSON.stringify(contexts), data.reviver)).evaluate();
    return JSON.parse(JSON.stringify(result, data.replacer));
  } catch {
    // A function that only a runner has, such as hashFiles.
    return UNKNOWN;
  }
}

/** Fills in every expression of a workflow's value, as far as the contexts go. */
export function filled(value: unknown, contexts: Contexts): unknown {
  if (Array.isArray(value)) return value.map((item) => filled(item, contexts));
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, filled(item, contexts)]));
  if (typeof value !== "string") return value;
  const whole = /^\$\{\{((?:(?!\}\}).)*)\}\}$/s.exec(value.trim())?.[1];
  return whole
    ? evaluate(whole, contexts)
    : value.replace(/\$\{\{(.*?)\}\}/gs, (_, source) => `${evaluate(source, contexts) ?? ""}`);
}

const MOST_LEGS = 256;

/** The legs of a matrix, by GitHub's rules for include and exclude. One that only a run knows has one unknown leg. */
export function legsOf(matrix: unknown): Record<string, unknown>[] {
  if (matrix === undefined) return [{}];
  const { include = [], exclude = [], ...axes } = isRecord(matrix) ? matrix : { include: UNKNOWN };
  if (!Array.isArray(include) || !Array.isArray(exclude)) return [{ [UNKNOWN]: true }];
  const agrees = (leg: Record<string, unknown>, other: object, keys = Object.keys(other)) =>
    Object.entries(other).every(([key, value]) => !keys.includes(key) || Bun.deepEquals(leg[key], value));

  let legs: Record<string, unknown>[] = Object.keys(axes).length ? [{}] : [];
  for (const [key, values] of Object.entries(axes))
    legs = legs.flatMap((leg) => [values].flat().map((value) => ({ ...leg, [key]: value }))).slice(0, MOST_LEGS);
  const crossed = legs.filter((leg) => !exclude.filter(isRecord).some((each) => agrees(leg, each)));
  const added = include.filter(isRecord).filter((extra) => {
    const extended = crossed.filter((leg) => agrees(leg, extra, Object.keys(axes)));
    for (const leg of extended) Object.assign(leg, extra);
    return !extended.length;
  });
  return [...crossed, ...added];
}
