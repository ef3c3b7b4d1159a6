import { expect, test } from "bun:test";
import { Hub, webhook } from "../pulls/support.ts";
import { Repo } from "../support/repo.ts";

const EVENT = webhook("workflow_run", "completed", { workflow_run: { id: 9 } });
const OWN = { full_name: "acme/shop" };

/** A run from 12:00 to 12:10, and a shallow clone as the relay's job has it. */
function afterRun(hub, facts = {}) {
  const repo = Repo.create({ ".github/workflows/images.yaml": "on: workflow_dispatch\n" });
  const commitAt = (time, ...tags) => {
    repo.run(["commit", "--allow-empty", "-m", time], { env: { GIT_COMMITTER_DATE: `2030-01-01T${time}:00Z` } });
    for (const tag of tags) repo.git("tag", tag);
    return repo.sha();
  };
  commitAt("11:00", "v1.0.0");
  const head_sha = commitAt("11:59", "v1.1.0", "v1.1", "docs/v3.0.0");
  commitAt("12:05", "v1.2.0");
  commitAt("12:30", "v1.3.0");
  repo.git("push", "--force", "--tags", hub.remote.folder, "main");
  const times = { created_at: "2030-01-01T12:00:00Z", updated_at: "2030-01-01T12:10:00Z" };
  hub.runs.push({
    id: 9,
    path: "release.yaml",
    event: "push",
    conclusion: "success",
    head_sha,
    repository: OWN,
    ...times,
    ...facts,
  });
  const cwd = repo.clone("--depth=1", "--no-tags");
  return (file = "images.yaml") => hub.run(["relay-release", `--workflow=${file}`, "--tags=v*"], EVENT, { cwd });
}

const refsIn = (hub) => hub.dispatches.map(({ ref }) => ref);

test("the workflow starts for the versions on the run's commit and on its release commit, and no others", async () => {
  using hub = new Hub();
  const { outputs } = await afterRun(hub)();
  expect(JSON.parse(outputs.tags)).toEqual(["v1.1.0", "v1.2.0"]);
  expect(refsIn(hub)).toEqual(["refs/tags/v1.1.0", "refs/tags/v1.2.0"]);
});

test("a tag for which it has run is left alone", async () => {
  using hub = new Hub();
  const relay = afterRun(hub);
  hub.runs.push({ path: ".github/workflows/images.yaml", head_branch: "v1.1.0", event: "workflow_dispatch" });
  await relay();
  expect(refsIn(hub)).toEqual(["refs/tags/v1.2.0"]);
});

test.each([
  ["has not passed", { conclusion: "failure" }],
  ["is a fork's", { event: "pull_request", head_repository: { full_name: "other/shop" } }],
])("a run that %s starts nothing", async (why, facts) => {
  using hub = new Hub();
  const { code, stdout } = await afterRun(hub, facts)();
  expect([code, refsIn(hub)]).toEqual([0, []]);
  expect(stdout).toContain(why);
});

test("a workflow that is not there is named", async () => {
  using hub = new Hub();
  const { code, stdout, stderr } = await afterRun(hub)("gone.yaml");
  expect(code).toBe(1);
  expect(stdout + stderr).toContain("Could not start gone.yaml");
});
