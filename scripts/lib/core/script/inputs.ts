import { UsageError } from "../messages/errors.ts";
import { log } from "../messages/log.ts";
import { didYouMean, printable, splitPair } from "../messages/words.ts";

export interface Input<Value = unknown> {
  description: string;
  /** What stands for the value in `--help`. A switch has none. */
  placeholder?: string;
  default?: string;
  required?: boolean;
  /** The flag may be repeated; its values are joined as the lines of one. */
  repeatable?: boolean;
  /** Its value may stand without its flag. */
  positional?: boolean;
  /** Receives `undefined` when nothing was given and there is no default. */
  parse(text: string | undefined, label: string): Value;
}

export type Inputs = Record<string, Input>;

type CamelCase<Name> = Name extends `${infer Head}-${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Name extends `${infer Head}_${infer Tail}`
    ? `${Head}${Capitalize<CamelCase<Tail>>}`
    : Name & string;

/** What `run` receives: each input's parsed value, under its name in camel case. */
export type Values<Declared extends Inputs> = {
  [Name in keyof Declared as CamelCase<Name>]: ReturnType<Declared[Name]["parse"]>;
};

interface Options {
  default?: string;
  required?: true;
  placeholder?: string;
}

type Given<Value, O> = O extends { default: string } | { required: true } ? Value : Value | undefined;

function kind<Value>(placeholder: string, convert: (text: string, label: string) => Value) {
  return <O extends Options = Options>(description: string, options?: O): Input<Given<Value, O>> => ({
    description,
    placeholder,
    ...options,
    parse: (text, label) => (text === undefined ? undefined : convert(text, label)) as Given<Value, O>,
  });
}

export const text = kind("TEXT", (value) => value);
export const path = kind("PATH", (value) => value);

export const ref = kind("REF", (value, label) => {
  const name = value.trim();
  if (name.startsWith("-") || printable(name) !== name) {
    throw new UsageError(`${label} must be a branch, tag or commit, got ${JSON.stringify(value)}.`);
  }
  return name;
});

export const integer = kind("N", (value, label) => {
  if (!/^\d{1,15}$/.test(value.trim())) {
    throw new UsageError(`${label} must be a whole number, got ${JSON.stringify(value)}.`);
  }
  return Number(value);
});

export function choice<const Choice extends string, O extends Options = Options>(
  description: string,
  choices: readonly Choice[],
  options?: O,
): Input<Given<Choice, O>> {
  return kind("NAME", (value, label) => {
    const chosen = choices.find((name) => name === value.trim().toLowerCase());
    if (chosen) return chosen;
    const problem = `${label} must be one of ${choices.join(", ")}, got ${JSON.stringify(value)}.`;
    throw new UsageError(problem + didYouMean(value, choices));
  })(`${description} One of ${choices.join(", ")}.`, options);
}

export function flag(description: string, options: { default?: boolean } = {}): Input<boolean> {
  return {
    description,
    default: String(options.default ?? false),
    parse(value = "", label) {
      if (/^(true|false)$/i.test(value.trim())) return value.trim().toLowerCase() === "true";
      throw new UsageError(`${label} must be true or false, got ${JSON.stringify(value)}.`);
    },
  };
}

/** One value a line; as a flag it may be repeated. */
export function list(description: string, options: Options = {}): Input<string[]> {
  return {
    description: `${description} One a line.`,
    placeholder: "TEXT",
    repeatable: true,
    ...options,
    parse: (value = "") => value.split(/[\r\n]+/).flatMap((line) => line.trim() || []),
  };
}

export function pairs(description: string): Input<Record<string, string>> {
  const lines = list(description, { placeholder: "NAME=VALUE" });
  const split = (line: string, label: string) => {
    const [, name, value] = /^([^=\s]+)=(.*)$/s.exec(line) ?? [];
    if (!name) throw new UsageError(`${label} must hold NAME=value lines, got ${JSON.stringify(line)}.`);
    return [name, value];
  };
  return {
    ...lines,
    parse: (value, label) => Object.fromEntries(lines.parse(value, label).map((line) => split(line, label))),
  };
}

export const date = kind("DATE", (value, label) => {
  const day = value.trim();
  // Date accepts February 30th, and moves it on to March.
  if (/^\d{4}-\d\d-\d\d$/.test(day) && new Date(day).toJSON()?.startsWith(day)) return day;
  throw new UsageError(`${label} must be a date such as 2026-01-31, got ${JSON.stringify(value)}.`);
});

/** The input that every command takes when it writes something. */
export const dryRun = flag("Say what would be done, and change nothing.");

export const positive = kind("N", (value, label) => {
  if (/^[1-9]\d{0,14}$/.test(value.trim())) return Number(value);
  throw new UsageError(`${label} must be a number from 1 up, got ${JSON.stringify(value)}.`);
});

export const url = kind("URL", (value, label) => {
  if (/^https?:$/.test(URL.parse(value)?.protocol ?? "")) return value.trim();
  throw new UsageError(`${label} must be an address such as https://example.com/, got ${JSON.stringify(value)}.`);
});

export const pullRequest = positive("The pull request. By default the event's.");

/** Lines whose values stay exactly as typed, trailing spaces included. */
export function verbatimLines(description: string): Input<string[]> {
  const parse = (value = "") => value.split(/\r?\n/).flatMap((line) => line.trimStart() || []);
  return { ...list(description, { placeholder: "NAME=VALUE" }), parse };
}

/** For secrets: an error shows no value, and on a runner each value is masked, where GitHub masks only whole lines. */
export function secretPairs(description: string): Input<Record<string, string>> {
  return {
    description: `${description} NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others.`,
    placeholder: "SECRETS",
    parse(value = "", label) {
      const lines = () => value.split(/\r?\n/).filter((line) => line.trim());
      let entries: unknown[][];
      try {
        entries = value.trimStart().startsWith("{")
          ? Object.entries(JSON.parse(value))
          : lines().map((line) => splitPair(line.trimStart()));
      } catch {
        entries = [[]];
      }
      if (!entries.every(([name, secret]) => typeof secret === "string" && /^[\w.-]+$/.test(`${name}`))) {
        throw new UsageError(
          `${label} must hold NAME=value lines, or a JSON object of strings for values of several lines.`,
        );
      }
      for (const [, secret] of entries) log.mask(secret as string);
      return Object.fromEntries(entries);
    },
  };
}

export const amount = kind("N", (value, label) => {
  if (/^\d*\.?\d+$/.test(value.trim()) && Number(value) > 0) return Number(value);
  throw new UsageError(`${label} must be a number above 0, got ${JSON.stringify(value)}.`);
});

/** A whole number, or -1 for none. */
export function limit(description: string): Input<number> {
  const whole = integer(description, { default: "-1" });
  return { ...whole, parse: (value, label) => (value?.trim() === "-1" ? -1 : whole.parse(value, label)) };
}

/** For what one step of a workflow hands to the next. */
export function optionalJson<Value>(description: string): Input<Value | undefined> {
  return kind("JSON", (value, label): Value => {
    try {
      return JSON.parse(value);
    } catch {
      throw new UsageError(`${label} must be JSON.`);
    }
  })(description);
}

export const json = <Value>(description: string) => ({ ...optionalJson(description), required: true }) as Input<Value>;
