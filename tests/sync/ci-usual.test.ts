// What init writes for projects that no workflow tests, and --verify.
import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { ciJobs, jobWith, workflowWith } from "./ci-support.ts";
import { PIN } from "./support.ts";

const PYTHON = { "pyproject.toml": "[project]", "tests/test_a.py": "" };
const GO = { "go.mod": "go 1.24", "a_test.go": "package a" };
const UV = { "pyproject.toml": "[dependency-groups]\ntest = ['pytest']", "uv.lock": "", "test_a.py": "" };

test.each([
  [
    "a script test:unit",
    { "package.json": { scripts: { "test:unit": "jest", format: "prettier --write ." } } },
    { skip: "format,lint" },
  ],
  ["Go without gofmt", GO, { skip: "format,lint" }],
  ["Go with gofmt in pre-commit", { ...GO, ".pre-commit-config.yaml": "- id: go-fmt" }, { skip: "lint" }],
  ["Clippy that only warns", { "Cargo.toml": "", justfile: "tidy:\n  cargo fmt\n  cargo clippy" }, { skip: "lint" }],
  ["a submodule", { ...PYTHON, ".gitmodules": "[submodule 'a']\n\turl = ../data.git" }, { submodules: "recursive" }],
  [
    "Ruff as a hook alone",
    {
      ...PYTHON,
      ".pre-commit-config.yaml": "- repo: https://a/ruff-pre-commit\n  rev: v0.6.9\n  hooks:\n  - id: ruff\n",
    },
    { tools: "ruff@0.6.9", "lint-command": "ruff check --no-fix" },
  ],
  ["a plain pyproject.toml", PYTHON, {}],
  [
    "tox",
    { ...PYTHON, "tox.ini": "[testenv]\n[testenv:lint]" },
    { tools: "tox", "lint-command": "tox run -e lint", "test-command": "tox run -e py" },
  ],
  [
    "Hatch",
    { ...PYTHON, "hatch.toml": "envs.default.scripts.test = 'pytest'" },
    { tools: "hatch", "test-command": "hatch run test" },
  ],
  [
    "nox",
    { ...PYTHON, "noxfile.py": "def tests(session):" },
    { tools: "nox", "test-command": expect.stringMatching(/^nox .*--session tests$/) },
  ],
  [
    "a justfile",
    { ...GO, justfile: "test:\n  go test ./..." },
    { tools: "just", skip: "format,lint", "test-command": "just test" },
  ],
  ["a uv.lock that nothing checks", UV, { "install-command": "uv sync --group=test" }],
  ["a uv.lock that pre-commit keeps current", { ...UV, ".pre-commit-config.yaml": "- id: uv-lock" }, {}],
  [
    "Checkstyle only as a report",
    { "pom.xml": "<project><reporting><artifactId>maven-checkstyle-plugin</artifactId></reporting></project>" },
    { skip: "lint" },
  ],
])("for %s", async (_, files, inputs) => {
  expect((await ciJobs(files)).jobs).toEqual({ ci: inputs });
});

test("each project gets a job, but no workspace member and no example", async () => {
  const tested = { scripts: { lint: "a", test: "a" } };
  const { jobs } = await ciJobs({
    ...PYTHON,
    "package.json": { ...tested, workspaces: ["packages/*"] },
    "packages/a/package.json": tested,
    "admin/ui/package.json": tested,
    "examples/a/package.json": tested,
  });
  expect(jobs).toEqual({
    ci: { language: "python" },
    node: { language: "node" },
    "admin-ui": { "working-directory": "admin/ui" },
  });
});

test("--verify runs what was written, says what fails, and leaves the folder and git's settings alone", async () => {
  const steps = [
    "git config --global user.name Robot",
    "sh build.sh",
    { name: "Test", run: 'sh check.sh "$GITHUB_WORKSPACE"' },
  ];
  const repo = Repo.create({
    "build.sh": "touch built",
    "check.sh": 'grep ok "$1/result" && ls built',
    result: "ok",
    ...workflowWith({ test: jobWith(steps) }),
  });
  const verify = (...flags) => slipway(repo, ["sync", "init", ...PIN, "--verify", ...flags]);
  expect(await verify()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/The job ci, on this machine:.*test +passed/s),
  });
  expect(repo.git("status", "--porcelain")).toBe("?? .github/workflows/slipway-ci.yaml");
  repo.write({ result: "bad" });
  expect(await verify()).toMatchObject({ code: 1, stdout: expect.stringMatching(/test +failed/) });
  expect([repo.git("config", "--list").includes("Robot"), (await verify("--dry-run")).code]).toEqual([false, 2]);
});

test("a step that writes into the home folder is carried over, and --verify does not run it", async () => {
  const repo = Repo.create(workflowWith({ test: jobWith(["echo a > ~/.netrc", "pytest"]) }));
  const HOME = scratch();
  const { stdout } = await slipway(repo, ["sync", "init", ...PIN, "--verify"], { env: { HOME } });
  expect([stdout, existsSync(`${HOME}/.netrc`)]).toEqual([
    expect.stringContaining("its install-command would change this machine"),
    false,
  ]);
});

test("checks that init could not read are named", async () => {
  const { stdout } = await ciJobs({
    ...GO,
    ".travis.yml": "",
    ...workflowWith({ test: { uses: "acme/shared/.github/workflows/go.yml@v1" } }),
  });
  expect(stdout).toMatch(
    /It calls acme\/shared.*, which was not read.*\.travis\.yml\n +Only GitHub's workflows are read/s,
  );
});
