// Under Release Please's rules: what is due, as which version, and with which notes.
import { expect, test } from "bun:test";
import { changesIn } from "../../scripts/lib/releases/please/changes.ts";
import { notesFor } from "../../scripts/lib/releases/please/notes.ts";
import { USUAL_SECTIONS } from "../../scripts/lib/releases/please/sections.ts";
import { javaVersionAfter, versionAfter } from "../../scripts/lib/releases/please/versioning.ts";
import { CONFIG, MANIFEST, Released } from "./please-support.ts";

const read = (...messages) => messages.flatMap((message) => changesIn(message, "abcdef0123").changes);
const PRERELEASE = { versioning: "prerelease", prerelease: true, "prerelease-type": "beta" };

test.each([
  ["1.2.3", "fix: a", {}, "1.2.4"],
  ["1.2.3", "feat: a", {}, "1.3.0"],
  ["1.2.3", "chore: a\n\nBREAKING CHANGE: b", {}, "2.0.0"],
  ["0.2.3", "feat!: a", {}, "1.0.0"],
  ["0.2.3", "feat!: a", { "bump-minor-pre-major": true, "bump-patch-for-minor-pre-major": true }, "0.3.0"],
  ["0.2.3", "feat: a", { "bump-patch-for-minor-pre-major": true }, "0.2.4"],
  ["1.2.3-alpha.1", "feat: a", {}, "1.3.0-alpha.1"],
  ["1.2.3", "feat!: a", { versioning: "always-bump-patch" }, "1.2.4"],
  ["1.2.3", "fix: a", { versioning: "always-bump-major" }, "2.0.0"],
  ["1.2.3-sp.1", "feat: a", { versioning: "service-pack" }, "1.2.3-sp.2"],
  ["1.2.3", "feat: a", PRERELEASE, "1.3.0-beta"],
  ["1.3.0-beta", "feat: a", PRERELEASE, "1.3.0-beta.1"],
  ["1.3.0-beta09", "fix: a", PRERELEASE, "1.3.0-beta10"],
  ["1.3.0-beta.1", "feat!: a", PRERELEASE, "2.0.0-beta.1"],
  ["1.3.0-beta.1", "fix: a", { ...PRERELEASE, prerelease: false }, "1.3.0"],
])("%s and %j with %j make %s", (current, message, settings, next) => {
  expect(versionAfter(current, read(message), settings)).toBe(next);
});

test("a snapshot stands for its patch", () => {
  const after = (message) => javaVersionAfter("1.2.4-SNAPSHOT", read(message), {});
  expect([after("fix: a"), after("feat: a")]).toEqual(["1.2.4", "1.3.0"]);
});

test("notes have the form, the order and the links of Release Please's", () => {
  const changes = read(
    "fix(z): last <b> `<i>` (#4)\n\nRefs #4\nCloses #5",
    "Merge pull request #7 from a/b\n\nfeat: for @ann",
    "chore: hidden\n\nBEGIN_NESTED_COMMIT\nfix: nested\nEND_NESTED_COMMIT",
    "refactor(api)!: shown\n\nBREAKING CHANGE: it is gone",
    "not conventional",
  );
  const notes = notesFor(changes, USUAL_SECTIONS, { host: "H", slug: "o/r" });
  expect(notes.replaceAll(" ([abcdef0](H/o/r/commit/abcdef0123))", " @")).toBe(`### ⚠ BREAKING CHANGES

* **api:** it is gone

### Features

* for [@ann](H/ann) @


### Bug Fixes

* nested @
* **z:** last &lt;b&gt; \`<i>\` ([#4](H/o/r/issues/4)) @, refs [#5](H/o/r/issues/5)


### Code Refactoring

* **api:** shown @`);
});

test.each([
  [{}, "docs: a", []],
  [{}, "no convention", []],
  [{ "release-type": "python" }, "docs: a", ["v1.2.4"]],
  [{ "release-type": "php" }, "chore: a", ["v1.2.4"]],
  [{ "changelog-sections": [{ type: "ci", section: "CI" }] }, "ci: a", ["v1.2.4"]],
  [{ "changelog-sections": [{ type: "ci", section: "CI" }] }, "feat: a", []],
  [{}, "chore: a\n\nRelease-As: 3.0.0", ["v3.0.0"]],
  [{}, "chore: a\nRelease-As: 3.0.0", ["v3.0.0"]],
  [{ "release-as": "1.2.3" }, "fix: a", []],
  [{ "exclude-paths": ["src"] }, "fix: a", []],
  [{ "release-type": "node", "package-name": "a", "include-component-in-tag": false }, "fix: a", ["v1.2.4"]],
  [{ "package-name": "", "include-v-in-tag": false }, "fix: a", ["1.2.4"]],
])("with %j, %j makes %j", async (config, message, tags) => {
  using github = new Released(config);
  github.push(message, "src/a");
  expect(await github.planned()).toEqual(tags);
});

test("a commit is the deepest package's, and one that the manifest lacks starts at its first version", async () => {
  const packages = { lib: { component: "lib" }, "lib/inner": { component: "inner", "release-type": "python" } };
  using github = new Released({ packages }, {}, { tags: ["lib-v1.2.3"], versions: { lib: "1.2.3" } });
  github.push("feat: a", "lib/inner/a");
  expect(await github.planned()).toEqual(["inner-v0.1.0"]);
  expect((await github.proposed())[MANIFEST]).toBe('{\n  "lib": "1.2.3",\n  "lib/inner": "0.1.0"\n}\n');
});

