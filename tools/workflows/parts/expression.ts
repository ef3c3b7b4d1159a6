/** One of GitHub's expressions. In an ordinary template string it stands with its braces. */
export class Expression {
  constructor(
    readonly source: string,
    /** What it means, for when it becomes a workflow's output. */
    readonly description?: string,
  ) {}

  toString(): string {
    return `\${{ ${this.source} }}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

export type Value = string | number | boolean | Expression;
export type Values = Record<string, Value | undefined>;
export type References<Name extends PropertyKey> = Record<Name, Expression>;

/** From the loosest to the tightest. */
const OPERATORS = [/\|\|/, /&&/, /[=!]=|[<>]/, /!/];

function looseness(source: string): number {
  let outside = source.replace(/'[^']*'/g, "''");
  for (let before = ""; before !== outside; ) [before, outside] = [outside, outside.replace(/\([^()]*\)/g, "")];
  const at = OPERATORS.findIndex((operator) => operator.test(outside));
  return at < 0 ? OPERATORS.length : at;
}

/** A part gets brackets where an operator beside it would otherwise take a piece of it. */
export function expr(texts: TemplateStringsArray, ...parts: (Expression | string | number)[]): Expression {
  const sources = parts.map((part, at) => {
    if (!(part instanceof Expression)) return part;
    const neighbours = [/[&|=!<>]+(?=\s*$)/.exec(texts[at] ?? ""), /(?<=^\s*)[&|=!<>]+/.exec(texts[at + 1] ?? "")];
    const isTorn = neighbours.some((operator) => operator && looseness(operator[0]) > looseness(part.source));
    return isTorn ? `(${part.source})` : part.source;
  });
  return new Expression(String.raw({ raw: texts }, ...sources).replace(/\s*\n\s*/g, " "));
}

export const isSet = (value: Expression) => expr`${value} != ''`;
/** Outputs are text, and the text `false` counts as true. */
export const isTrue = (output: Expression) => expr`${output} == 'true'`;
export const described = (description: string, { source }: Expression) => new Expression(source, description);

export const token = expr`github.token`;

export function mapValues<Key extends string, From, To>(
  record: Record<Key, From>,
  change: (value: From, key: Key) => To,
): Record<Key, To> {
  const entries = Object.entries(record) as [Key, From][];
  return Object.fromEntries(entries.map(([key, value]) => [key, change(value, key)])) as Record<Key, To>;
}

export function pick<From, Key extends keyof From>(record: From, ...keys: Key[]): Pick<From, Key> {
  return Object.fromEntries(keys.map((key) => [key, record[key]])) as Pick<From, Key>;
}

/** Those of the values that the receiver declares, so that a workflow's inputs can be handed over whole. */
export function acceptedBy(declared: object, values: object): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).filter(([name, value]) => name in declared && value !== undefined));
}
