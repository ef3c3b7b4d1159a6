import { expect, test } from "bun:test";
import { Project, pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { COMPONENTS, CONFIG, MANIFEST } from "./support.ts";

const planned = async (repo) => JSON.parse((await succeed(repo, ["component-release", "plan"])).outputs.releases);

test("plan bumps each component by the commits on its paths, by ancestry", async () => {
  const repo = Repo.create(COMPONENTS);
  repo.branch("early").commit({ "actions/api/old": "" }, "feat: written before the release, merged after");
  repo.switch("main").commit({ "actions/api/a": "", ".github/workflows/build.yml": "1" }, "feat!: released already");
  for (const tag of ["api/v1.0.0", "api/v1", "api-extra/v9.0.0", "build/v2.3.4"]) repo.git("tag", tag);
  expect(await planned(repo)).toEqual([]);
  repo.git("merge", "-q", "early");
  repo.commit({ "actions/api-extra/a": "", ".github/workflows/build.yml.bak": "" }, "feat!: on no component's paths");
  repo.commit({ ".github/workflows/build.yml": "2" }, "unparsable");
  repo.git("revert", "--no-edit", repo.commit({ "actions/api/a": "x" }, "feat!: reverted"));
  expect(await planned(repo)).toEqual([
    { component: "api", previous: "1.0.0", version: "1.1.0", tag: "api/v1.1.0" },
    { component: "build", previous: "2.3.4", version: "2.3.5", tag: "build/v2.3.5" },
  ]);
});

test("from new components through a rolling pull request to moved floats", async () => {
  using github = new Project({ ...COMPONENTS, "CHANGELOG.md": "# Changelog\n\n## 0.1.0\n\n- Old\n" });
  const { repo, remote } = github;
  const run = (verb, how = succeed) =>
    how(remote.checkout("main"), ["component-release", verb], { env: github.env, event: { name: "push" } });
  const tagsAt = (commit) => remote.git("tag", "--points-at", commit).split("\n");
  await run("publish");
  const first = remote.sha("main");
  expect(tagsAt(first)).toEqual(["api/v1", "api/v1.0", "api/v1.0.0", "build/v2", "build/v2.3", "build/v2.3.4"]);

  for (const message of ["docs: hidden", "feat: shown"]) {
    repo.commit({ "actions/api/a": message }, message);
    repo.git("push", "-q", "origin", "main");
    await run("prepare");
  }
  const [pull] = github.pulls;
  expect([github.pulls.length, pull.title]).toEqual([1, "chore: release api/v1.1.0"]);
  expect(remote.show(pull.branch, MANIFEST)).toBe(repo.read(MANIFEST).replace("1.0.0", "1.1.0"));
  expect(remote.show(pull.branch, "CHANGELOG.md")).toMatch(
    /^# Changelog\n\n## api\/v1.1.0 - [\d-]+\n\n### Features\n\n- shown \(\w+\)\n\n## 0.1.0\n\n- Old\n$/,
  );
  pushTo(github, pull.branch, { note: "" });
  expect((await run("prepare", slipway)).stderr).toContain("a commit by someone else");

  const { mergeCommit } = github.merge(pull);
  pushTo(github, "main", { "actions/api/late": "" });
  github.fail("repos/create-release", { times: 4 });
  expect((await run("publish", slipway)).code).toBe(1);
  await run("publish");
  expect([tagsAt(mergeCommit), remote.sha("api/v1.0")]).toEqual([["api/v1", "api/v1.1", "api/v1.1.0"], first]);
  expect(github.releases.map(({ tag_name }) => tag_name)).toEqual(["api/v1.0.0", "build/v2.3.4", "api/v1.1.0"]);
  expect(JSON.parse((await run("prepare")).outputs.releases)).toMatchObject([{ tag: "api/v1.1.1" }]);
});

test("a single package gets plain tags; a float never moves back; the push is all or nothing", async () => {
  const repo = Repo.create({ [CONFIG]: { packages: { ".": {} } }, [MANIFEST]: { ".": "1.2.3" } });
  for (const tag of ["v1.5.0", "v1"]) repo.git("tag", tag);
  const [old] = [repo.sha(), repo.commit()];
  const remote = repo.publish().write({ "hooks/update": '#!/bin/sh\n[ "$1" != refs/tags/v1.2 ]' });
  expect((await slipway(repo, ["component-release", "publish"])).code).toBe(1);
  expect(remote.git("tag")).toBe("v1\nv1.5.0");
  remote.write({ "hooks/update": null });
  await succeed(repo, ["component-release", "publish"]);
  expect([remote.git("tag", "--points-at", "main"), remote.sha("v1")]).toEqual(["v1.2\nv1.2.3", old]);
});

test.each([
  [{ [MANIFEST]: {} }, 'Add "actions/api": "1.0.0".'],
  [{ [MANIFEST]: { "actions/api": "v1" } }, "must be a version"],
  [{ [CONFIG]: { packages: { "actions/api": { "include-paths": "a" } } } }, 'Write ["a"].'],
])("a bad config is refused with its fix (%#)", async (files, message) => {
  const result = await slipway(Repo.create({ ...COMPONENTS, ...files }), ["component-release", "plan"]);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test("each component's tags go in a push of their own, so that they start workflows", async () => {
  using github = new Project(COMPONENTS);
  await succeed(github.remote.checkout("main", github.cloneUrl), ["component-release", "publish"], { env: github.env });
  expect(github.pushEvents).toEqual(expect.arrayContaining(["refs/tags/api/v1.0.0", "refs/tags/build/v2.3.4"]));
});