test("a pull request's description overrides its commit, and a body that the grammar refuses is named", async () => {
  using github = new Released({});
  const commit = github.push("feat: a\n\ncall(one(two))");
  expect(await github.run("plan")).toMatchObject({
    outputs: { releases: "[]" },
    stderr: expect.stringContaining("(feat: a) is left out"),
  });
  github.openPull({
    state: "closed",
    mergeCommit: commit,
    branch: "main",
    body: "BEGIN_COMMIT_OVERRIDE\nfix: a\nEND_COMMIT_OVERRIDE",
  });
  expect(await github.planned()).toEqual(["v1.2.4"]);
});

test("a commit from before the last release that is merged after it is named, and counts on request", async () => {
  using github = new Released({});
  const clone = github.remote.checkout("main");
  const env = { ...process.env, GIT_COMMITTER_DATE: "2001-01-01T00:00:00Z" };
  const late = Bun.spawnSync(["git", "commit-tree", "-p", "HEAD", "-m", "feat: late", "HEAD^{tree}"], {
    cwd: clone.folder,
    env,
  });
  clone.git("merge", "-q", "--no-ff", "-m", "Merge", `${late.stdout}`.trim());
  clone.git("push", "-q", "origin", "HEAD:main");
  expect(await github.run("plan")).toMatchObject({
    outputs: { releases: "[]" },
    stderr: expect.stringMatching(/dated before the last release: \w{7} \(feat: late\)/),
  });
  expect(await github.planned("--count-late-commits")).toEqual(["v1.3.0"]);
});

test("a pull request's title in a merge's message is a change, but not under version 16's rules", async () => {
  using github = new Released({});
  github.push("Merge pull request #1 from a/b\n\nfeat: a");
  expect(await github.planned()).toEqual(["v1.3.0"]);
  expect(await github.planned("--rules=release-please-16")).toEqual([]);
});

test("without a manifest, a higher tag from long ago does not set the version", async () => {
  using github = new Released({}, {}, { tags: ["v5.0.0"] });
  const clone = github.remote.checkout("main");
  for (let count = 0; count < 250; count++) clone.git("commit", "-q", "--allow-empty", "-m", "chore: a");
  clone.git("push", "-q", "origin", "HEAD:main", "HEAD:refs/tags/v1.2.3");
  github.push("fix: a");
  expect(await github.planned("--release-type=simple")).toEqual(["v1.2.4"]);
});

test("a Go module stays below 2.0.0 until its path says v2, and a new submodule's tags have its folder", async () => {
  const files = { "go.mod": "module example.com/a\n", "tools/gen/go.mod": "module example.com/a/tools/gen\n" };
  using github = new Released(
    { "release-type": "go", packages: { ".": {}, "tools/gen": { component: "gen" } } },
    files,
    { versions: { ".": "1.2.3" } },
  );
  github.push("feat!: a", "tools/gen/a.go");
  expect((await github.run("plan")).stdout).toContain("Change the module's path to example.com/a/v2 first");
  expect(await github.planned()).toEqual(["tools/gen/v1.0.0"]);
  github.pushFiles({ "go.mod": "module example.com/a/v2\n" });
  expect(await github.planned()).toEqual(["v2.0.0", "tools/gen/v1.0.0"]);
});

test.each([
  [{ "release-type": "ocaml" }, "must be one of node"],
  [{ versioning: "dependency-manifest" }, "must be one of default"],
  [{ plugins: ["other"] }, "must be one of node-workspace"],
  [{ "extra-files": [{ type: "ini", path: "a" }] }, "must be one of generic"],
  [{ "additional-paths": ["a"] }, "would change what is released"],
  [{ "release-type": undefined }, "release-type node needs this file"],
])("%j stops the run", async (config, reason) => {
  using github = new Released(config);
  expect(await github.run("plan")).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
});

const OWN = "# Changelog\n\n## v1.2.3 - 2026-02-01\n\n## [1.2.2](x) (2026-01-02)\n";

test.each([
  [{}, [], "Release Please's rules apply: CHANGELOG.md has their form"],
  [{ "CHANGELOG.md": OWN }, [], "Slipway's own rules apply: the newest release"],
  [{ "CHANGELOG.md": "" }, [], "Slipway's own rules apply: nothing here"],
  [
    { "CHANGELOG.md": "", [CONFIG]: { plugins: [], packages: { ".": { "release-type": "go" } } } },
    [],
    "the config has plugins",
  ],
  [
    { [CONFIG]: { packages: { ".": { "include-paths": ["a"] } } } },
    [],
    "Slipway's own rules apply: the config has include-paths",
  ],
  [{}, ["--rules=slipway"], "Slipway's own rules apply: the input"],
])("the report says whose rules apply (%#)", async (files, flags, sentence) => {
  using github = new Released({}, files);
  expect((await github.run("plan", ...flags)).stdout).toContain(sentence);
});

test("the GitHub App's own file stands in for a config", async () => {
  const app = "releaseType: simple\nhandleGHRelease: true\nversioning: always-bump-major\nincludeVInTag: false\n";
  using github = new Released({}, { ".github/release-please.yml": app });
  github.push("fix: a");
  expect(await github.planned("--config=none.json")).toEqual(["2.0.0"]);
});
