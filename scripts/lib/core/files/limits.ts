import { type Location, UsageError } from "../messages/errors.ts";

const MIB = 1024 * 1024;

/** docs/limits.md states each of these, and a test holds it to that. */
export const LIMITS = {
  textBytes: 32 * MIB,
  yamlBytes: MIB,
  nesting: 100,
  yamlAliases: 10_000,
  yamlValues: 1_000_000,
  changelogBytes: 8 * MIB,
  markdownBytes: MIB / 2,
  markdownNesting: 32,
  patternLength: 4096,
  patternStars: 3,
  scriptSteps: 50_000,
  scriptValueBytes: MIB / 2,
};

export const sized = (bytes: number): string => (bytes < MIB ? `${bytes / 1024} KiB` : `${bytes / MIB} MiB`);

export function requireSize(size: number, most: number, what: string, location?: Location): void {
  if (size > most) throw new UsageError(`${what} is over the limit of ${sized(most)}.`, location);
}

export const tooDeep = (location?: Location, most = LIMITS.nesting): UsageError =>
  new UsageError(`This is nested more than ${most} deep.`, location);
