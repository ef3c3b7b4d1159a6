// act knows no time-outs, so these conditions are worked out by GitHub's own evaluator.
import { expect, test } from "bun:test";
import { data, Evaluator, Lexer, Parser } from "@actions/expressions";
import { reusable } from "../support/workflows.ts";

/** A job that timed out is `cancelled`, and makes neither cancelled() nor failure() true. */
function evaluate(condition, needs) {
  const status = { cancelled: false, failure: Object.values(needs).some(({ result }) => result === "failure") };
  const functions = Object.entries(status).map(([name, value]) => ({
    name,
    minArgs: 0,
    maxArgs: 0,
    call: () => new data.BooleanData(value),
  }));
  const { tokens } = new Lexer(condition.replace(/^\$\{\{|\}\}$/g, "")).lex();
  const context = JSON.parse(JSON.stringify({ needs }), data.reviver);
  const byName = new Map(functions.map((each) => [each.name, each]));
  return new Evaluator(new Parser(tokens, ["needs"], functions).parse(), context, byName).evaluate().value;
}

function runs(file, id, results) {
  const job = reusable.find(({ name }) => name === file).data.jobs[id];
  return evaluate(
    job.if,
    Object.fromEntries([job.needs].flat().map((name) => [name, { result: results[name] ?? "success" }])),
  );
}

test.each([
  [{}, true],
  [{ image: "skipped", package: "skipped" }, true],
  [{ package: "cancelled" }, false],
  [{ image: "cancelled" }, false],
  [{ image: "failure" }, false],
  [{ checks: "cancelled", image: "skipped", package: "skipped" }, false],
  [{ version: "cancelled", image: "skipped", package: "skipped" }, false],
])("after %j, that release.yaml tags is %p", (results, expected) => {
  expect(runs("release.yaml", "release", results)).toBe(expected);
});

test("dependencies are not reviewed without the graph that timed out", () => {
  const after = (submit) => runs("dependency-review.yaml", "review", { submit });
  expect(["success", "skipped", "cancelled"].map(after)).toEqual([true, true, false]);
});

test("no job's condition rests on failure()", () => {
  for (const { name, jobs } of reusable) for (const job of jobs) expect(job.if ?? "", name).not.toContain("failure()");
});

test.each([
  [["success", "success"], true],
  [["success", "skipped"], false],
  [["success", "cancelled"], false],
])("with two waves planned, the results %j pass the check Images: %p", (results, passes) => {
  const { steps } = reusable.find(({ name }) => name === "images.yaml").data.jobs.images;
  const waves = Array.from({ length: 8 }, (_, at) => [`wave-${at}`, { result: results[at] ?? "skipped" }]);
  const needs = { plan: { result: "success", outputs: { waves_json: "[[{}], [{}]]" } }, ...Object.fromEntries(waves) };
  expect(evaluate(steps.at(-1).if, needs)).toBe(!passes);
});
