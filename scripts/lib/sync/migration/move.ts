// Moves one call, in its file's text.
import { isRecord, recordAt } from "../../core/files/data.ts";
import { parseYaml } from "../../core/files/yaml-file.ts";
import { type Callee, readCallee } from "../callees.ts";
import type { Call } from "../callers.ts";
import { type Pin, withoutVersion } from "../pin.ts";
import type { Mapping, System } from "./mapping.ts";
import { tableName } from "./systems.ts";
import { type Block, givenInputs, translateInputs, translatePermissions, translateSecrets } from "./translate.ts";
import { EMPTY, setKey } from "./yaml-edit.ts";

interface Moved {
  text: string;
  to: string;
  todos: string[];
}

export const pathOf = ({ to }: Mapping): string => (to.startsWith("actions/") ? to : `.github/workflows/${to}`);

/** All that a job which calls a workflow may have. */
const OF_A_CALL = ["name", "needs", "if", "permissions", "concurrency", "strategy"];
const RUNNER_ONLY = ["runs-on", "timeout-minutes", "steps"];

/** For a job around Release Please: whether it does no more than release and move the floating tags. */
function onlyReleases(job: Record<string, unknown>, step: unknown): boolean {
  const isPart = (other: Record<string, unknown>) =>
    other === step || /^actions\/checkout@/.test(`${other.uses}`) || /\bgit tag (-f|--force)\b/.test(`${other.run}`);
  const keysFit = Object.keys(job).every((key) => OF_A_CALL.includes(key) || RUNNER_ONLY.includes(key));
  return keysFit && (job.steps as Record<string, unknown>[]).every(isPart);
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

/** A check is named after the caller's job and the called one. */
function checkNote({ at, holder }: Call, { jobs = {} }: Callee): string {
  const all = Object.values(jobs).filter(isRecord);
  const aggregate = all.filter((job) => job.if === "always()");
  const names = (aggregate.length ? aggregate : all).map(({ name }) => `"${holder.name ?? at[1]} / ${name}"`);
  return `Its checks have new names. Where one was required, require ${names.join(" or ")}.`;
}

/** Whether the edits changed those keys as meant, and nothing else. An anchor or a merge key can defeat them. */
function isFaithful(call: Call, text: string, edits: Record<string, string | Block>): boolean {
  const expected = JSON.parse(JSON.stringify(call.data.value));
  const holder = call.at.reduce((node, step) => node[step], expected);
  for (const [name, edit] of Object.entries(edits)) {
    if (typeof edit === "string" || Object.keys(edit.values).length)
      holder[name] = typeof edit === "string" ? edit : edit.values;
    else delete holder[name];
  }
  try {
    return Bun.deepEquals(JSON.parse(JSON.stringify(parseYaml({ ...call.file, text }).value)), expected);
  } catch {
    return false;
  }
}

/** The file's new text, or why the call stays. */
export function move(found: Call, system: System, { source, ref, tag }: Pin): Moved | string {
  const name = tableName(found);
  const mapping = system.mappings.find(({ from }) => from.includes(name));
  if (!mapping) return system.byHand?.[name] ?? "Slipway has no counterpart.";
  const refusal = mapping.unless?.(givenInputs(found, system));
  if (refusal) return refusal;

  const callee = readCallee(pathOf(mapping)) as Callee;
  const replacesJob = Boolean(callee.jobs) && found.at.length > 2;
  const job = recordAt(recordAt(found.data.value, "jobs"), `${found.at[1]}`);
  if (replacesJob && !onlyReleases(job, found.holder))
    return `Its job does more than release. ${mapping.to} can take that part.`;
  const call = replacesJob ? { ...found, at: found.at.slice(0, 2), holder: job } : found;

  const todos: string[] = [];
  const say = (todo: string) => void todos.push(todo);
  const inputs = translateInputs(found, system, mapping, callee, say);
  const secrets = translateSecrets(found, mapping, callee, say);
  const permissions = translatePermissions(call, callee);
  const edits: Record<string, string | Block> = {
    uses: `${source}/${pathOf(mapping)}@${ref}`,
    ...(replacesJob && Object.fromEntries(RUNNER_ONLY.map((key) => [key, EMPTY]))),
    ...(permissions && { permissions: { ...EMPTY, values: permissions } }),
    with: { ...inputs, values: { ...inputs.values, ...secrets.inputs } },
    secrets: secrets.block,
  };
  const missing = Object.keys(callee.inputs).filter(
    (each) => callee.inputs[each]?.required && !(each in inputs.values),
  );
  if (missing.length) say(`Give ${missing.join(" and ")}, which ${mapping.to} requires.`);

  const edited = Object.entries(edits).reduce(
    (text, [key, edit]) => setKey(text, call.at, key, edit, key === "uses" ? pinComment(call, tag) : undefined),
    call.file.text,
  );
  if (!isFaithful(call, edited, edits))
    return "It shares YAML with another place, by an anchor. Write that out, and run this again.";
  const text = followOutputs(edited, call, mapping, callee, todos);
  const all = [...(callee.jobs ? [checkNote(call, callee)] : []), ...todos, ...(mapping.notes ?? [])];
  return { text, to: mapping.to, todos: [...new Set(all)] };
}

function pinComment({ file, data, at, holder }: Call, tag: string | undefined): string | undefined {
  const line = holder.uses ? file.text.split("\n")[(data.locate([...at, "uses"]).line ?? 1) - 1] : "";
  const comment = (tag ? ` # ${tag}` : "") + withoutVersion(/[ \t]+#.*/.exec(line ?? "")?.[0] ?? "");
  return comment.replace(/^\s*#/, "") || undefined;
}
