// What has to hold of every workflow, beyond what its types and the linters see.
import { expect, test } from "bun:test";
import { everyFile, reusable, templates, thirdPartySteps } from "../support/workflows.ts";

const allJobs = reusable.flatMap(({ name: file, data }) =>
  Object.entries(data.jobs).map(([id, job]) => ({ ...job, place: `${file}: ${id}` })),
);

test("no expression stands inside run:, and every third-party action is pinned to a commit", () => {
  for (const { path, steps } of everyFile) for (const { run = "" } of steps) expect(run, path).not.toContain("${{");
  for (const { uses } of thirdPartySteps) expect(uses).toMatch(/@[0-9a-f]{40}$/);
});

test("every reusable workflow has a template", () => {
  expect(templates.map(({ name }) => name)).toEqual(expect.arrayContaining(reusable.map(({ name }) => name)));
});

test("a job that runs the caller's build can write nothing", () => {
  const building = allJobs.filter(({ steps }) => steps?.some(({ env }) => env?.BUILD_COMMAND));
  expect(building).not.toBeEmpty();
  for (const { permissions } of building) expect(Object.values(permissions)).not.toContain("write");
});
