// What has to hold of every workflow, beyond what its types and the linters see.

import { expect, test } from "bun:test";
import { variableOf } from "../../scripts/lib/core/script/arguments.ts";
import { loadScript, scriptNames } from "../../scripts/lib/core/script/registry.ts";
import { INTERNAL } from "../../tools/workflows/parts/workflow.ts";
import { ROOT } from "../support/scratch.ts";
import { actions, everyFile, reusable, templates, thirdPartySteps } from "../support/workflows.ts";

const allJobs = reusable.flatMap(({ name: file, data }) =>
  Object.entries(data.jobs).map(([id, job]) => ({ ...job, place: `${file}: ${id}` })),
);

test("no expression stands inside run:, and every third-party action is pinned to a commit", () => {
  for (const { path, steps } of everyFile) for (const { run = "" } of steps) expect(run, path).not.toContain("${{");
  for (const { uses } of thirdPartySteps) expect(uses).toMatch(/@[0-9a-f]{40}$/);
});

test("every reusable workflow that users call has a template", () => {
  const offered = new Set(templates.map(({ name }) => name));
  expect(reusable.map(({ name }) => name).filter((name) => !offered.has(name))).toEqual(INTERNAL);
});

test("a job that runs the caller's build can write nothing", () => {
  const building = allJobs.filter(({ steps }) => steps?.some(({ env }) => env?.BUILD_COMMAND));
  expect(building).not.toBeEmpty();
  for (const { permissions } of building) expect(Object.values(permissions)).not.toContain("write");
});

test("no template needs pull_request_target, which public repositories block", () => {
  for (const { path, data } of templates) expect(Object.keys(data.on), path).not.toContain("pull_request_target");
});

test("no other job than the ECS deployment has outputs and is given a list of secrets, any value of which would drop them", async () => {
  const commands = (await Promise.all(scriptNames().map(loadScript))).flatMap((script) =>
    Object.values(script.commands),
  );
  const listsIn = ({ run = "", env = {} }) =>
    commands
      .filter(({ words }) => `${run} `.includes(`run.sh" ${words} `))
      .flatMap(({ inputs }) => Object.keys(inputs).filter((name) => inputs[name].placeholder === "SECRETS"))
      .filter((name) => variableOf(name) in env);
  const holding = allJobs.filter(({ steps = [] }) => steps.flatMap(listsIn).length);
  expect(holding).not.toBeEmpty();
  // One job builds and deploys there, inside the environment. docs/deployments.md says what that can cost.
  expect(holding.filter(({ outputs }) => outputs).map(({ place }) => place)).toEqual(["ecs-deploy.yaml: deploy"]);
});

test("wherever the caller's code is built or run, LFS files and submodules can be had", () => {
  const ONLY_READ = [
    "changeset-check.yaml: check",
    "claude-review.yaml: claude-review",
    "claude.yaml: claude",
    "component-release.yaml: release",
    "labels.yaml: sync",
    "plan.yaml: plan",
  ];
  const lacks = ({ uses, with: given }) =>
    uses?.startsWith("actions/checkout@") && !given["sparse-checkout"] && !("lfs" in given && "submodules" in given);
  expect(
    allJobs
      .filter(({ steps }) => steps?.some(lacks))
      .map(({ place }) => place)
      .sort(),
  ).toEqual(ONLY_READ);
  expect(actions.filter(({ steps }) => steps.some(lacks))).toEqual([]);
});

test("each template is run under act", async () => {
  const tests = await Promise.all(
    [...new Bun.Glob("tests/e2e/*.test.ts").scanSync({ cwd: ROOT, absolute: true })].map((file) =>
      Bun.file(file).text(),
    ),
  );
  expect(templates.map(({ name }) => name).filter((name) => !tests.some((text) => text.includes(`"${name}"`)))).toEqual(
    [],
  );
});
