import { UsageError } from "../messages/errors.ts";
import { didYouMean } from "../messages/words.ts";
import type { Inputs, Values } from "./inputs.ts";

export const flagOf = (name: string): string => `--${name.replaceAll("_", "-")}`;
export const variableOf = (name: string): string => `SLIPWAY_${name.replaceAll("-", "_").toUpperCase()}`;

/** Removes the variable, so that a Slipway script started further down does not inherit this one's inputs. */
export function takeVariable(name: string): string | undefined {
  const value = process.env[variableOf(name)];
  delete process.env[variableOf(name)];
  return value;
}

// Not util.parseArgs: it refuses values that start with a dash, such as a Markdown bullet, and has no `--switch=false`.
function readFlags(inputs: Inputs, args: readonly string[]): Map<string, string> {
  const names = new Map(Object.keys(inputs).map((name) => [flagOf(name), name]));
  const given = new Map<string, string>();
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const bare = word.startsWith("-") ? undefined : Object.keys(inputs).find((name) => inputs[name]?.positional);
    const [, flag = word, attached] = bare ? [word, flagOf(bare), word] : (/^(--[^=]+)=(.*)$/s.exec(word) ?? []);
    const name = names.get(flag);
    const input = name && inputs[name];
    if (!input) {
      const hint = didYouMean(flag, names.keys()) || ` The flags are ${[...names.keys()].join(", ")}.`;
      throw new UsageError(`${flag.startsWith("-") ? "Unknown flag" : "Unexpected argument"} ${flag}.${hint}`);
    }
    const next = rest[0] ?? "";
    const takesNext = input.placeholder ? !names.has(next) : /^(true|false)$/.test(next);
    const value = attached ?? (takesNext ? rest.shift() : input.placeholder ? undefined : "true");
    if (value === undefined) throw new UsageError(`${flag} needs a value: ${flag} ${input.placeholder}.`);
    if (given.has(name) && !input.repeatable) throw new UsageError(`${flag} is given twice. Keep one.`);
    given.set(name, given.has(name) ? `${given.get(name)}\n${value}` : value);
  }
  return given;
}

/** A flag wins over its variable. Blank counts as not given, because that is how an action passes an unset input. */
export function readInputs<Declared extends Inputs>(inputs: Declared, args: readonly string[]): Values<Declared> {
  const flags = readFlags(inputs, args);
  const values = Object.entries(inputs).map(([name, input]) => {
    const variable = takeVariable(name);
    const label = flags.has(name) || variable === undefined ? flagOf(name) : `The input ${name}`;
    const given = flags.get(name) ?? variable;
    const text = given?.trim() ? given : input.default;
    if (text === undefined && input.required) throw new UsageError(`${label} is required. ${input.description}`);
    return [name.replace(/[-_](.)/g, (_, letter) => letter.toUpperCase()), input.parse(text, label)];
  });
  return Object.fromEntries(values);
}
