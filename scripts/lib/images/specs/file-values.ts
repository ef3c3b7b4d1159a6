// An image's own placeholders, whose values stand in the repository's files.
import { isRecord } from "../../core/files/data.ts";
import { messageOf, UsageError } from "../../core/messages/errors.ts";
import type { Trigger } from "./trigger.ts";

export interface FileValue {
  file?: string | null;
  key?: string | null;
  match?: string | null;
}

/** As TOML, or else as YAML, which JSON is too. */
export function dataIn(file: string, text: string): unknown {
  try {
    return file.endsWith(".toml") ? Bun.TOML.parse(text) : Bun.YAML.parse(text);
  } catch (error) {
    throw new UsageError(`${file} cannot be read as JSON, YAML or TOML: ${messageOf(error)}.`);
  }
}

function atKey(file: string, text: string, key: string): string {
  const step = (holder: unknown, name: string) =>
    isRecord(holder) || Array.isArray(holder) ? Reflect.get(holder, name) : undefined;
  const value = key.split(".").reduce(step, dataIn(file, text));
  if (typeof value === "string") return value;
  // As a number, 1.20 would be 1.2.
  if (typeof value === "number") throw new UsageError(`${key} in ${file} is a number. Quote it, or use "match".`);
  throw new UsageError(`${file} has no text at the key ${key}.`);
}

function matched(file: string, text: string, pattern: string): string {
  let groups: RegExpExecArray | null;
  try {
    groups = new RegExp(pattern, "m").exec(text);
  } catch (error) {
    throw new UsageError(`${JSON.stringify(pattern)} is a faulty pattern: ${messageOf(error)}.`);
  }
  if (!groups) throw new UsageError(`Nothing in ${file} matches ${JSON.stringify(pattern)}.`);
  return groups[1] ?? groups[0];
}

export function valueIn({ file, key, match }: FileValue, files: Trigger["files"]): string {
  if (!file) throw new UsageError('Each of values needs a file, as in {"file": "package.json", "key": "version"}.');
  const text = files?.[file];
  if (text === undefined) throw new UsageError(`values names ${file}, which the repository does not have.`);
  const part = key ? atKey(file, text, key) : text;
  return (match ? matched(file, part, match) : part).trim();
}

export function valuesFrom(values: Record<string, FileValue>, files: Trigger["files"]): Record<string, string> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, valueIn(value, files)]));
}
