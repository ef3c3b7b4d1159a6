import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { Repo } from "../support/repo.ts";
import { mustExecute, slipway, succeed } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { startPypi } from "./support/registries.ts";
import { MAVEN_PROJECT, MAVEN_REPOSITORY, WHEELS } from "./support/tools.ts";

/** Each check's result, as `check:result`, without those that were skipped. */
async function results(repo, env, ...flags) {
  const { stdout } = await slipway(repo, ["ci", ...flags], { env });
  return [...stdout.matchAll(/^(\w+) +(passed|failed)/gm)].map(([, check, result]) => `${check}:${result}`).join(" ");
}

const stamp = (repo) => succeed(repo, ["release-train", "stamp", "--version=1.2.0-rc.1"]);

test("Go beside a Dockerfile is tested, a make target wins, and no tests are not a pass", async () => {
  const failing = 'package a\n\nimport "testing"\n\nfunc TestA(t *testing.T) { t.Fail() }\n';
  const repo = Repo.create({ "go.mod": "module a\n\ngo 1.22\n", "a.go": "package a\n", Dockerfile: "" });
  expect((await slipway(repo, ["ci", "--checks=test"])).code).toBe(1);
  repo.write({ "a_test.go": failing, "a.go": "package   a" });
  expect([await results(repo), repo.read("a.go")]).toEqual([
    "format:failed lint:passed test:failed build:passed",
    "package   a",
  ]);
  expect(await results(repo.write({ Makefile: "test:\n\ttrue\n" }), {}, "--checks=test")).toBe("test:passed");
});

test("a Cargo workspace is checked, and still builds locked once it is stamped", async () => {
  const env = { CARGO_HOME: scratch(), RUSTUP_HOME: process.env.RUSTUP_HOME ?? `${homedir()}/.rustup` };
  const repo = Repo.create({
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]\nresolver = "2"\n\n[workspace.package]\nversion = "0.0.0"\n',
    "crates/core/Cargo.toml": '[package]\nname = "inner"\nversion.workspace = true\nedition = "2021"\n',
    "crates/core/src/lib.rs": "pub const ONE: u8 = 1;\n",
    "crates/app/Cargo.toml":
      '[package]\nname = "app"\nversion = "0.0.0"\nedition = "2021"\n[dependencies]\ninner = { path = "../core", version = "0.0.0" }\n',
    "crates/app/src/lib.rs": "#[test]\nfn one() {\n    assert_eq!(inner::ONE, 1);\n}\n",
    Dockerfile: "",
  });
  await mustExecute(["cargo", "generate-lockfile"], { cwd: repo, env });
  await stamp(repo);
  expect(repo.read("Cargo.lock").match(/1\.2\.0-rc\.1/g)).toHaveLength(2);
  expect(await results(repo, env)).toBe("format:passed lint:passed test:passed build:passed");
  repo.write({ "crates/core/src/lib.rs": "pub const ONE: u8 =  2;\nfn unused() {}\n" });
  expect(await results(repo, env)).toBe("format:failed lint:failed test:failed build:passed");
});

test("Maven runs its tests, and builds the stamped version", async () => {
  const repo = Repo.create({
    ...MAVEN_PROJECT,
    ".mvn/maven.config": `-Dmaven.repo.local=${MAVEN_REPOSITORY}`,
    Dockerfile: "",
  });
  await stamp(repo);
  expect(await results(repo)).toBe("test:passed build:passed");
  expect(readdirSync(`${repo.folder}/target`)).toContain("widgets-1.2.0-rc.1.jar");
  repo.write({ "src/main/java/A.java": "class A { static int one() { return 2; } }\n" });
  expect(await results(repo, {}, "--checks=test")).toBe("test:failed");
});

test.each([
  ["uv", "uv_build", "uv_build", (url) => `[[tool.uv.index]]\nurl = "${url}/simple"\ndefault = true`],
  [
    "poetry",
    "poetry-core",
    "poetry.core.masonry.api",
    (url) => `[[tool.poetry.source]]\nname = "local"\nurl = "${url}/simple"`,
  ],
])(
  "%s with no Makefile runs the tools that it has, installs frozen once stamped, and publishes",
  async (manager, needs, backend, source) => {
    const uploads = scratch();
    await using index = await startPypi(uploads, WHEELS);
    const env = {
      HOME: scratch(),
      PATH: `${await mustExecute(["python3", "-c", "import sys; print(sys.base_prefix)"])}/bin:${process.env.PATH}`,
    };
    const repo = Repo.create({
      "pyproject.toml": `[project]\nname = "widgets"\nversion = "0.0.0"\nrequires-python = ">=3.10"
[project.optional-dependencies]\ntest = ["pytest; python_version >= '3.11' and sys_platform == 'linux'"]\n[dependency-groups]\nlint = ["ruff"]
[build-system]\nrequires = ["${needs}"]\nbuild-backend = "${backend}"\n[tool.ruff]\nfix = true\n[tool.ruff.format]\n${source(index.url)}\n`,
      "src/widgets/__init__.py": "ONE = 1\n",
      "test_one.py": "from widgets import ONE\n\n\ndef test_one():\n    assert ONE == 1\n",
      ".gitignore": ".venv\ndist\n",
    });
    await mustExecute([manager, "lock"], { cwd: repo, env });
    await stamp(repo);
    expect(await results(repo, env)).toBe("install:passed format:passed lint:passed test:passed build:passed");
    await succeed(repo, ["publish-package", "--version=1.2.0-rc.1", `--registry-url=${index.url}`], {
      env: { ...env, SLIPWAY_PYPI_TOKEN: "secret" },
    });
    expect(readdirSync(uploads).sort()).toEqual(["widgets-1.2.0rc1-py3-none-any.whl", "widgets-1.2.0rc1.tar.gz"]);

    repo.write({ "src/widgets/__init__.py": "import os\nONE =  2\n" });
    expect(await results(repo, env, "--skip=build")).toBe("install:passed format:failed lint:failed test:failed");
  },
);

test.each([
  ["PYTHON ?= python3\ntest:\n\t@$(PYTHON) -c 'print(\"ran\")'", "ran"],
  ["test:\n\t@$(PYTHON) -m calendar 2000 1", "January"],
  ["test:\n\t@echo nox $(if $(PYTHON),--python=$(PYTHON),)", "nox --python=3.13"],
  ["PYTHON ?= 3.9\ntest:\n\t@echo on $(PYTHON)", "on 3.13"],
  ["PYTHON = .venv/bin/python\ntest:\n\t@echo by $(PYTHON)", "by .venv/bin/python"],
])("make gets the PYTHON that %j means", async (Makefile, said) => {
  const flags = ["--checks=test", "--code-checks-python-versions=3.13"];
  expect((await succeed(Repo.create({ "setup.py": "", Makefile }), ["ci", ...flags])).stderr).toContain(said);
});

test("a Python package that was built with another version, or that the index skipped, is no release", async () => {
  const Makefile = "build:\n\tmkdir -p dist; touch dist/a-$(BUILT).tar.gz\npublish:\n\t@echo File exists. Skipping\n";
  const publish = (env) =>
    slipway(Repo.create({ "setup.py": "", Makefile }), ["publish-package", "--version=1.0.1"], { env });
  expect((await publish({ BUILT: "0.1" })).stderr).toContain("The build made a-0.1.tar.gz, not version 1.0.1.");
  expect((await publish({ BUILT: "1.0.1", GITHUB_RUN_ATTEMPT: "1" })).code).toBe(1);
  expect((await publish({ BUILT: "1.0.1", GITHUB_RUN_ATTEMPT: "2" })).code).toBe(0);
});
