// What a call's place says: the version that it pins, its events, and how its job checks out.
import { listAt, recordAt, textAt } from "../../core/files/data.ts";
import { eventsOf } from "../../projects/workflows/events.ts";
import type { Callee } from "../callees.ts";
import type { Call } from "../callers.ts";
import type { Caller, System, Values } from "./mapping.ts";
import { givenInputs } from "./translate.ts";

export const jobOf = ({ data, at }: Call): Record<string, unknown> =>
  recordAt(recordAt(data.value, "jobs"), `${at[1]}`);

/** The comment after `uses`, with the space before it. */
export function commentOf({ file, data, at, holder }: Call): string {
  if (!holder.uses) return "";
  const { line = 1 } = data.locate([...at, "uses"]);
  return /[ \t]+#.*/.exec(file.text.split("\n")[line - 1] ?? "")?.[0] ?? "";
}

function pinnedVersion(call: Call): string | undefined {
  const inRef = /^v?(\d+\.\d+\.\d+)$/.exec(call.ref);
  const inComment = /^\s*#\s*v?(\d+\.\d+\.\d+)\b/.exec(commentOf(call));
  return (inRef ?? inComment)?.[1];
}

export function callerOf(call: Call, system: System, paths: readonly string[]): Caller {
  return {
    given: givenInputs(call, system),
    jobName: textAt(jobOf(call), "name") ?? `${call.at[1]}`,
    events: Object.keys(eventsOf(call.data.value)),
    version: pinnedVersion(call),
    call,
    paths,
  };
}

/** Our actions check out anew, so they have to ask for what the job's own checkout asked for. */
export function checkoutSettings(call: Call, action: Callee): Values {
  const earlier = listAt(jobOf(call), "steps").slice(0, Number(call.at[3] ?? 0));
  const isOwnCheckout = (step: unknown) =>
    textAt(step, "uses")?.startsWith("actions/checkout@") && !recordAt(step, "with").repository;
  const settings = recordAt(earlier.findLast(isOwnCheckout), "with");
  const names = ["lfs", "submodules"].filter((name) => name in settings && name in action.inputs);
  return Object.fromEntries(names.map((name) => [name, settings[name]]));
}
