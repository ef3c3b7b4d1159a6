// Moves one call, in its file's text.
import { parseYaml } from "../../core/files/yaml-file.ts";
import { type Callee, readCallee } from "../callees.ts";
import type { Call } from "../callers.ts";
import { type Pin, withoutVersion } from "../pin.ts";
import { callerOf, checkoutSettings, commentOf, jobOf } from "./caller.ts";
import { checkNotes } from "./checks.ts";
import { companionId, companionJob } from "./companions.ts";
import { type Adaptation, type Mapping, pathOf, type System, type Values } from "./mapping.ts";
import { RUNNER_ONLY } from "./release-job.ts";
import { tableName } from "./systems.ts";
import { type Block, translateInputs, translatePermissions, translateSecrets } from "./translate.ts";
import { addJob, EMPTY, setKey } from "./yaml-edit.ts";

interface Moved {
  text: string;
  to: string;
  todos: string[];
  /** New files' texts, by their paths. */
  files: Record<string, string>;
}

/** The new keys of the job or step, and the new jobs by their ids. */
interface Changes {
  keys: Record<string, string | Block>;
  jobs: Record<string, Values>;
}

/** Renames what later steps and jobs read, and names what they can read no more. */
function followOutputs(text: string, { at, holder }: Call, mapping: Mapping, callee: Callee, todos: string[]): string {
  const owner =
    at.length > 2 ? `steps\\.${RegExp.escape(`${holder.id}`)}` : `(?:needs|jobs)\\.${RegExp.escape(`${at[1]}`)}`;
  return text.replace(new RegExp(`(?<=\\b${owner}\\.outputs\\.)[\\w-]+`, "g"), (name) => {
    const ours = mapping.outputs?.[name] ?? name;
    if (!(ours in callee.outputs)) todos.push(`The output ${name} is read, and ${mapping.to} has none.`);
    return ours;
  });
}

/** Whether the text has those changes, and no other. An anchor or a merge key can defeat an edit. */
function isFaithful(call: Call, text: string, { keys, jobs }: Changes): boolean {
  const expected = JSON.parse(JSON.stringify(call.data.value));
  const holder = call.at.reduce((node, step) => node[step], expected);
  for (const [name, edit] of Object.entries(keys)) {
    if (typeof edit === "string" || Object.keys(edit.values).length)
      holder[name] = typeof edit === "string" ? edit : edit.values;
    else delete holder[name];
  }
  Object.assign(expected.jobs, jobs);
  try {
    return Bun.deepEquals(JSON.parse(JSON.stringify(parseYaml({ ...call.file, text }).value)), expected);
  } catch {
    return false;
  }
}

function edited(call: Call, { keys, jobs }: Changes, { tag }: Pin): string {
  const version = tag ? ` # ${tag}` : "";
  const asComment = (text: string) => text.replace(/^\s*#/, "") || undefined;
  const ofPin = asComment(version + withoutVersion(commentOf(call)));
  let { text } = call.file;
  for (const [key, edit] of Object.entries(keys))
    text = setKey(text, call.at, key, edit, key === "uses" ? ofPin : undefined);
  for (const [id, job] of Object.entries(jobs)) text = addJob(text, `${call.at[1]}`, id, job, asComment(version));
  return text;
}

function adapted(
  mapping: Mapping,
  { to = mapping.to, inputs, defaults, set, notes = [] }: Adaptation,
  checkout: Values,
): Mapping {
  return {
    ...mapping,
    to,
    inputs: { ...mapping.inputs, ...inputs },
    defaults: { ...mapping.defaults, ...defaults },
    set: { ...mapping.set, ...set, ...checkout },
    notes: [...notes, ...(mapping.notes ?? [])],
  };
}

/** The file's new text, or why the call stays. `paths` are the repository's files. */
export function move(found: Call, system: System, pin: Pin, paths: readonly string[]): Moved | string {
  const name = tableName(found);
  const row = system.mappings.find(({ from }) => from.includes(name));
  if (!row) return system.byHand?.[name] ?? "Slipway has no counterpart.";
  const caller = callerOf(found, system, paths);
  const adaptation = row.adapt?.(caller) ?? {};
  if (typeof adaptation === "string") return adaptation;

  const callee = readCallee(pathOf({ to: adaptation.to ?? row.to })) as Callee;
  const mapping = adapted(row, adaptation, checkoutSettings(found, callee));
  const replacesJob = Boolean(callee.jobs) && found.at.length > 2;
  const call = replacesJob ? { ...found, at: found.at.slice(0, 2), holder: jobOf(found) } : found;

  const todos = checkNotes(call, caller, mapping.to, callee);
  const say = (todo: string) => void todos.push(todo);
  const inputs = translateInputs(found, system, mapping, callee, say);
  const secrets = translateSecrets(found, mapping, callee, say);
  const permissions = translatePermissions(call, callee);
  const missing = Object.keys(callee.inputs).filter(
    (each) => callee.inputs[each]?.required && !(each in inputs.values),
  );
  if (missing.length) say(`Give ${missing.join(" and ")}, which ${mapping.to} requires.`);

  const { companions = [], files = {} } = adaptation;
  const changes: Changes = {
    keys: {
      uses: `${pin.source}/${pathOf(mapping)}@${pin.ref}`,
      ...(replacesJob && Object.fromEntries(RUNNER_ONLY.map((key) => [key, EMPTY]))),
      ...(permissions && { permissions: { ...EMPTY, values: permissions } }),
      with: { ...inputs, values: { ...inputs.values, ...secrets.inputs } },
      secrets: secrets.block,
    },
    jobs: Object.fromEntries(companions.map((each) => [companionId(call, each), companionJob(call, each, pin)])),
  };
  const changed = edited(call, changes, pin);
  if (!isFaithful(call, changed, changes))
    return "It shares YAML with another place by an anchor, or its jobs stand in braces. Write that out, and run this again.";
  const text = followOutputs(adaptation.rewrite?.(changed) ?? changed, call, mapping, callee, todos);
  const to = [mapping.to, ...companions.map((each) => each.to)].join(" and ");
  return { text, to, files, todos: [...new Set([...todos, ...(mapping.notes ?? [])])] };
}
