import { flagOf, variableOf } from "../../../scripts/lib/core/script/arguments.ts";
import type { Inputs } from "../../../scripts/lib/core/script/inputs.ts";
import { acceptedBy, Expression, expr, mapValues, type References, type Value, type Values } from "./expression.ts";
import { type Action, OUTPUTS, pinned } from "./pins.ts";

export interface Step<Output extends string = never> {
  id?: string;
  name?: string;
  if?: Expression;
  "continue-on-error"?: boolean;
  uses?: string;
  run?: string;
  with?: Values;
  env?: Values;
  /** Not rendered: what each output means. */
  gives?: Record<Output, string>;
}

export const LAUNCHER = 'bash "$RUNNER_TEMP/slipway/scripts/run.sh"';

const isPlainWord = (value: Value) => !(value instanceof Expression) && /^[\w./-]+$/.test(`${value}`);

function asFlag([name, value]: [string, Value]): string {
  if (value === true) return flagOf(name);
  return value === false ? `${flagOf(name)}=false` : `${flagOf(name)} ${value}`;
}

/** Runs a script. Fixed words become flags, and all else variables, so that no expression meets a shell. */
export function run<Declared extends Inputs, Output extends string>(
  command: { words: string; inputs: Declared; outputs: Record<Output, string> },
  { token, ...values }: { [Name in keyof NoInfer<Declared> | "token"]?: Value } = {},
  settings: Pick<Step, "name" | "env"> = {},
): Step<Output> {
  const given = Object.entries(acceptedBy(command.inputs, values));
  const flags = given.filter(([, value]) => isPlainWord(value)).map(asFlag);
  const variables = given.filter(([, value]) => !isPlainWord(value)).map(([name, value]) => [variableOf(name), value]);
  return {
    name: settings.name,
    run: [LAUNCHER, command.words, ...flags].join(" "),
    env: { GITHUB_TOKEN: token, ...settings.env, ...Object.fromEntries(variables) },
    gives: command.outputs,
  };
}

type OutputOf<Name> = Name extends keyof typeof OUTPUTS ? (typeof OUTPUTS)[Name][number] : never;

/** Runs a third-party action at its pinned commit. */
export function uses<Name extends Action>(action: Name, inputs?: Values, env?: Values): Step<OutputOf<Name>> {
  const outputs: readonly string[] = OUTPUTS[action as keyof typeof OUTPUTS] ?? [];
  const gives = Object.fromEntries(outputs.map((name) => [name, ""])) as Record<OutputOf<Name>, string>;
  return { uses: pinned(action), with: inputs, env, gives };
}

/** Gives a step an id, so that later ones can read its outputs and its outcome. */
export function named<Output extends string = never>(id: string, step: Step<Output>) {
  const outputs: References<Output> = mapValues(
    step.gives ?? ({} as Record<Output, string>),
    (description, name) => new Expression(`steps.${id}.outputs.${name}`, description),
  );
  return { ...step, id, outputs, outcome: expr`steps.${id}.outcome` };
}

/** A step that has a condition already keeps that too. */
export const when = <Some extends Step>(condition: Expression, step: Some): Some => ({
  ...step,
  if: step.if ? expr`${condition} && ${step.if}` : condition,
});

export const fail = (message: string): Step => ({ run: `echo "::error::${message}" && exit 1` });
export const notice = (message: string): Step => ({ run: `echo "::notice::${message}"` });
