import { existsSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import { isRecord, recordAt } from "../core/files/data.ts";
import type { Call } from "./callers.ts";
import { HOME } from "./templates.ts";

export type Declared = Record<string, { required?: boolean; type?: string } | null>;

/** One of Slipway's workflows or actions, as a caller sees it. */
export interface Callee {
  inputs: Declared;
  secrets: Declared;
  outputs: Declared;
  /** Those of a workflow. */
  jobs?: Record<string, unknown>;
}

export function readCallee(path: string): Callee | undefined {
  const file = `${HOME}/${path}${path.startsWith("actions/") ? "/action.yml" : ""}`;
  if (!/^(actions\/[\w-]+|\.github\/workflows\/[\w-]+\.yaml)$/.test(path) || !existsSync(file)) return undefined;
  const data = parse(readFileSync(file, "utf8"));
  const declared = data.runs ? data : data.on?.workflow_call;
  if (!declared) return undefined;
  const { inputs = {}, secrets = {}, outputs = {} } = declared;
  return { inputs, secrets, outputs, jobs: data.jobs };
}

const level = (access: unknown) => ["read", "write"].indexOf(`${access}`.replace(/-all$/, "")) + 1;

/** The highest access that any of its jobs asks for, by scope. */
export function permissionsOf({ jobs = {} }: Callee): [scope: string, access: unknown][] {
  const asked = Object.values(jobs).flatMap((job) => Object.entries(recordAt(job, "permissions")));
  return [...new Map(asked.sort((a, b) => level(a[1]) - level(b[1])))].sort();
}

export function lackingPermissions({ holder, data }: Pick<Call, "holder" | "data">, callee: Callee) {
  const granted = holder.permissions ?? (isRecord(data.value) ? data.value.permissions : undefined);
  // With none stated the repository's default decides, and only its restricted form can be counted on.
  const has = (scope: string) =>
    isRecord(granted) ? granted[scope] : (granted ?? (/^(contents|packages)$/.test(scope) && "read"));
  return permissionsOf(callee).filter(([scope, access]) => level(has(scope)) < level(access));
}
