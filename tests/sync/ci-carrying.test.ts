// What init makes of a repository's own CI workflow.
import { expect, test } from "bun:test";
import { parse } from "yaml";
import { ciJobs, jobWith, OWN, workflowWith } from "./ci-support.ts";
import { PIN, sync } from "./support.ts";

const NODE = {
  "package.json": { scripts: { lint: "eslint .", build: "tsc", test: "vitest" } },
  "package-lock.json": "{}",
};
const PYTHON = { "pyproject.toml": "[project]", "tests/test_a.py": "" };
const GO = { "go.mod": "go 1.24", "a_test.go": "package a" };
const RUST = { "Cargo.toml": "[package]" };
const setUp = (language, version, more) => ({
  uses: `actions/setup-${language}@v5`,
  with: { [`${language}-version`]: version, ...more },
});
const withSteps = (files, steps, more) => ciJobs({ ...files, ...workflowWith({ test: jobWith(steps, more) }) });

test("beside ci.yml the caller has another name, only what differs, the project's order, and passes doctor", async () => {
  const steps = [
    { uses: "actions/checkout@v4" },
    setUp("node", "$[ matrix.node ]"),
    "npm ci && npm run build",
    "npm test -- --run",
    { uses: "codecov/codecov-action@v5" },
  ];
  const matrix = { node: [22, 24], os: ["ubuntu-latest", "windows-latest"] };
  const { repo, name, jobs, caller, stdout } = await withSteps(NODE, steps, {
    strategy: { matrix },
    "runs-on": "$[ matrix.os ]",
  });
  expect([name, caller.on.push]).toEqual(["slipway-ci", { branches: ["main"] }]);
  expect(jobs).toEqual({ ci: { versions: "22,24", checks: "build,test", "test-command": "npm test -- --run" } });
  expect(stdout).toMatch(/Not carried over.*codecov-action.*It runs on Windows/s);
  expect((await sync(repo, "doctor")).outputs.findings).toBe("0");
  expect([(await sync(repo, "init", ...PIN)).outputs.written, repo.git("status", "--porcelain", OWN)]).toEqual([
    "[]",
    "",
  ]);
});

