import { expect, test } from "bun:test";
import { GitLab } from "../support/gitlab.ts";
import { slipway } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";

const deploy = (gitlab, flags = [], env = {}) =>
  slipway(scratch(), ["gitlab-deploy", ...flags], {
    env: { ...gitlab.env, GITHUB_RUN_ID: "5", GITHUB_RUN_ATTEMPT: "1", ...env },
  });
const RERUN = { GITHUB_RUN_ATTEMPT: "2" };

test.each([
  ["success", 0],
  ["failed", 1],
  ["canceled", 1],
  ["skipped", 1],
  ["manual", 1],
])("a pipeline that is %s gives %d", async (status, code) => {
  using gitlab = new GitLab();
  gitlab.course = ["created", status];
  expect(await deploy(gitlab, ["--timeout-minutes=0.005", "--variables=TAG=a&b"])).toMatchObject({
    code,
    outputs: { status },
  });
  expect(gitlab.pipelines).toMatchObject([
    { ref: "trunk", variables: { ENVIRONMENT_NAME: "development", TAG: "a&b" } },
  ]);
});

test("neither a lost answer nor a re-run starts a second pipeline, but another environment has its own", async () => {
  using gitlab = new GitLab();
  gitlab.fault = "lost";
  const first = await deploy(gitlab);
  for (let id = 2; id <= 45; id++) gitlab.pipelines.push({ id, ref: "trunk", variables: {}, looks: 0 });
  expect([first.code, (await deploy(gitlab, [], RERUN)).outputs, gitlab.pipelines.length]).toEqual([
    0,
    first.outputs,
    45,
  ]);
  await deploy(gitlab, ["--environment-name=staging"], RERUN);
  expect(gitlab.pipelines).toHaveLength(46);
});

test("a trigger that never arrived fails, and the re-run sends it", async () => {
  using gitlab = new GitLab();
  gitlab.fault = "dropped";
  expect([(await deploy(gitlab)).code, (await deploy(gitlab, [], RERUN)).code, gitlab.pipelines.length]).toEqual([
    1, 0, 1,
  ]);
});

test("a wrong access token starts nothing", async () => {
  using gitlab = new GitLab();
  const { stderr } = await deploy(gitlab, [], { SLIPWAY_ACCESS_TOKEN: "wrong" });
  expect([stderr, gitlab.pipelines]).toEqual([expect.stringContaining("401"), []]);
});

test("a project that refuses pipeline variables is told the setting", async () => {
  using gitlab = Object.assign(new GitLab(), { refusesVariables: true });
  expect((await deploy(gitlab)).stderr).toContain("Minimum role to use pipeline variables");
});
