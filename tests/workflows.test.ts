import { expect, test } from "bun:test";
import { variableOf } from "../scripts/lib/core/script/arguments.ts";
import { loadScript } from "../scripts/lib/core/script/registry.ts";
import { everyFile, reusable, templates, thirdPartySteps } from "./support/workflows.ts";

const LAUNCH = /slipway\/scripts\/run\.sh" ([\w-]+)(?: ([a-z][\w-]*))?/;

test("no expression stands inside run:, and every third-party action is pinned to a commit", () => {
  for (const { path, steps } of everyFile) for (const { run = "" } of steps) expect(run, path).not.toContain("${{");
  for (const { uses } of thirdPartySteps) expect(uses).toMatch(/@[0-9a-f]{40}$/);
});

test("every reusable workflow has a template", () => {
  expect(templates.map(({ name }) => name)).toEqual(expect.arrayContaining(reusable.map(({ name }) => name)));
});

test("every job that runs a script fetches Slipway the same way", () => {
  const jobs = reusable
    .flatMap((workflow) => workflow.jobs)
    .filter(({ steps }) => steps?.some(({ run }) => LAUNCH.test(run)));
  for (const { steps, name } of jobs) expect(steps.slice(0, 3), name).toEqual(jobs[0].steps.slice(0, 3));
});

test.each(reusable)("$name passes only inputs, and reads only outputs, that its scripts declare", async ({ jobs }) => {
  for (const job of jobs) {
    for (const step of job.steps?.filter(({ run }) => LAUNCH.test(run)) ?? []) {
      const [, name, verb = ""] = LAUNCH.exec(step.run);
      const { inputs, outputs } = (await loadScript(name)).commands[verb];
      const passed = Object.keys(step.env ?? {}).filter((variable) => variable.startsWith("SLIPWAY_"));
      expect(Object.keys(inputs).map(variableOf)).toEqual(expect.arrayContaining(passed));
      const used = JSON.stringify(job).match(new RegExp(`(?<=steps\\.${step.id}\\.outputs\\.)[\\w-]+`, "g")) ?? [];
      expect(Object.keys(outputs)).toEqual(expect.arrayContaining(used));
    }
  }
});

test("every call grants all that the called workflow's jobs ask for", () => {
  const level = (access) => ["read", "write"].indexOf(access) + 1;
  for (const { path, data, jobs } of everyFile) {
    for (const job of jobs.filter(({ uses }) => uses)) {
      const called = reusable.find(({ name }) => job.uses.replace("@REF", "").endsWith(`/${name}`));
      for (const [scope, access] of called.jobs.flatMap(({ permissions = {} }) => Object.entries(permissions))) {
        expect(level((job.permissions ?? data.permissions)[scope]), `${path}: ${scope}`).toBeGreaterThanOrEqual(
          level(access),
        );
      }
    }
  }
});

test("a job that runs the caller's build can write nothing", () => {
  const building = reusable
    .flatMap(({ jobs }) => jobs)
    .filter(({ steps }) => steps?.some(({ env }) => env?.BUILD_COMMAND));
  expect(building).not.toBeEmpty();
  for (const { permissions } of building) expect(Object.values(permissions)).not.toContain("write");
});

test("every job that signs in to a registry does it the same way", () => {
  const signIns = reusable
    .flatMap(({ jobs }) => jobs)
    .flatMap(({ steps = [] }) => {
      const start = steps.findIndex(({ id }) => id === "gcp");
      return start < 0 ? [] : [steps.slice(start, start + 4)];
    });
  for (const steps of signIns) expect(steps).toEqual(signIns[0]);
});
