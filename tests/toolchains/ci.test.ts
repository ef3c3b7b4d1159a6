import { expect, test } from "bun:test";
import { utimesSync, writeFileSync } from "node:fs";
import { findProblems } from "../../scripts/lib/projects/toolchains/problems.ts";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";

const event = { name: "push" };

test.each([
  ["package.json(3,7): error TS2322: Wrong.", 3, "error TS2322: Wrong."],
  ["package.json:4:1: F401 unused", 4, "F401 unused"],
  ["F401 unused\n  --> package.json:5:1", 5, "F401 unused"],
  [`${process.cwd()}/package.json\n  6:2  error  Unused  no-unused-vars`, 6, "Unused  no-unused-vars"],
  ["PHP Parse error: unexpected end in package.json on line 7", 7, "PHP Parse error: unexpected end"],
  ["[ant:checkstyle] [ERROR] package.json:8:3: Missing Javadoc.", 8, "Missing Javadoc."],
  ["\x1b[31mError: boom\x1b[0m\n    at run (package.json:9:1)", 9, "Error: boom"],
])("%j points at its line", (output, line, message) => {
  expect(findProblems(output, 9)).toMatchObject([{ file: "package.json", line, message }]);
});

test("what is no file of the project is no problem", () => {
  expect(findProblems("localhost:80: refused\nnode_modules/zx/package.json:1:1: no\n/etc/passwd:1: no", 9)).toEqual([]);
});

test("every check runs though one fails, sees the job's variables, and is in the summary", async () => {
  const scripts = {
    format: "exit 1",
    "format:check": "true",
    lint: "echo a.js:2:1: bad && exit 1",
    test: 'test "$SEEN" = yes',
  };
  const repo = Repo.create({ "package.json": { scripts }, "a.js": "" });
  const run = await slipway(repo, ["ci", "--install=false"], { event, env: { SEEN: "yes" } });
  expect(run).toMatchObject({ code: 1, outputs: { failed: '["lint"]' } });
  expect(run.stderr).toMatch(/::error file=a.js,line=2.*: bad/);
  expect(run.summary).toMatch(/typecheck \| skipped.*test \| passed/s);
});

test("a missing lint fails until it is skipped by name, and a misspelt check is refused", async () => {
  const repo = Repo.create({ "package.json": { scripts: { test: "true" } } });
  const codes = [[], ["--skip=lint"], ["--skip=lnit"]].map(
    async (flags) => (await slipway(repo, ["ci", "--install=false", ...flags])).code,
  );
  expect(await Promise.all(codes)).toEqual([1, 0, 2]);
});

test("a formatter that repairs a file fails with the diff, and leaves every file as it was", async () => {
  const scripts = { format: "echo tidy > a.js; rm draft.js; touch .cache", lint: "grep -q tidy a.js" };
  const repo = Repo.create({ "package.json": { scripts }, ".gitattributes": "* text eol=lf", "a.js": "old\n" });
  repo.write({ "a.js": "uncommitted\r\n", "draft.js": "untracked" });
  const run = await slipway(repo, ["ci", "--install=false"], { event });
  expect(run.outputs.failed).toBe('["format","lint"]');
  expect(run.stderr).toMatch(/-uncommitted\r?\n\+tidy[\s\S]*::error file=a.js/);
  expect([repo.read("a.js"), repo.read("draft.js")]).toEqual(["uncommitted\r\n", "untracked"]);
  const plain = folderWith({ "package.json": { scripts }, "a.js": "old" });
  expect((await slipway(plain, ["ci", "--install=false", "--checks=format"])).outputs.failed).toBe('["format"]');
});

test.each([
  [["--checks=test"], 1],
  [["--checks=dependencies"], 1],
  [["--skip=lint"], 0],
  [["--checks=test", "--skip=test"], 0],
])("with nothing to run, %j says so and ends with %d", async (flags, code) => {
  expect(await slipway(Repo.create({ "package.json": {} }), ["ci", "--install=false", ...flags])).toMatchObject({
    code,
    stderr: expect.stringContaining("Nothing was checked"),
  });
});

