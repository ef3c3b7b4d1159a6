// No false green and no false alarm, with each language's real tools.
import { expect, test } from "bun:test";
import { homedir } from "node:os";
import { Repo } from "../support/repo.ts";
import { mustExecute, slipway } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { CHECKSTYLE_PROJECT, MAVEN_PROJECT, MAVEN_REPOSITORY, WHEELS } from "./support/tools.ts";

const RUST = { CARGO_HOME: scratch(), RUSTUP_HOME: process.env.RUSTUP_HOME ?? `${homedir()}/.rustup` };
const PIP = {
  PIP_NO_INDEX: "1",
  PIP_FIND_LINKS: WHEELS,
  PATH: `${await mustExecute(["python3", "-c", "import sys; print(sys.base_prefix)"])}/bin:${process.env.PATH}`,
};
const ci = (files, env, ...flags) => slipway(Repo.create(files), ["ci", ...flags], { env });

const goModule = (name) => `module ${name}\n\ngo 1.22\n`;
const goTest = (body, header = "") =>
  `${header}package a\n\nimport "testing"\n\nfunc TestA(t *testing.T) { ${body} }\n`;
const crate = (name, more = "") => `[package]\nname = "${name}"\nversion = "0.0.0"\nedition = "2021"\n${more}`;

test("a failing test in a nested Go module fails the run, and is listed with its message", async () => {
  const { code, stdout } = await ci({
    "go.mod": goModule("a"),
    "a_test.go": goTest(""),
    "plugin/go.mod": goModule("b"),
    "plugin/a_test.go": goTest('t.Run("sum", func(t *testing.T) { t.Error("got 4") })'),
    "tools/go.mod": goModule("c"),
    "tools/tools.go": "//go:build tools\n\npackage tools\n",
    "testdata/go.mod": "broken",
    "testdata/a.go": "broken",
  });
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/^1 test failed:\n +TestA\/sum +a_test.go:5: got 4\n.*test +failed +in plugin/s),
  ]);
  expect(stdout).not.toMatch(/tools|testdata/);
});

test.each(["-v", "-json"])("go test %s gives the same list", async (flag) => {
  const files = { "go.mod": goModule("a"), "a_test.go": goTest('t.Fatal("got 4")') };
  expect((await ci(files, {}, "--checks=test", `--test-command=go test ${flag}`)).stdout).toMatch(
    /TestA +a_test.go:5: got 4\n/,
  );
});

test("Go's tests behind a tag run, but for those that need a system", async () => {
  const { stdout, stderr } = await ci({
    "go.mod": goModule("a"),
    "a.go": "package a\n",
    "a_test.go": goTest("", "//go:build unit\n\n"),
    "e2e/a_test.go": goTest("t.Fail()", "//go:build e2e\n\n"),
  });
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/test +passed +go test -tags=unit/),
    expect.stringContaining("build tag e2e do not run"),
  ]);
});

test("a Cargo package outside the workspace is tested too, and a member only once", async () => {
  const files = {
    "Cargo.toml": '[workspace]\nmembers = ["core"]\nexclude = ["plugin"]\nresolver = "2"\n',
    "core/Cargo.toml": crate("inner"),
    "core/src/lib.rs": "#[test]\nfn one() {}\n",
    "plugin/Cargo.toml": crate("plugin"),
    "plugin/src/lib.rs": '#[test]\nfn sum() { assert_eq!(2 + 2, 5, "bad sum"); }\n',
  };
  const { stdout } = await ci(files, RUST, "--checks=test");
  expect(stdout).toMatch(
    /^1 test failed:\n +sum .*bad sum left: 4 right: 5\n\ntest +passed .*\ntest +failed +in plugin.*\n$/,
  );
});

test("a leg's Rust wins over the toolchain file", async () => {
  const files = {
    "Cargo.toml": crate("a"),
    "src/lib.rs": "#[test]\nfn one() {}\n",
    "rust-toolchain.toml": '[toolchain]\nchannel = "1.41.0"\n',
  };
  const command = '--test-command=test "$RUSTUP_TOOLCHAIN" = "$LANGUAGE_VERSION"';
  const codeWith = async (version) =>
    (await ci(files, RUST, "--checks=test", command, `--language-version=${version}`)).code;
  expect([await codeWith("stable"), await codeWith("1.41.0")]).toEqual([0, 1]);
});

const FAILING = "from widgets import ONE\n\n\ndef test_one():\n    assert ONE == 2\n";
const PACKAGE = { "src/widgets/__init__.py": "ONE = 1\n", "tests/test_one.py": FAILING };
const PYPROJECT = '[build-system]\nrequires = ["setuptools"]\n[project]\nname = "widgets"\nversion = "1"\n';

test.each([
  [
    "an extra",
    { ...PACKAGE, "pyproject.toml": `${PYPROJECT}optional-dependencies = { test = ["pytest"], docs = ["absent"] }` },
  ],
  [
    "a group",
    {
      ...PACKAGE,
      "pyproject.toml": `${PYPROJECT}[dependency-groups]\nbase = ["pytest"]\ndev = [{ include-group = "base" }]`,
    },
  ],
  [
    "requirements",
    { "requirements.txt": "", "requirements-dev.txt": "pytest", "widgets.py": "ONE = 1", "test_one.py": FAILING },
  ],
  ["a Makefile", { ...PACKAGE, "pyproject.toml": PYPROJECT, Makefile: "test:\n\tpytest\n" }],
])("a plain Python project with %s is installed and tested", async (_, files) => {
  const { stdout } = await ci(files, PIP, "--checks=test");
  expect(stdout).toMatch(/test_one.py::test_one +assert 1 == 2\n\ninstall +passed.*\ntest +failed/);
});

test("Ruff runs at the version that pre-commit pins", async () => {
  const pinned = (rev) => ({
    "requirements.txt": "",
    "ruff.toml": "",
    ".pre-commit-config.yaml": `repos:\n  - repo: https://github.com/astral-sh/ruff-pre-commit\n    rev: ${rev}\n`,
  });
  expect((await ci(pinned("v0.17.8"), PIP, "--checks=lint")).stdout).toMatch(/pip install ruff==0.17.8\nlint +passed/);
  expect((await ci(pinned("v0.1.0"), PIP, "--checks=lint")).stderr).toContain(
    "No matching distribution found for ruff==0.1.0",
  );
});

test("a tool that the machine lacks is fetched", async () => {
  const flags = ["--language=other", "--tools=ruff@0.17", "--lint-command=ruff --version"];
  const { code, stderr } = await ci({ README: "" }, PIP, ...flags);
  expect([code, stderr]).toEqual([0, expect.stringContaining("ruff 0.17.8")]);
});

const MAVEN = { ...MAVEN_PROJECT, ".mvn/maven.config": `-Dmaven.repo.local=${MAVEN_REPOSITORY}` };

test("Maven's failed tests are listed from its reports", async () => {
  const { stdout } = await ci(
    { ...MAVEN, "src/main/java/A.java": "class A { static int one() { return 2; } }\n" },
    {},
    "--checks=test",
  );
  expect(stdout).toMatch(/ATest.one +expected:<1> but was:<2>/);
});

test("Checkstyle goes by the rules of the project's own execution", async () => {
  const files = { ...MAVEN, ...CHECKSTYLE_PROJECT };
  expect((await ci(files, {}, "--checks=lint")).stdout).toMatch(/lint +passed/);
  expect((await ci({ ...files, "src/main/java/B.java": "class\tB {}\n" }, {}, "--checks=lint")).code).toBe(1);
});
