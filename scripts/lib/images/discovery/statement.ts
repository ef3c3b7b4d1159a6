import { posix } from "node:path";
import { isRecord } from "../../core/files/data.ts";
import { splitPair } from "../../core/messages/words.ts";
import { UNKNOWN } from "../../projects/shell/unknown.ts";

/** How surely a statement describes what ships, the surest first. */
export const TRUST = ["pushed", "bake", "skaffold", "compose", "built", "development", "guessed"] as const;

/** What one place in the repository says of an image. Paths start at the repository's root, which is empty. */
export interface Statement {
  /** The file, and the place in it. */
  origin: string;
  trust: (typeof TRUST)[number];
  /** The best first. */
  names: string[];
  /** What it is tagged as. */
  tags: string[];
  context: string;
  /** For ko, the package's folder. */
  dockerfile: string;
  /** Its text, where a bake file holds it. */
  inline?: string;
  target?: string;
  /** As one for Windows is. */
  isForAnotherSystem?: boolean;
  args: Record<string, string>;
  /** Those that a bake file gives, where `args` are its caller's. */
  ownArgs?: Record<string, string>;
  /** Where `args` hold placeholders: their values in one sample run. */
  sampleArgs?: Record<string, string>;
  contexts: Record<string, string>;
  /** For bake and ko: the entry's fields, in place of the above. */
  fields?: Record<string, string>;
  /** Where a workflow publishes it: the fields that say how. `args` then hold placeholders. */
  pipeline?: Record<string, unknown>;
}

export interface PassedOver {
  what: string;
  why: string;
}

export type Reading = Statement | PassedOver;

export const isStatement = (reading: Reading): reading is Statement => "origin" in reading;

export const folderOf = (path: string): string => pathFrom(posix.dirname(path));

export function pathFrom(...parts: string[]): string {
  // These say nothing of the folder that they are typed in.
  if (/^(\/|~|\w+:\/\/|git@)/.test(parts.at(-1) ?? "")) return UNKNOWN;
  const path = posix.join(".", ...parts).replace(/\/$/, "");
  return path === "." ? "" : path;
}

/** NAME=value lines, or an object. A name without a value takes `fallback`'s. */
export function pairsOf(typed: unknown, fallback = (_name: string) => UNKNOWN): Record<string, string> {
  const lines = Array.isArray(typed) ? typed.map((line) => splitPair(`${line}`.trim())) : [];
  const pairs = isRecord(typed) ? Object.entries(typed) : lines.filter(([name]) => name);
  return Object.fromEntries(pairs.map(([name, value]) => [name, value == null ? fallback(name) : `${value}`]));
}

/** Named contexts with their folders from the repository's root. */
export function contextsFrom(folder: string, typed: Record<string, string>): Record<string, string> {
  const resolve = (source: string) => (/^[\w-]+:|^git@/.test(source) ? source : pathFrom(folder, source) || ".");
  return Object.fromEntries(Object.entries(typed).map(([name, source]) => [name, resolve(source)]));
}
