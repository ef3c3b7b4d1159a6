// The shape of a system's table, and the conversions that several tables use.
import { posix } from "node:path";
import type { Call } from "../callers.ts";

export type Values = Record<string, unknown>;

/** What becomes of one of their inputs: our name for it, or a conversion. `NEEDLESS` and `lost` drop it. */
export type Rule = string | Conversion;
export type Conversion = (value: unknown, context: Converting) => Values;

interface Converting {
  name: string;
  /** All of the call's inputs, with the defaults, by their names. */
  given: Values;
  say(todo: string): void;
}

/** What is known of one call, besides its inputs. */
export interface Caller {
  /** Its inputs, by their current names. */
  given: Values;
  /** What its checks' names start with. */
  jobName: string;
  /** The events of its workflow. */
  events: string[];
  /** The version that it pins, by its ref or by the comment after a commit. */
  version?: string;
  call: Call;
  /** The repository's files. */
  paths: readonly string[];
}

/** A further job, for a part of their workflow that is another workflow here. */
export interface Companion {
  /** Follows the id of the moved job. */
  suffix: string;
  to: string;
  /** Runs after the moved job, whatever came of it, and gets that as the input `result`. */
  followsResult?: boolean;
  /** An expression, without its braces. */
  condition: string;
  inputs: Values;
}

/** What a mapping does for one caller. It adds to the mapping's own fields. */
export interface Adaptation extends Partial<Pick<Mapping, "to" | "inputs" | "defaults" | "set" | "notes">> {
  /** Changes how the file's other steps and jobs read the call's outputs. */
  rewrite?(text: string): string;
  companions?: Companion[];
  /** New files' texts, by their paths. */
  files?: Record<string, string>;
}

export interface Mapping {
  /** Workflows by their file's name without its extension; actions by their folder. */
  from: string[];
  /** A workflow's file, or `actions/<name>`. */
  to: string;
  /** An input without a rule keeps its name if we have that, and is else dropped aloud. */
  inputs?: Record<string, Rule>;
  /** Their defaults that differ from ours, under their names. */
  defaults?: Values;
  /** What their workflow does without being told, as our inputs. */
  set?: Values;
  /** Our name for each. One that is no secret here becomes an input, which reads a variable. */
  secrets?: Record<string, string | { input: string } | null>;
  /** Secrets of ours that the call needs besides. */
  setSecrets?: Values;
  /** Our name for each output that has another. */
  outputs?: Record<string, string>;
  /** Gives what depends on the caller, or why this call has no counterpart after all. */
  adapt?: (caller: Caller) => Adaptation | string;
  /** What `adapt` does, for the manual. */
  adapts?: string;
  /** What differs, and what a person has to do. */
  notes?: string[];
}

export interface System {
  title: string;
  source: string;
  /** The names that its repository had before. */
  formerSources?: string[];
  /** The current spelling of an input's name. */
  respell?: (name: string) => string;
  mappings: Mapping[];
  /** For what has no counterpart that can be called in its place: what to do. */
  byHand?: Record<string, string>;
}

export const expression = (text: string): string => `$\u007b{ ${text} }}`;
export const isExpression = (value: unknown): boolean => `${value}`.includes("${{");

/** A value as the operand of a larger expression. */
export function operand(value: unknown): string {
  const parts = `${value}`.trim().split(/\$\{\{\s*(.*?)\s*\}\}/s);
  const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
  if (parts.length === 1) return typeof value === "string" ? quoted(value) : `${value}`;
  if (parts.length === 3 && !parts[0] && !parts[2]) return `(${parts[1]})`;
  const pattern = parts.map((part, at) => (at % 2 ? `{${at >> 1}}` : part.replace(/[{}]/g, "$&$&"))).join("");
  return `format(${[quoted(pattern), ...parts.filter((_, at) => at % 2)].join(", ")})`;
}

export const pathOf = ({ to }: { to: string }): string => (to.startsWith("actions/") ? to : `.github/workflows/${to}`);

/** A branch, or a commit without a comment, counts as the latest version. */
export const pinsBefore = ({ version }: Caller, first: string): boolean =>
  version !== undefined && Bun.semver.order(version, first) < 0;

export const withSubmodules = ({ paths }: Caller): Adaptation =>
  paths.includes(".gitmodules") ? { set: { submodules: "recursive" } } : {};

export const HARDENING = "Harden-Runner no longer audits the jobs' traffic.";

export const NEEDLESS: Conversion = () => ({});

/** One rule for several inputs. */
export const each = (names: string[], rule: Rule) => Object.fromEntries(names.map((name) => [name, rule]));

export const lost =
  (advice: string): Conversion =>
  (value, { name, say }) => {
    if (value !== false && value !== "") say(`${name} is dropped. ${advice}`);
    return {};
  };

/** A list of platforms, as the switch that leaves arm64 out. */
export const platformsAs =
  (skip: string): Conversion =>
  (value, { say }) => {
    if (isExpression(value)) return { [skip]: expression(`!contains(${operand(value)}, 'arm64')`) };
    const platforms = `${value}`.split(/[\s,]+/).filter(Boolean);
    if (!platforms.includes("linux/amd64") || platforms.some((each) => !/^linux\/(amd64|arm64)/.test(each)))
      say(`The platforms were ${platforms.join(", ")}. Slipway builds linux/amd64, and linux/arm64 if asked.`);
    return platforms.some((each) => each.includes("arm64")) ? {} : { [skip]: true };
  };

/** Their Dockerfile's path starts at the root, and ours at the context. */
export const dockerfileFromRoot =
  (contextInput: string): Conversion =>
  (value, { given, say }) => {
    const context = `${given[contextInput] ?? "."}`;
    if (/^\.\/?$/.test(context)) return { dockerfile: value };
    if (!isExpression(context) && !isExpression(value)) return { dockerfile: posix.relative(context, `${value}`) };
    say(`Make dockerfile relative to the context, ${context}.`);
    return { dockerfile: value };
  };
