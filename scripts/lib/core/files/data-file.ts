import { UsageError } from "../messages/errors.ts";
import { type DataFile, isRecord } from "./data.ts";
import { parseJson } from "./json-file.ts";
import type { TextFile } from "./text-file.ts";
import { readTextFile } from "./text-file.ts";

/** Reads JSON or YAML, told apart by the file's name. */
export async function parseDataFile(file: TextFile): Promise<DataFile> {
  if (!file.text.trim()) throw new UsageError("The file is empty.", { file: file.name, line: 1, column: 1 });
  if (/\.ya?ml$/i.test(file.name)) return (await import("./yaml-file.ts")).parseYaml(file);
  return parseJson(file);
}

/** `undefined` when there is no such file, or it holds something other than an object. */
export async function readRecord(path: string): Promise<Record<string, unknown> | undefined> {
  const file = readTextFile(path);
  const value = file && (await parseDataFile(file)).value;
  return isRecord(value) ? value : undefined;
}
