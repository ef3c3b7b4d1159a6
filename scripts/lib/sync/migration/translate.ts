// From a call of theirs to the values of ours. Nothing here knows how a file is written.
import { isRecord, recordAt } from "../../core/files/data.ts";
import { type Callee, lackingPermissions, permissionsOf } from "../callees.ts";
import type { Call } from "../callers.ts";
import { expression, isExpression, type Mapping, type System, type Values } from "./mapping.ts";

/** A block of the call, and for each of its keys the one that it had, so that comments can follow. */
export interface Block {
  values: Values;
  formerly: Map<string, string>;
}

type Say = (todo: string) => void;

/** GitHub refuses "80" for a number and 80 for a switch, also where their input took it. */
function asDeclared(value: unknown, type: string | undefined): unknown {
  if (typeof value !== "string" || isExpression(value)) return value;
  if (type === "number" && /^-?[\d.]+$/.test(value)) return Number(value);
  return type === "boolean" && /^(true|false)$/.test(value) ? value === "true" : value;
}

export function givenInputs({ holder }: Pick<Call, "holder">, { respell = String }: System): Values {
  return Object.fromEntries(Object.entries(recordAt(holder, "with")).map(([name, value]) => [respell(name), value]));
}

export function translateInputs(
  call: Pick<Call, "holder">,
  system: System,
  mapping: Mapping,
  callee: Callee,
  say: Say,
): Block {
  const [own, typed] = [givenInputs(call, system), Object.keys(recordAt(call.holder, "with"))];
  const given = { ...own, ...mapping.defaults, ...own };
  const block: Block = { values: {}, formerly: new Map() };
  for (const [name, value] of Object.entries(given)) {
    const rule = mapping.inputs?.[name] ?? name;
    const converted = typeof rule === "string" ? { [rule]: value } : rule(value, { name, given, say });
    for (const [ours, result] of Object.entries(converted)) {
      if (!Object.hasOwn(callee.inputs, ours)) {
        say(`${name} is dropped, and was ${JSON.stringify(value)}. ${mapping.to} has no such input.`);
        continue;
      }
      block.values[ours] = asDeclared(result, callee.inputs[ours]?.type);
      const old = typed.find((each) => (system.respell?.(each) ?? each) === name);
      if (old && !block.formerly.has(ours)) block.formerly.set(ours, old);
    }
  }
  block.values = { ...block.values, ...mapping.set, ...block.values };
  return block;
}

/** As a repository has to spell it. */
const storedName = (name: string) => name.replaceAll("-", "_").toUpperCase();

/** Also gives the inputs that take a secret's place. */
export function translateSecrets({ holder }: Pick<Call, "holder">, mapping: Mapping, callee: Callee, say: Say) {
  const { secrets: rules = {} } = mapping;
  const inherited = Object.keys(rules).map((name) => [name, expression(`secrets.${storedName(name)}`)]);
  const isInherited = holder.secrets === "inherit";
  const given: Values = isInherited ? Object.fromEntries(inherited) : recordAt(holder, "secrets");
  const [block, inputs]: [Block, Values] = [{ values: {}, formerly: new Map() }, {}];
  for (const [name, value] of Object.entries(given)) {
    const known = Object.keys(rules).find((each) => each.toLowerCase() === name.toLowerCase());
    const rule = known ? rules[known] : name;
    if (isRecord(rule)) {
      // `with` cannot read secrets.
      const variable = /secrets\.(\w+)/.exec(`${value}`)?.[1] ?? storedName(name);
      inputs[rule.input as string] = expression(`vars.${variable}`);
      say(`Set the variable ${variable} to what the secret of that name holds.`);
    } else if (typeof rule === "string" && Object.hasOwn(callee.secrets, rule)) {
      block.values[rule] = value;
      block.formerly.set(rule, name);
    } else if (rule) say(`The secret ${name} is dropped. ${mapping.to} has no such secret.`);
  }
  const guessed = isInherited ? [...block.formerly.values()].filter((name) => name.includes("-")) : [];
  if (guessed.length)
    say(`Check the names of these secrets, which are guessed: ${guessed.map(storedName).join(", ")}.`);
  block.values = { ...block.values, ...mapping.setSecrets };
  return { block, inputs };
}

/** What the job has to grant, where it does not yet. */
export function translatePermissions(call: Call, callee: Callee): Values | undefined {
  const lacking = lackingPermissions(call, callee);
  if (!lacking.length) return undefined;
  const own = call.holder.permissions;
  return isRecord(own) ? { ...own, ...Object.fromEntries(lacking) } : Object.fromEntries(permissionsOf(callee));
}
