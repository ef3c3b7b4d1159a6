// Adds the jobs that a moved call needs beside it.
import { recordAt } from "../../core/files/data.ts";
import { type Callee, permissionsOf, readCallee } from "../callees.ts";
import type { Call } from "../callers.ts";
import type { Pin } from "../pin.ts";
import { jobOf } from "./caller.ts";
import { type Companion, expression, operand, pathOf, type Values } from "./mapping.ts";

export function companionId({ data, at }: Call, { suffix }: Companion): string {
  const jobs = recordAt(data.value, "jobs");
  let id = `${at[1]}-${suffix}`;
  for (let number = 2; id in jobs; number++) id = `${at[1]}-${suffix}-${number}`;
  return id;
}

/** It runs only where the moved job does. */
export function companionJob(call: Call, companion: Companion, { source, ref }: Pin): Values {
  const { followsResult, condition, inputs } = companion;
  const moved = jobOf(call);
  const result = `needs.${call.at[1]}.result`;
  const own =
    moved.if === undefined ? [] : [operand(`${moved.if}`.includes("${{") ? moved.if : expression(`${moved.if}`))];
  const conditions = followsResult ? ["always()", `${result} != 'skipped'`, condition] : [...own, condition];
  const needs = followsResult ? call.at[1] : moved.needs;
  return {
    ...(needs !== undefined && { needs }),
    if: expression(conditions.join(" && ")),
    uses: `${source}/${pathOf(companion)}@${ref}`,
    permissions: Object.fromEntries(permissionsOf(readCallee(pathOf(companion)) as Callee)),
    with: { ...inputs, ...(followsResult && { result: expression(result) }) },
  };
}
