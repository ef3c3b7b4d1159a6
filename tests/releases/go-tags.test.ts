// Go finds a version only under a tag with a v, and a submodule's only with its folder before that.
import { expect, test } from "bun:test";
import { Project } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";
import { CONFIG, MANIFEST } from "./support.ts";

const MODULE = "module example.com/a\n";

test.each([
  [".", [], "release-1.3", "v1.3.0"],
  ["sub", [], "release-1.3", "sub/v1.3.0"],
  [".", ["1.2.0"], "release-1.3", "lacks v"],
  [".", ["v1.2.0"], "release-2.0", "example.com/a/v2"],
  [".", ["v2.0.0"], "release-3.0", "v3.0.0"],
])("a train in %s, after %j, on %s says %s", async (folder, tags, branch, said) => {
  using github = new Project({ [`${folder}/go.mod`]: MODULE });
  for (const tag of tags) github.repo.git("tag", tag);
  github.repo.branch(branch).commit({ a: "" });
  github.repo.git("push", "-q", "origin", branch);
  const { stdout, stderr } = await slipway(`${github.repo.folder}/${folder}`, [
    "release-train",
    "publish",
    "--promote",
    "--dry-run",
  ]);
  expect(stdout + stderr).toContain(said);
});

test("a component gets its folder, and waits below 2.0.0", async () => {
  const repo = Repo.create({
    [CONFIG]: { packages: { "x/sub": {}, b: {} } },
    [MANIFEST]: { "x/sub": "1.0.0", b: "0.0.0" },
    "x/sub/go.mod": MODULE,
  });
  expect((await slipway(repo, ["component-release", "plan"])).stdout).toContain("x/sub/v1.0.0");
  repo.git("tag", "x/sub/v1.0.0");
  repo.commit({ "x/sub/a.go": "" }, "feat!: a");
  expect(await slipway(repo, ["component-release", "plan"])).toMatchObject({
    outputs: { releases: "[]" },
    stderr: expect.stringContaining("Go would refuse 2.0.0"),
  });
});

test("a changelog beside a go.mod does the same", async () => {
  const changelog = "# Changelog\n\n## [Unreleased]\n\n- A fix\n\n## [1.0.0] - 2026-01-02\n\n- Old\n";
  using github = new Project({ "sub/go.mod": MODULE, "sub/CHANGELOG.md": changelog });
  const run = (...words) =>
    slipway(github.repo, ["changelog", ...words, "--changelog-file=sub/CHANGELOG.md"], { env: github.env });
  expect((await run("prepare", "--version=2.0.0")).stderr).toContain("Go would refuse 2.0.0");
  await run("prepare", "--version=1.0.1");
  github.merge(github.pulls[0]);
  expect((await run("publish", "--pr=1")).outputs.tag).toBe("sub/v1.0.1");
});
