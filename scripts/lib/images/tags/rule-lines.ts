// Reads the lines of docker/metadata-action's `tags`, `flavor` and `images`: https://github.com/docker/metadata-action#customizing
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean, splitPair } from "../../core/messages/words.ts";

/** For each type of rule: its usual priority, the attribute that it cannot do without, and the others that it reads. */
const TYPES = {
  schedule: { priority: 1000, needs: undefined, reads: ["pattern"] },
  semver: { priority: 900, needs: "pattern", reads: ["value", "match"] },
  pep440: { priority: 900, needs: "pattern", reads: ["value", "match"] },
  match: { priority: 800, needs: "pattern", reads: ["value", "group"] },
  edge: { priority: 700, needs: undefined, reads: ["branch"] },
  ref: { priority: 600, needs: "event", reads: [] },
  raw: { priority: 200, needs: "value", reads: [] },
  sha: { priority: 100, needs: undefined, reads: ["format"] },
};
const ALWAYS_READ = ["type", "enable", "priority", "prefix", "suffix"];

export type RuleType = keyof typeof TYPES;

export interface Rule {
  line: string;
  type: RuleType;
  priority: number;
  attributes: Record<string, string | undefined>;
  /** Attributes that mean nothing to its type. The action passes over them too. */
  unread: string[];
}

export interface Flavor {
  latest: "auto" | "true" | "false";
  prefix: string;
  suffix: string;
  isLatestPrefixed: boolean;
  isLatestSuffixed: boolean;
}

/** What the action does when it is given no `tags`. */
export const USUAL_RULES = ["type=schedule", "type=ref,event=branch", "type=ref,event=tag", "type=ref,event=pr"];

/** The lines of one text or of a list, without blank ones and comments. */
export function linesIn(value: string | string[]): string[] {
  return [value]
    .flat()
    .flatMap((text) => text.split(/\r?\n/))
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith("#"));
}

/** A line is one record of CSV, whose fields are name=value or a bare value. */
function fieldsOf(line: string): [name: string | undefined, value: string][] {
  const { parse }: typeof import("csv-parse/sync") = require("csv-parse/sync");
  let fields: string[];
  try {
    fields = parse(line)[0] ?? [];
  } catch {
    throw new UsageError(
      `${JSON.stringify(line)} has a stray quote. Quote a whole field, as in type=match,"pattern=\\d{1,2}".`,
    );
  }
  return fields
    .map(splitPair)
    .map(([name, value]) =>
      value === undefined ? [undefined, name.trim()] : [name.trim().toLowerCase(), value.trim()],
    );
}

export function oneOf<const Choice extends string>(
  choices: Choice[],
  value: string,
  what: string,
  line: string,
): Choice {
  const chosen = choices.find((choice) => choice === value);
  if (chosen) return chosen;
  const problem = `${what} in ${JSON.stringify(line)} must be one of ${choices.join(", ")}, got ${JSON.stringify(value)}.`;
  throw new UsageError(problem + didYouMean(value, choices));
}

export const isTrue = (value: string, what: string, line: string): boolean =>
  oneOf(["true", "false"], value, what, line) === "true";

function readRule(line: string): Rule {
  const attributes: Rule["attributes"] = Object.fromEntries(
    fieldsOf(line).map(([name = "value", value]) => [name, value]),
  );
  const type = oneOf(Object.keys(TYPES) as RuleType[], attributes.type ?? "raw", "type", line);
  const { needs, reads } = TYPES[type];
  if (needs && attributes[needs] === undefined) throw new UsageError(`${JSON.stringify(line)} needs ${needs}=….`);
  if (type === "ref") oneOf(["branch", "tag", "pr"], attributes.event ?? "", "event", line);
  if (type === "sha") oneOf(["short", "long"], attributes.format ?? "short", "format", line);
  const notNumber = ["priority", "group"].find((name) => Number.isNaN(Number(attributes[name] ?? 0)));
  if (notNumber) throw new UsageError(`${notNumber} in ${JSON.stringify(line)} must be a number.`);
  const read = [...ALWAYS_READ, needs, ...reads];
  const unread = Object.keys(attributes).filter((name) => !read.includes(name));
  return { line, type, priority: Number(attributes.priority ?? TYPES[type].priority), attributes, unread };
}

/** In the order in which they are tried. */
export const readRules = (lines: string[]): Rule[] => lines.map(readRule).sort((a, b) => b.priority - a.priority);

export function readFlavor(lines: string[]): Flavor {
  const flavor: Flavor = { latest: "auto", prefix: "", suffix: "", isLatestPrefixed: false, isLatestSuffixed: false };
  for (const line of lines) {
    // onlatest speaks of the prefix or the suffix before it on its line.
    let affix: "prefix" | "suffix" | undefined;
    for (const [name, value] of fieldsOf(line)) {
      const key = oneOf(["latest", "prefix", "suffix", "onlatest"], name ?? value, "Each name", line);
      if (key === "latest") flavor.latest = oneOf(["auto", "true", "false"], value, key, line);
      else if (key !== "onlatest") {
        affix = key;
        flavor[key] = value;
      } else if (affix === "prefix") flavor.isLatestPrefixed = isTrue(value, key, line);
      else if (affix === "suffix") flavor.isLatestSuffixed = isTrue(value, key, line);
    }
  }
  return flavor;
}

/** The enabled names of one line: `a,b`, or `name=a,enable=false`. */
export function readNames(line: string): string[] {
  const names: string[] = [];
  let isEnabled = true;
  for (const [key = "name", value] of fieldsOf(line)) {
    if (oneOf(["name", "enable"], key, "Each attribute", line) === "name") names.push(value);
    else isEnabled = isTrue(value, key, line);
  }
  return isEnabled ? names.filter(Boolean) : [];
}
