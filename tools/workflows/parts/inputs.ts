import type { Input, Inputs } from "../../../scripts/lib/core/script/inputs.ts";
import { mapValues, pick } from "./expression.ts";

export interface WorkflowInput {
  description: string;
  type: "string" | "boolean" | "number";
  default?: string | boolean | number;
  required?: boolean;
}

/** An input of the workflow's own. Its default gives its type. */
export function input(description: string, fallback?: WorkflowInput["default"]): WorkflowInput {
  return { description, type: typeof (fallback ?? "") as WorkflowInput["type"], default: fallback };
}

export const required = (description: string): WorkflowInput => ({ ...input(description), required: true });

/** The script fills a blank input in by itself, so its default need only be told. */
function withoutDefault({ description, default: fallback }: WorkflowInput): WorkflowInput {
  return input(`${description} By default ${`"${fallback}"`.replaceAll("\n", ", ")}.`);
}

function fromScript({ description: text, placeholder, default: fallback, required: isRequired }: Input): WorkflowInput {
  const description = placeholder === "NAME=VALUE" ? text.replace(/\.$/, ", as NAME=value.") : text;
  if (isRequired) return required(description);
  // An unset number would arrive as 0, so one without a default travels as text.
  if (fallback === undefined) return input(description);
  if (!placeholder) return input(description, fallback === "true");
  if (placeholder === "N") return input(description, Number(fallback));
  return fallback.includes("\n") ? withoutDefault(input(description, fallback)) : input(description, fallback);
}

/** Inputs that only reach a script, as that script declares them. */
export function inputsOf<Declared extends Inputs, Name extends keyof Declared & string>(
  command: { inputs: Declared },
  ...names: Name[]
): Record<Name, WorkflowInput> {
  return mapValues<Name, Input, WorkflowInput>(pick(command.inputs, ...names), fromScript);
}

/** One of them, to go by another name. */
export function inputOf<Declared extends Inputs>(command: { inputs: Declared }, name: keyof Declared & string) {
  return fromScript(command.inputs[name] as Input);
}

/** For inputs that callers fill from a plan's entry, where an absent field arrives blank. */
export function withoutDefaults<Name extends string>(inputs: Record<Name, WorkflowInput>) {
  return mapValues(inputs, withoutDefault);
}