test("each check can be another command, in another folder, whose files are annotated from the root", async () => {
  const repo = Repo.create({ "api/main.zig": "" });
  const commands = [
    "--install-command=touch ready",
    "--test-command=test -f ready",
    "--lint-command=echo main.zig:3: bad; false",
  ];
  const env = { GITHUB_WORKSPACE: repo.folder };
  const run = await slipway(repo, ["ci", "--language=other", "--working-directory=api", ...commands], { event, env });
  expect([run.outputs.failed, run.stdout]).toEqual(['["lint"]', expect.stringMatching(/test +passed +test -f ready/)]);
  expect(run.stderr).toContain("::error file=api/main.zig,line=3");
});

test("a Yarn that the repository holds is used, and nothing is fetched", async () => {
  const files = { ".yarnrc.yml": "yarnPath: yarn.cjs", "yarn.cjs": "", "yarn.lock": "" };
  const repo = Repo.create({ ...files, "package.json": { packageManager: "yarn@4.4.1", scripts: { lint: "a" } } });
  expect((await slipway(repo, ["ci"])).stdout).toContain("passed   node yarn.cjs install --immutable");
});

test("drift: packages generate in dependency order; new and changed files fail, uncommitted work does not", async () => {
  const member = (name, script, dependencies) => ({ name, dependencies, scripts: { "codegen-drift-check": script } });
  const repo = Repo.create({
    "package.json": { workspaces: ["packages/*"] },
    "packages/app/package.json": member("app", "cp ../lib/made made", { lib: "*" }),
    "packages/lib/package.json": member("lib", "echo new > made"),
    "packages/lib/made": "old\n",
  }).write({ "node_modules/.keep": "", "draft.txt": "" });
  const run = await slipway(repo, ["codegen-drift"]);
  expect(run).toMatchObject({ code: 1, outputs: { files: '["packages/app/made","packages/lib/made"]' } });
  expect([run.stdout.includes("-old\n+new"), repo.read("packages/app/made")]).toEqual([true, "new\n"]);
  expect((await slipway(repo, ["codegen-drift"])).code).toBe(0);
  expect((await slipway(Repo.create({ README: "" }), ["codegen-drift"])).stdout).toContain("No package has");
});

test("drift: an edit of the same size, in the second of the last commit, is seen before generating", async () => {
  const repo = Repo.create({
    "package.json": { scripts: { "codegen-drift-check": "echo new > made" } },
    made: "old\n",
  });
  const backdate = (path) => utimesSync(`${repo.folder}/${path}`, 1e9, 1e9);
  repo.git("config", "core.trustctime", "false");
  backdate("made");
  repo.git("add", "made");
  writeFileSync(`${repo.folder}/made`, "new\n");
  for (const path of ["made", ".git/index"]) backdate(path);
  expect((await slipway(repo.write({ "node_modules/.keep": "" }), ["codegen-drift"])).outputs.files).toBe("[]");
});

test("a generator gets the GH_TOKEN that its caller set", async () => {
  const scripts = { "codegen-drift-check": 'test "$GH_TOKEN,$GITHUB_TOKEN" = own,' };
  const repo = Repo.create({ "package.json": { scripts }, "node_modules/.keep": "" });
  expect((await slipway(repo, ["codegen-drift"], { env: { GH_TOKEN: "own", GITHUB_TOKEN: "ours" } })).code).toBe(0);
});

test("a check that fails without GH_TOKEN says how to pass it", async () => {
  const words = ["ci", "--language=other", '--test-command=test -n "$GH_TOKEN"'];
  const { code, stderr } = await slipway(Repo.create({ README: "" }), words, { env: { GH_TOKEN: "own" } });
  expect([code, stderr]).toEqual([1, expect.stringContaining("pass it in the input env")]);
});

test("a project with only a Dockerfile passes with a warning once lint is skipped", async () => {
  const { code, stderr } = await slipway(Repo.create({ Dockerfile: "FROM scratch" }), ["ci", "--skip=lint"]);
  expect([code, stderr]).toEqual([0, expect.stringContaining("warning: Nothing was checked")]);
});
