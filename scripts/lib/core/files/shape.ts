// Not valibot: loading and running it took a tenth of a plan's time, and every message had to be replaced anyway.

import { UsageError } from "../messages/errors.ts";
import { didYouMean } from "../messages/words.ts";
import { type DataFile, type DataPath, formatPath, isRecord } from "./data.ts";

/** What a value in a config file must look like. */
export interface Shape<Value> {
  /** The same rule as JSON Schema, for editors. */
  schema: Record<string, unknown>;
  /** Gives the value back untouched, or throws an error that shows the place and a valid way to write it. */
  check(value: unknown, file: DataFile, path: DataPath): Value;
}

export type ValueOf<S> = S extends Shape<infer Value> ? Value : never;

export function mustBe(expected: string, value: unknown, example: unknown, file: DataFile, path: DataPath): UsageError {
  const received = JSON.stringify(value) ?? "nothing";
  const shown = received.length > 80 ? `${received.slice(0, 77)}...` : received;
  const problem = `${formatPath(path) || "The file"} must be ${expected}, got ${shown}.`;
  return new UsageError(`${problem} Write ${JSON.stringify(example)}.`, file.locate(path));
}

export function word(example: string): Shape<string> {
  return {
    schema: { type: "string", pattern: "\\S" },
    check(value, file, path) {
      if (typeof value === "string" && value.trim()) return value;
      throw mustBe("text", value, typeof value === "number" ? String(value) : example, file, path);
    },
  };
}

export function listOf<Item>(what: string, item: Shape<Item>, example: unknown): Shape<Item[]> {
  return {
    schema: { type: "array", items: item.schema },
    check(value, file, path) {
      if (Array.isArray(value)) return value.map((each, at) => item.check(each, file, [...path, at]));
      const meant = typeof value === typeof example && typeof value === "string" ? value.split(/,\s+|\n/) : [example];
      throw mustBe(`a list of ${what}`, value, meant, file, path);
    },
  };
}

export function described<Value>(description: string, shape: Shape<Value>): Shape<Value> {
  return { ...shape, schema: { description, ...shape.schema } };
}

type Fields<Shapes> = { [Key in keyof Shapes]?: ValueOf<Shapes[Key]> | null } & Record<string, unknown>;

/** An object whose fields are all optional. Others are let through. */
export function fields<Shapes extends Record<string, Shape<unknown>>>(
  shapes: Shapes,
  example: unknown,
): Shape<Fields<Shapes>> {
  const keys = Object.keys(shapes);
  return {
    schema: { type: "object", properties: Object.fromEntries(keys.map((key) => [key, shapes[key]?.schema])) },
    check(value, file, path) {
      if (!isRecord(value)) throw mustBe("an object of fields", value, example, file, path);
      for (const key in value) {
        if (value[key] !== null && Object.hasOwn(shapes, key)) shapes[key]?.check(value[key], file, [...path, key]);
      }
      return value as Fields<Shapes>;
    },
  };
}

/** The same where a misspelt field would go unnoticed, so that it is an error. Those that start with `x-` are the user's own. */
export function onlyFields<Shapes extends Record<string, Shape<unknown>>>(
  owner: string,
  shapes: Shapes,
  example: unknown,
): Shape<Fields<Shapes>> {
  const open = fields(shapes, example);
  return {
    schema: { ...open.schema, patternProperties: { "^x-": {} }, additionalProperties: false },
    check(value, file, path) {
      const checked = open.check(value, file, path);
      const unknown = Object.keys(checked).find((key) => !Object.hasOwn(shapes, key) && !key.startsWith("x-"));
      if (unknown === undefined) return checked;
      const problem = `${owner} has no ${unknown}.${didYouMean(unknown, Object.keys(shapes))}`;
      throw new UsageError(problem, file.locate([...path, unknown], "key"));
    },
  };
}

export function byName<Item>(item: Shape<Item>, example: unknown): Shape<Record<string, Item>> {
  return {
    schema: { type: "object", additionalProperties: item.schema },
    check(value, file, path) {
      if (!isRecord(value)) throw mustBe("an object with one key for each name", value, example, file, path);
      for (const name of Object.keys(value)) {
        if (!name.trim())
          throw new UsageError(`${formatPath(path)} has an empty name. Name it.`, file.locate([...path, name], "key"));
        item.check(value[name], file, [...path, name]);
      }
      return value as Record<string, Item>;
    },
  };
}
