// What a manual run's inputs are when a person fills in only those that have to be.
import { isRecord, recordAt, textAt } from "../../../core/files/data.ts";
import { eventsOf, listed } from "../../../projects/workflows/events.ts";
import { SAMPLE } from "./sample-values.ts";
import { symbolFor } from "./symbols.ts";

export const manualInputsIn = (workflow: unknown): Record<string, unknown> =>
  recordAt(recordAt(eventsOf(workflow), "workflow_dispatch"), "inputs");

const isRequired = (input: unknown) => textAt(input, "required") === "true";

/** In the spelling of its description's first example, or else in the usual one for its name. */
function versionFor(name: string, input: unknown): string {
  const [example, v] = /\b(v)?(?:\d+|x)\.(?:\d+|[xy])\b/i.exec(textAt(input, "description") ?? "") ?? [];
  const hasV = example ? Boolean(v) : /tag/i.test(name);
  return `${hasV ? "v" : ""}${SAMPLE.typedVersion}`;
}

function usualValueOf(input: unknown): unknown {
  const usual = textAt(input, "default");
  if (textAt(input, "type") === "boolean") return usual === "true";
  const [firstChoice] = listed(isRecord(input) ? input.options : undefined);
  return usual || firstChoice;
}

/** Scripts check a version and cut it into parts, so the first input that asks for one gets a real one. */
export function manualInputsOf(workflow: unknown): Record<string, unknown> {
  const declared = Object.entries(manualInputsIn(workflow));
  const open = declared.filter(([, input]) => isRequired(input) && usualValueOf(input) === undefined);
  const [ofVersion] = open.find(([name]) => /version|semver|tag|release/i.test(name)) ?? [];
  const typedFor = (name: string, input: unknown) => {
    if (name === ofVersion) return versionFor(name, input);
    return usualValueOf(input) ?? (isRequired(input) ? symbolFor("inputs", name) : "");
  };
  return Object.fromEntries(declared.map(([name, input]) => [name, typedFor(name, input)]));
}
