// What bake would print, worked out without it: https://docs.docker.com/build/bake/reference/
import { isRecord, recordAt } from "../../core/files/data.ts";
import { Budget, TooLong } from "../../projects/shell/outcome.ts";
import { unknown } from "../../projects/shell/unknown.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Body, namesIn, readHcl } from "./hcl.ts";
import { FUNCTIONS } from "./hcl-functions.ts";
import { asText, type Expression, gapIn, isTrue, type Scope, weighed, withVariables } from "./hcl-values.ts";
import type { BakeTarget, Printed } from "./print.ts";

export interface Definition extends Required<Printed> {
  /** The names of the variables that the environment may set. */
  variables: string[];
}

type Attributes = Record<string, unknown>;

const MERGED = ["args", "contexts", "labels"];
const LISTS = ["tags", "platforms", "output", "secret"];
const TEXTS = ["context", "dockerfile", "dockerfile-inline", "target"];

/** Each name's attributes, those of a later file over an earlier one's. */
function blocksOf(bodies: Body[], type: string): Map<string, Map<string, Expression>> {
  const blocks = bodies.flatMap((body) => body.blocks).filter((block) => block.type === type);
  const named = Map.groupBy(blocks, ({ label }) => label);
  return new Map([...named].map(([name, same]) => [name, new Map(same.flatMap(({ attributes }) => [...attributes]))]));
}

function scopeOf(bodies: Body[], env: (name: string) => string | undefined): Scope {
  const budget = new Budget();
  const declared = blocksOf(bodies, "variable");
  const functions = blocksOf(bodies, "function");
  const globals = new Map(bodies.flatMap(({ attributes }) => [...attributes]));
  const known = new Map<string, unknown>([["BAKE_LOCAL_PLATFORM", "linux/amd64"]]);

  /** What one target's attributes may read of another's own. */
  function targets(): Attributes {
    const inner = withVariables(scope, { target: unknown("target") });
    const ownOf = (attributes: Map<string, Expression>) =>
      Object.fromEntries([...attributes].map(([key, value]) => [key, value(inner)]));
    const plain = [...blocksOf(bodies, "target")].filter(([, attributes]) => !attributes.has("matrix"));
    return Object.fromEntries(plain.map(([name, attributes]) => [name, { name, ...ownOf(attributes) }]));
  }
  function workOut(name: string): unknown {
    if (name === "target" && !declared.has(name)) return targets();
    const variable = declared.get(name);
    const expression = globals.get(name) ?? variable?.get("default");
    if (!variable) return expression ? expression(scope) : unknown(name);
    const usual = expression ? expression(scope) : "";
    const given = env(name);
    if (given === undefined) return usual;
    return typeof usual === "boolean" ? isTrue(given) : Array.isArray(usual) ? given.split(",") : given;
  }
  function call(name: string, values: unknown[]): unknown {
    const own = functions.get(name);
    const parameters = namesIn(own?.get("params"), scope).map((parameter, at) => [parameter, values[at]]);
    if (own) return own.get("result")?.(withVariables(scope, Object.fromEntries(parameters)));
    const sizes = values.map((value) => JSON.stringify(value ?? "").length).sort((a, b) => b - a);
    budget.spend(((sizes[0] ?? 0) * (sizes[1] ?? 0)) / 100_000);
    return gapIn(...values) ?? (Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name]?.(...values) : unknown(`${name}()`));
  }
  const scope: Scope = {
    budget,
    variable: (name) =>
      weighed(
        known.getOrInsertComputed(name, () => budget.nested(() => workOut(name))),
        budget,
      ),
    call: (name, values) =>
      weighed(
        budget.nested(() => call(name, weighed(values, budget))),
        budget,
      ),
  };
  return scope;
}

function legsOf(matrix: unknown, budget: Budget): Attributes[] {
  let legs: Attributes[] = [{}];
  for (const [key, values] of Object.entries(isRecord(matrix) ? matrix : {}))
    legs = legs.flatMap((leg) => [values].flat().map((value) => budget.nested(() => ({ ...leg, [key]: value }))));
  return legs;
}

function layered(layers: Attributes[]): Attributes {
  const merged = MERGED.map((key) => [key, Object.assign({}, ...layers.map((layer) => recordAt(layer, key)))]);
  return Object.assign({}, ...layers, Object.fromEntries(merged));
}

function asTarget(attributes: Attributes): BakeTarget {
  const present = (keys: string[]) => keys.filter((key) => attributes[key] != null);
  const textsOf = (key: string) =>
    Object.fromEntries(
      Object.entries(recordAt(attributes, key)).flatMap(([name, value]) =>
        value === null ? [] : [[name, asText(value)]],
      ),
    );
  const itemsOf = (key: string) =>
    [attributes[key]].flat(Infinity).flatMap((item) => (isRecord(item) ? item : asText(item) || []));
  return Object.fromEntries([
    ...present(TEXTS).map((key) => [key, asText(attributes[key])]),
    ...present(LISTS).map((key) => [key, itemsOf(key)]),
    ...MERGED.map((key) => [key, textsOf(key)]),
  ]);
}

function resolve(bodies: Body[], scope: Scope): Required<Printed> {
  const group: Definition["group"] = {};
  for (const [name, attributes] of blocksOf(bodies, "group"))
    group[name] = { targets: [attributes.get("targets")?.(scope) ?? []].flat().map(asText) };

  const stated = new Map<string, Attributes[]>();
  for (const { label, attributes } of bodies.flatMap(({ blocks }) => blocks).filter(({ type }) => type === "target")) {
    const names = legsOf(attributes.get("matrix")?.(scope), scope.budget).map((leg) => {
      const inLeg = withVariables(scope, leg);
      const own = Object.fromEntries([...attributes].map(([key, value]) => [key, weighed(value(inLeg), scope.budget)]));
      const name = asText(own.name ?? label);
      stated.getOrInsert(name, []).push(own);
      return name;
    });
    if (attributes.has("matrix")) group[label] = { targets: names };
  }

  const inherited = new Map<string, Attributes>();
  function inherit(name: string): Attributes {
    const own = layered(stated.get(name) ?? []);
    // Set first, so that a ring of targets comes to an end.
    inherited.set(name, own);
    const parents = [own.inherits ?? []].flat().map(asText);
    const layers = parents.map((parent) => scope.budget.nested(() => inherited.get(parent) ?? inherit(parent)));
    inherited.set(name, layered([...layers, own]));
    return inherited.get(name) ?? own;
  }
  const targets = [...stated.keys()].map((name) => [name, asTarget(inherited.get(name) ?? inherit(name))]);
  return { group, target: Object.fromEntries(targets) };
}

/** Of several files, the later over the earlier. Throws Unresolved. */
export function readBake(texts: string[], env: (name: string) => string | undefined = () => undefined): Definition {
  try {
    const bodies = texts.map(readHcl);
    return { ...resolve(bodies, scopeOf(bodies, env)), variables: [...blocksOf(bodies, "variable").keys()] };
  } catch (error) {
    throw error instanceof TooLong ? new Unresolved(error.message) : error;
  }
}

/** The targets that the names stand for, through any groups. */
export function membersOf(names: string[], { group = {} }: Printed): string[] {
  const reached = new Set<string>();
  const targets: string[] = [];
  function visit(name: string): void {
    if (reached.has(name)) return;
    reached.add(name);
    const members = Object.hasOwn(group, name) ? group[name]?.targets : undefined;
    if (!members || members.includes(name)) targets.push(name);
    members?.forEach(visit);
  }
  names.forEach(visit);
  return targets;
}
