import { messageOf, UsageError } from "../messages/errors.ts";
import { readTextFile } from "./text-file.ts";

/** Empty when there is no such file. */
export function readToml(path: string): Record<string, unknown> {
  const text = readTextFile(path)?.text ?? "";
  try {
    return Bun.TOML.parse(text) as Record<string, unknown>;
  } catch (error) {
    throw new UsageError(`Not valid TOML: ${messageOf(error)}`, { file: path });
  }
}
