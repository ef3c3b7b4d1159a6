import { expect, test } from "bun:test";
import { parse } from "yaml";
import { breaksBetween } from "../../tools/released/breaks.ts";
import { currentInterface } from "../../tools/released/interface.ts";
import { ROOT } from "../support/scratch.ts";

const released = parse(await Bun.file(`${ROOT}/tools/released/interface.yaml`).text());

test("all that was released still works", async () => {
  expect(breaksBetween(released, await currentInterface())).toEqual([]);
});

test.each([
  ["slipway changelog add: it is gone", (all) => delete all["slipway changelog add"]],
  ["slipway plan: config is gone from its inputs", (all) => all["slipway plan"].names.inputs.shift()],
  ["actions/plan: matrix_json is gone from its outputs", (all) => all["actions/plan"].names.outputs.shift()],
  ["ci.yaml: env is gone from its secrets", (all) => all["ci.yaml"].names.secrets.shift()],
  ["ci.yaml: CI is gone from its checks", (all) => all["ci.yaml"].names.checks.fill("Result")],
  ["ci.yaml: language is newly required", (all) => all["ci.yaml"].required.push("language")],
  [
    "ci.yaml: it newly needs contents: write",
    (all) => Object.assign(all["ci.yaml"].permissions, { contents: "write" }),
  ],
  ["ci.yaml: it newly needs actions: read", (all) => Object.assign(all["ci.yaml"].permissions, { actions: "read" })],
])("a break is noticed: %s", (message, change) => {
  const changed = structuredClone(released);
  change(changed);
  expect(breaksBetween(released, changed)).toEqual([message]);
});

test("a new name, a dropped demand and a lower permission are no break", () => {
  const changed = structuredClone(released);
  changed["reports.yaml"].names.inputs.push("new");
  Object.assign(changed["reports.yaml"], { required: [], permissions: { contents: "read" } });
  expect(breaksBetween(released, changed)).toEqual([]);
});
