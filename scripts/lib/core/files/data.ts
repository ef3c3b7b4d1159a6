import type { Location } from "../messages/errors.ts";

export type DataPath = readonly (string | number)[];

export interface DataFile {
  value: unknown;
  /** Where the value at `path`, or its key, stands; failing that, the nearest thing around it. */
  locate(path: DataPath, part?: "key" | "value"): Location;
}

export function formatPath(path: DataPath): string {
  return path.map((step, at) => (typeof step === "number" ? `[${step}]` : at ? `.${step}` : step)).join("");
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The object under a key, or an empty one. */
export const recordAt = (holder: unknown, key: string): Record<string, unknown> =>
  isRecord(holder) && isRecord(holder[key]) ? holder[key] : {};

/** The text, number or switch under a key, as text. */
export const textAt = (holder: unknown, key: string): string | undefined =>
  isRecord(holder) && holder[key] != null && typeof holder[key] !== "object" ? `${holder[key]}` : undefined;

export const listAt = (holder: unknown, key: string): unknown[] =>
  isRecord(holder) && Array.isArray(holder[key]) ? holder[key] : [];
