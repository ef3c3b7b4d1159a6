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

/** Parts go in as they are, so one that holds an operator may need brackets around it. */
export function expr(texts: TemplateStringsArray, ...parts: (Expression | string | number)[]): Expression {
  const sources = parts.map((part) => (part instanceof Expression ? part.source : part));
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