test.each([
  [
    "pip gets a virtual environment, and versions that runners lack go",
    PYTHON,
    [setUp("python", "$[ matrix.v ]"), "pip install --user tox", "tox -e py$[ matrix.v ]"],
    { strategy: { matrix: { v: ["3.8", "3.11", "3.12"] } } },
    {
      versions: "3.11,3.12",
      venv: true,
      checks: "test",
      "install-command": "pip install tox",
      "test-command": "tox -e py$LANGUAGE_VERSION",
    },
  ],
  [
    "uv installs by itself, and is not locked where the project does not lock",
    { ...PYTHON, "uv.lock": "" },
    [
      { uses: "astral-sh/setup-uv@v6", with: { version: "0.9.1" } },
      "uv run --with x mypy src",
      "uv run coverage run -m pytest",
    ],
    {},
    {
      tools: "uv@0.9.1",
      checks: "typecheck,test",
      install: false,
      "typecheck-command": "uv run --with x mypy src",
      "test-command": "uv run coverage run -m pytest",
    },
  ],
  [
    "Ruff's action runs at the version that pre-commit pins",
    {
      ...PYTHON,
      ".pre-commit-config.yaml": "repos:\n- repo: https://github.com/astral-sh/ruff-pre-commit\n  rev: v0.6.9\n",
    },
    [{ uses: "astral-sh/ruff-action@v3" }, "pipx install poetry==2.1.0", "poetry run pytest"],
    {},
    {
      tools: "ruff@0.6.9,poetry@2.1.0",
      checks: "lint,test",
      install: false,
      "lint-command": "ruff check .",
      "test-command": "poetry run pytest",
    },
  ],
  [
    "Go has only the checks that it had",
    GO,
    [
      setUp("go", "1.24"),
      "sudo apt-get update && sudo apt-get install -y libpcap-dev",
      "go version",
      "go test -v ./...",
      { uses: "golangci/golangci-lint-action@v8", with: { version: "v2.1" } },
    ],
    {},
    {
      tools: "golangci-lint@2.1",
      "system-packages": "libpcap-dev",
      checks: "test,lint",
      "lint-command": "golangci-lint run",
    },
  ],
  [
    "a target is told by its recipe, and a step by its name",
    { ...GO, Makefile: "all: verify\nverify:\n\tgo test -race ./...\n\tgoveralls\n" },
    ["make", { name: "Lint", run: "./hack/run" }],
    {},
    { checks: "test,lint", "test-command": "make", "lint-command": "./hack/run" },
  ],
  [
    "a checkout below GOPATH becomes the workspace",
    GO,
    [
      { uses: "actions/checkout@v4", with: { path: "src/acme/shop" } },
      { run: "go test -race ./...", "working-directory": "src/acme/shop" },
      "go -C src/acme/shop vet .",
    ],
    { env: { GOPATH: "$[ github.workspace ]" } },
    { checks: "test,lint", "test-command": "go test -race ./...", "lint-command": "go -C . vet ." },
  ],
  [
    "a task runner of the project's own is told by the job's name",
    RUST,
    ["cargo run -p xtask"],
    {},
    { checks: "test", "test-command": "cargo run -p xtask" },
  ],
  [
    "legs that differ by tox's name for their version are one job",
    PYTHON,
    [setUp("python", "$[ matrix.v ]"), "pipx install tox", { run: "tox", env: { TOXENV: "$[ matrix.env ]" } }],
    {
      strategy: {
        matrix: {
          include: [
            { v: "3.11", env: "py311" },
            { v: "3.12", env: "py312" },
          ],
        },
      },
    },
    {
      versions: "3.11,3.12",
      tools: "tox",
      checks: "test",
      install: false,
      "test-command": `export TOXENV="py\${LANGUAGE_VERSION/./}"\ntox`,
    },
  ],
  [
    "Bun's list of scripts is followed",
    { "package.json": { scripts: { all: "bun run --sequential clean 'test:*'", "test:a": "bun test" } } },
    [{ uses: "oven-sh/setup-bun@v2" }, "bun run all"],
    {},
    { tools: "bun", checks: "test", install: false, "test-command": "bun run all" },
  ],
  [
    "an action's ref names a component or a tool",
    RUST,
    [{ uses: "dtolnay/rust-toolchain@miri" }, { uses: "dtolnay/install@cargo-expand" }, "cargo miri test"],
    {},
    {
      versions: "nightly",
      tools: "cargo-expand",
      checks: "test",
      "install-command": "rustup component add miri rust-src",
      "test-command": "cargo miri test",
    },
  ],
  [
    "a recipe is followed",
    { ...RUST, justfile: "ci: unit\n\nunit *args:\n  @cargo nextest run {{args}}\n" },
    [{ uses: "dtolnay/rust-toolchain@1.80" }, { uses: "taiki-e/install-action@nextest" }, "just ci"],
    {},
    { versions: "1.80", tools: "cargo-nextest,just", checks: "test", "test-command": "just ci" },
  ],
  [
    "a toolchain file wins, as it did",
    { ...RUST, "rust-toolchain.toml": 'toolchain.channel = "1.90"\nchannel = "1.90"' },
    [{ uses: "dtolnay/rust-toolchain@stable" }, "cargo test", { run: "cargo clippy", "continue-on-error": true }],
    {},
    { checks: "test", "test-command": "cargo test" },
  ],
  [
    "a JDK keeps its vendor",
    { "pom.xml": "<project/>" },
    [
      { uses: "actions/checkout@v4", with: { "fetch-depth": 0 } },
      setUp("java", 17, { distribution: "zulu" }),
      "./mvnw -B install -DskipTests",
      "./mvnw -B verify",
    ],
    {},
    {
      versions: "zulu-17",
      "whole-history": true,
      checks: "build,test",
      "build-command": "./mvnw -B install -DskipTests",
      "test-command": "./mvnw -B verify",
    },
  ],
  [
    "a step's own variables and folder end with it, and a server stays with the tests",
    NODE,
    ["npm ci", "node server.js &", { run: "npx jest", env: { TZ: "UTC" }, "working-directory": "test" }, "npm test"],
    {},
    { checks: "test", "test-command": "(\nnode server.js &\n)\n(\ncd test\nexport TZ=UTC\nnpx jest\n)\nnpm test" },
  ],
])("%s", async (_, files, steps, more, inputs) => {
  expect((await withSteps(files, steps, more)).jobs).toEqual({ ci: inputs });
});

