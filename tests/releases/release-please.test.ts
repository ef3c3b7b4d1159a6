import { expect, test } from "bun:test";
import { Project } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";

const [CONFIG, MANIFEST] = ["release-please-config.json", ".release-please-manifest.json"];

const files = (settings = {}, version = "1.0.0") => ({
  [CONFIG]: { packages: { "packages/server": settings, "packages/new": {} } },
  [MANIFEST]: { "packages/server": version, "packages/new": "0.0.0" },
  "packages/server/package.json": { name: "@acme/api", version },
});

async function planAfter(repo, tag, message = "feat: x") {
  repo.git("tag", tag);
  repo.commit({ "packages/server/a": "", "packages/new/a": "" }, message);
  const { outputs, stderr, code } = await slipway(repo, ["component-release", "plan"]);
  return { code, stderr, tags: JSON.parse(outputs.releases ?? "[]").map((release) => release.tag) };
}

test.each([
  ["api-v1.0.0", ["api-v1.1.0", "new-v0.1.0"]],
  ["server/v1.0.0", ["server/v1.1.0", "new/v0.1.0"]],
  ["@acme/api@1.0.0", ["@acme/api@1.1.0", "new@0.1.0"]],
])("after %s come %j", async (tag, tags) => {
  expect(await planAfter(Repo.create(files()), tag)).toEqual({ code: 0, stderr: "", tags });
});

test("a spelling that the config contradicts is refused", async () => {
  expect(await planAfter(Repo.create(files({ "tag-separator": "/" })), "api-v1.0.0")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("would be tagged server/v1.0.0, but that version is api-v1.0.0 already"),
  });
});

test.each([
  [{ "release-as": "3.0.0" }, "fix: x", "3.0.0"],
  [{ "release-as": "0.2.0" }, "fix: x", "0.2.1"],
  [{}, "chore: x\n\nRelease-As: 1.0.0", "1.0.0"],
  [{ "bump-patch-for-minor-pre-major": true }, "feat: x", "0.2.1"],
  [{ "bump-patch-for-minor-pre-major": true, "bump-minor-pre-major": true }, "feat!: x", "0.3.0"],
])("with %j, %j takes 0.2.0 to %s", async (settings, message, version) => {
  expect((await planAfter(Repo.create(files(settings, "0.2.0")), "api-v0.2.0", message)).tags[0]).toBe(
    `api-v${version}`,
  );
});

test("under Slipway's own rules, each key that is ignored is named, where it stands", async () => {
  const repo = Repo.create(files({ "extra-files": ["a"], "release-type": "elixir", "relase-as": "2.0.0" }));
  repo.git("tag", "api-v1.0");
  expect(
    (await planAfter(repo, "api-v1.0.0")).stderr
      .replace(/^warning: \S+ /gm, "")
      .trim()
      .split("\n"),
  ).toEqual([
    "extra-files is ignored.",
    "release-type elixir is ignored.",
    "relase-as is ignored. Did you mean release-as?",
  ]);
});

test("the pull request updates each release-type's version file, by a merged pull request's title too", async () => {
  const types = { web: "node", chart: "helm", tool: "simple", lib: "python" };
  const each = (value) => Object.fromEntries(Object.keys(types).map((name) => [name, value(name)]));
  const versioned = (version) => ({
    "web/package.json": `{"name": "web", "version": "${version}"}`,
    "package-lock.json": `{"packages": {"web": {"version": "${version}"}}}`,
    "chart/Chart.yaml": `appVersion: 9.0.0\nversion: ${version}`,
    "tool/version.txt": version,
    "lib/pyproject.toml": `[project]\nversion = "${version}"`,
  });
  using github = new Project({
    [CONFIG]: { packages: each((name) => ({ "release-type": types[name] })) },
    [MANIFEST]: each(() => "1.0.0"),
    "package.json": { private: true, workspaces: ["web"] },
    ...versioned("1.0.0"),
  });
  const { repo, remote } = github;
  for (const name of Object.keys(types)) repo.git("tag", `${name}-v1.0.0`);
  repo.branch("change").commit(Object.fromEntries(Object.keys(types).map((name) => [`${name}/a`, ""])), "wip");
  repo.switch("main").git("merge", "--no-ff", "-m", "Merge pull request #1 from a/b\n\nfeat: x", "change");
  repo.git("push", "-q", "--tags", "origin", "main");
  await succeed(repo, ["component-release", "prepare"], { env: github.env });
  for (const [path, text] of Object.entries(versioned("1.1.0")))
    expect(remote.show("component-release/main", path)).toBe(text);
});
