import { expect, test } from "bun:test";
import { slipway } from "../support/run.ts";
import { callerOf, migrated, OURS, spelled } from "./migrate-support.ts";

const files = { "release-please-config.json": { packages: { ".": {} } } };
const FOUR = "googleapis/release-please-action@v4";
const moved = (steps, more) => migrated(callerOf({ a: { "runs-on": "ubuntu-latest", ...more, steps } }), { files });

test("a job that only releases becomes a call that says whose rules apply", async () => {
  const floats = { run: 'git tag -f "v$MAJOR" && git push -f origin "v$MAJOR"' };
  const { jobs } = await moved([{ uses: FOUR, with: { token: "$[ secrets.GITHUB_TOKEN ]" } }, floats]);
  expect([jobs.a.uses, jobs.a.with]).toEqual([
    `${OURS}/component-release.yaml@v1`,
    {
      config: "release-please-config.json",
      manifest: ".release-please-manifest.json",
      rules: "release-please",
      "floating-tags": true,
    },
  ]);
});

test("in a job that publishes, only the step is replaced, and each path's outputs are followed", async () => {
  const publish = {
    if: "steps.rp.outputs['p/a--release_created']",
    run: "npm publish $[ steps.rp.outputs.b--version ]",
  };
  const outputs = { any: "$[ steps.rp.outputs.releases_created ]", tag: "$[ steps.rp.outputs.tag_name ]" };
  const { jobs, stdout } = await moved([{ id: "rp", uses: FOUR, with: { token: "$[ secrets.PAT ]" } }, publish], {
    outputs,
  });
  const paths = "fromJSON(steps.rp.outputs.paths || '{}')";
  expect(jobs.a.steps).toMatchObject([
    {
      id: "rp",
      uses: "acme/ci/actions/component-release@v1",
      with: { command: "release", checkout: true, token: spelled("$[ secrets.PAT ]") },
    },
    { if: `${paths}['p/a'].release_created`, run: spelled(`npm publish $[ ${paths}['b'].version ]`) },
  ]);
  expect([jobs.a.outputs.any, stdout]).toEqual([spelled(outputs.any), expect.not.stringContaining("is read")]);
});

test("the inputs of version 3 become settings, and its releases_created stays empty without a release", async () => {
  const given = {
    "release-type": "python",
    "package-name": "a",
    "extra-files": "a.txt\nb.txt\n",
    "bump-minor-pre-major": "true",
  };
  const steps = [
    { uses: "actions/checkout@v4" },
    { id: "rp", uses: "google-github-actions/release-please-action@v3", with: given },
    { if: "steps.rp.outputs.releases_created", run: "make publish" },
  ];
  const { jobs, repo } = await moved(steps);
  expect((await slipway(repo, ["sync", "doctor", "--source=acme/ci"])).outputs.findings).toBe("0");
  expect(jobs.a.steps[1].with).toEqual({
    "release-type": "python",
    settings: '{"package-name":"a","extra-files":["a.txt","b.txt"],"bump-minor-pre-major":true}',
    rules: "release-please-16",
    command: "release",
  });
  expect(jobs.a.steps[2].if).toBe("(steps.rp.outputs.releases_created == 'true' && 'true' || '')");
});

test.each([
  [{ "skip-github-release": true }, "prepare"],
  [{ "skip-github-pull-request": true }, "publish"],
  [{ "skip-github-release": "$[ inputs.a ]" }, undefined],
  [{ fork: true }, undefined],
])("with %j the verb is %s", async (given, verb) => {
  const { jobs } = await moved([{ uses: FOUR, with: given }]);
  expect(jobs.a.steps[0].with.command).toBe(verb);
});

test("a job that reads all outputs at once is left", async () => {
  const { stdout } = await moved([{ id: "rp", uses: FOUR }, { run: "./publish '$[ toJSON(steps.rp.outputs) ]'" }]);
  expect(stdout).toContain("works out which outputs to read");
});