test("services and variables come along, and a secret is named", async () => {
  const services = {
    db: {
      image: "postgres:17",
      env: { POSTGRES_PASSWORD: "a" },
      ports: ["5432/tcp"],
      options: "--health-cmd pg_isready",
    },
  };
  const env = { URL: "postgres://localhost:$[ job.services.db.ports[5432] ]", KEY: "$[ secrets.KEY ]" };
  const { jobs, stdout } = await withSteps(
    NODE,
    ['echo "MODE=ci" >> $GITHUB_ENV', "npm ci", { run: "npm test", env }],
    { services },
  );
  expect([parse(jobs.ci.services), jobs.ci.variables]).toEqual([services, "MODE=ci\nURL=postgres://localhost:5432"]);
  expect(stdout).toMatch(/the variable KEY\n.*secrets\.KEY.*the secret env/);
});

test("jobs that are set up alike become one, others stay apart, and nothing publishes", async () => {
  const { jobs, stdout } = await ciJobs({
    ...NODE,
    ...workflowWith({
      lint: jobWith(["npm ci", "npm run lint"]),
      old: jobWith([setUp("node", 18), "npm ci", "npm run build"]),
      test: jobWith(["npm ci", "npm test", "npm publish --tag next"]),
      deploy: jobWith(["npm ci", "npm run build"], { if: "github.event_name == 'push'" }),
    }),
  });
  expect(jobs).toEqual({ ci: { checks: "lint,test" }, old: { versions: "18", checks: "build" } });
  expect(stdout).toMatch(/npm publish --tag next\n +It publishes.*Require the checks "ci \/ CI", "old \/ CI"/s);
});

test("a job that checks a back end and a front end becomes one for each", async () => {
  const files = { "api/go.mod": "go 1.24", "web/package.json": NODE["package.json"], "web/package-lock.json": "{}" };
  const { jobs } = await withSteps(files, ["cd api && go test ./...", "cd web\nnpm ci\nnpm test"]);
  expect(jobs).toEqual({
    ci: { "working-directory": "api", checks: "test" },
    test: { "working-directory": "web", checks: "test" },
  });
});

test("tests that the workflow leaves out get a job, and those of a push are taken where no pull request has any", async () => {
  const files = {
    ...GO,
    "plugin/go.mod": "",
    "plugin/a_test.go": "package a",
    "probe/Cargo.toml": "",
    "examples/a/go.mod": "",
    "examples/a/a_test.go": "",
  };
  const { jobs } = await ciJobs({ ...files, ...workflowWith({ test: jobWith(["go test -race ./..."]) }, "push") });
  expect(jobs).toEqual({
    ci: { checks: "test", "test-command": "go test -race ./..." },
    plugin: { "working-directory": "plugin", checks: "test" },
  });
});

test("a check that calls what an unknown action installs is named, and the others stay", async () => {
  const files = { ...GO, Makefile: "lint:\n\tbuf lint\n" };
  const { jobs, stdout } = await withSteps(files, [
    { uses: "bufbuild/buf-action@v1" },
    "make lint",
    "go test -race ./...",
  ]);
  expect([jobs.ci.checks, stdout]).toEqual([
    "test",
    expect.stringMatching(/make lint\n +It needs buf, which an action installed/),
  ]);
});

test("legs whose Python uv installs are one job", async () => {
  const steps = ["uv python install --python-preference only-managed $[ matrix.v ]", "uvx tox run -e $[ matrix.v ]"];
  const { jobs } = await withSteps(PYTHON, steps, { strategy: { matrix: { v: ["3.11", "3.12"] } } });
  expect(jobs).toMatchObject({ ci: { versions: "3.11,3.12", "test-command": "uvx tox run -e $LANGUAGE_VERSION" } });
});

test("the usual install stands in for an unknown action's, and a matrix may name the shell", async () => {
  const more = { strategy: { matrix: { shell: ["bash"] } }, defaults: { run: { shell: "$[ matrix.shell ]" } } };
  const { jobs } = await withSteps(NODE, [{ uses: "acme/actions/node-base@v1" }, "npm test -- -c"], more);
  expect(jobs).toEqual({ ci: { checks: "test", "test-command": "npm test -- -c" } });
});
