import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { mustExecute, slipway, succeed } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { Runner, template, triggeredBy } from "./support/act.ts";
import { BUSYBOX, FROM_BUSYBOX, useEngine } from "./support/engine.ts";
import { startPypi, startVerdaccio } from "./support/registries.ts";

const engine = useEngine();
const event = { name: "push" };
const makefile = (rules) =>
  Object.entries(rules)
    .map(([name, line]) => `.PHONY: ${name}\n${name}:\n\t${line}\n`)
    .join("");

async function nodeProject(files) {
  const scripts = {
    lint: "node --check index.js",
    test: "node index.js",
    build: "true",
    "build:publishable": "touch built",
  };
  const manifest = { name: "widgets", version: "0.0.0", scripts };
  const repo = Repo.create({ "package.json": manifest, "index.js": "", ".npmrc": "audit=false\n", ...files });
  await mustExecute(["npm", "install", "--package-lock-only"], { cwd: repo });
  repo.commit();
  return repo;
}

const PYTHON = {
  "pyproject.toml": '[project]\nname = "widgets"\nversion = "0.0.0"\n',
  "widgets.py": "",
  Makefile: makefile({
    lint: "python3 -m py_compile widgets.py",
    test: '@echo "tested on $(PYTHON)"',
    build: "python3 -m build --wheel --no-isolation",
    publish: '@twine upload --repository-url "$(INDEX)" -u __token__ -p "$(PYPI_TOKEN)" dist/*',
  }),
};

test("Node: the install is frozen, and a syntax error is an annotation", async () => {
  const repo = await nodeProject();
  await succeed(repo, ["ci"]);
  const broken = await slipway(repo.write({ "index.js": "\n)(" }), ["ci"], { event });
  expect([broken.outputs.failed, /::error file=index.js,line=2/.test(broken.stderr)]).toEqual([
    '["lint","test"]',
    true,
  ]);
  repo.write({
    "package.json": { dependencies: { own: "file:own" } },
    "own/package.json": { name: "own", version: "1.0.0" },
  });
  expect((await slipway(repo, ["ci"])).outputs.failed).toBe('["install"]');
});

test("Python: ci.yaml tests each version, and a candidate goes to pypiserver", async () => {
  using runner = new Runner();
  const repo = Repo.create(PYTHON);
  repo.publish(runner.remote);
  const { lines, jobs } = await runner.green(
    template("ci.yaml", { "code-checks-python-versions": '["3.10", "3.11"]' }),
    { name: "workflow_dispatch" },
  );
  expect([lines.filter((line) => line.startsWith("tested on")).sort(), jobs.result]).toEqual([
    ["tested on 3.10", "tested on 3.11"],
    "success",
  ]);

  const packages = scratch();
  await using index = await startPypi(packages);
  const INDEX = index.url;
  await succeed(repo, ["release-train", "stamp", "--version=1.2.0-rc.1"]);
  await succeed(repo, ["publish-package", "--version=1.2.0-rc.1"], { env: { INDEX, SLIPWAY_PYPI_TOKEN: "secret" } });
  expect(readdirSync(packages)).toEqual(["widgets-1.2.0rc1-py3-none-any.whl"]);
});

test("PHP: PHPUnit's coverage is held to the threshold, and outdated packages to the limit", async () => {
  const old = (version) => ({ type: "package", package: { name: "acme/old", version, type: "metapackage" } });
  const repo = Repo.create({
    "composer.json": {
      require: { "acme/old": "1.0.0" },
      repositories: [old("1.0.0"), { "packagist.org": false }],
      scripts: { lint: "php -l src/a.php" },
    },
    "phpunit.xml":
      '<phpunit bootstrap="src/a.php"><testsuites><testsuite name="all"><directory>tests</directory></testsuite></testsuites><coverage><include><directory>src</directory></include></coverage></phpunit>',
    "src/a.php": "<?php\nfunction one() {\n  return 1;\n}\nfunction two() {\n  return 2;\n}\n",
    "tests/ATest.php":
      "<?php\nclass ATest extends PHPUnit\\Framework\\TestCase { function testOne() { $this->assertSame(1, one()); } }",
  });
  const ci = (...flags) => slipway(repo, ["ci", ...flags], { env: { COMPOSER_ALLOW_SUPERUSER: "1" } });
  expect(await ci("--min-coverage=50")).toMatchObject({ code: 0, stdout: expect.stringContaining("50% of lines") });
  expect((await ci("--min-coverage=51")).outputs.failed).toBe('["test"]');
  const manifest = JSON.parse(repo.read("composer.json"));
  manifest.repositories[0].package = [old("1.0.0").package, old("2.0.0").package];
  repo.write({ "composer.json": manifest });
  expect(await ci("--checks=dependencies")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("acme/old 1.0.0 (2.0.0)"),
  });
  expect((await ci("--checks=dependencies", "--max-outdated=0")).code).toBe(1);
});

test("Gradle: a compiler error is an annotation", async () => {
  const source = "src/main/java/A.java";
  const repo = Repo.create({ "build.gradle": 'apply plugin: "java"\n', [source]: "class A {}\n" });
  const ci = () =>
    slipway(repo, ["ci", "--checks=lint,test"], {
      event,
      env: { GRADLE_OPTS: "-Dorg.gradle.daemon=false", GRADLE_USER_HOME: scratch() },
    });
  expect(await ci()).toMatchObject({ code: 0, stdout: expect.stringContaining("no task checkstyleMain") });
  repo.write({ [source]: "class A {\n  int a = b;\n}\n" });
  expect((await ci()).stderr).toContain(`::error file=${source},line=2`);
});

test("Docker: make lint decides", async () => {
  const repo = Repo.create({
    ...BUSYBOX,
    Dockerfile: FROM_BUSYBOX,
    Makefile: makefile({ lint: "docker buildx build --check ." }),
  });
  await succeed(repo, ["ci"], { env: engine.env });
  expect(
    (await slipway(repo.write({ Dockerfile: "FORM scratch\n" }), ["ci"], { env: engine.env })).outputs.failed,
  ).toBe('["lint"]');
});

test("release.yaml: only the stable version takes latest, as image and as package", async () => {
  using runner = new Runner();
  await using npm = await startVerdaccio();
  const repo = await nodeProject({ ...BUSYBOX, Dockerfile: `${FROM_BUSYBOX}COPY package.json /\n` });
  repo.branch("development").publish(runner.remote);
  runner.remote.git("branch", "release-1.0", "development");
  const workflow = template("release.yaml", { registry: engine.registry, "registry-url": npm.url, "skip-arm64": true });
  const release = (branch, payload) =>
    runner.green(
      workflow,
      { name: payload ? "workflow_dispatch" : "push", ref: `refs/heads/${branch}`, payload },
      { env: engine.env, secrets: { NPM_TOKEN: npm.token } },
    );
  const imageTags = async () => (await (await fetch(`http://${engine.registry}/v2/widgets/tags/list`)).json()).tags;

  await release("release-1.0");
  expect([await imageTags(), (await npm.distTags("widgets")).next]).toEqual([
    expect.not.arrayContaining(["latest"]),
    "1.0.0-rc.0",
  ]);
  await release("release-1.0", { inputs: { promote: "true" } });
  await release("development");
  expect(await npm.distTags("widgets")).toEqual({
    latest: "1.0.0",
    next: "1.0.0-rc.0",
    development: expect.stringContaining("-dev"),
  });
  expect(await imageTags()).toEqual(expect.arrayContaining(["1.0.0-rc.0", "1.0.0", "development"]));
  expect(
    await engine.docker("run", "--rm", `${engine.registry}/widgets:latest`, "/bin/busybox", "cat", "/package.json"),
  ).toMatch(/"version": ?"1.0.0"/);
  expect(runner.releases.map(({ tag_name }) => tag_name)).toEqual(["1.0.0-rc.0", "1.0.0"]);
  expect(
    await mustExecute(["npm", "pack", "--dry-run", "--json", "widgets", "--registry", npm.url], { cwd: scratch() }),
  ).toContain('"built"');
}, 300_000);

test("release.yaml tags a project that has an image and no version to stamp, and refuses that version to another commit", async () => {
  using runner = new Runner();
  const files = { "requirements.txt": "", Makefile: makefile({ lint: "true", test: "true" }) };
  Repo.create({ ...files, ...BUSYBOX, Dockerfile: FROM_BUSYBOX })
    .branch("release-1.0")
    .publish(runner.remote);
  const workflow = template("release.yaml", { registry: `${engine.registry}/plain`, "skip-arm64": true });
  const release = () => runner.act(workflow, { name: "push", ref: "refs/heads/release-1.0" }, { env: engine.env });
  expect([(await release()).code, runner.releases.map(({ tag_name }) => tag_name)]).toEqual([0, ["1.0.0-rc.0"]]);

  runner.remote.git("tag", "-d", "1.0.0-rc.0");
  pushTo(runner, "release-1.0", { fix: "" });
  const { code, log } = await release();
  expect([code, log, runner.remote.git("tag")]).toEqual([
    1,
    expect.stringContaining("another commit. Finish that"),
    "",
  ]);
}, 300_000);

test("ci.yaml checks a Go module in a folder, with its cache; other workflows take Node from .nvmrc", async () => {
  using runner = new Runner();
  Repo.create({ "api/go.mod": "module a\n\ngo 1.22\n", "api/a.go": "package a\n", ".nvmrc": "22" }).publish(
    runner.remote,
  );
  const inputs = { "working-directory": "api", "test-command": "ls" };
  const { calls, lines } = await runner.green(template("ci.yaml", inputs), { name: "workflow_dispatch" });
  const given = (all, action) => all.find(({ name }) => name === `actions/${action}`).inputs;
  expect([given(calls, "setup-go")["go-version"], given(calls, "cache").path, lines]).toEqual([
    "1.22",
    "~/go/pkg/mod\n~/.cache/go-build",
    expect.arrayContaining(["a.go"]),
  ]);
  const drift = await runner.green(triggeredBy("push", template("codegen-drift.yaml")), { name: "push" });
  expect(given(drift.calls, "setup-node")).toMatchObject({ "node-version": "", "node-version-file": ".nvmrc" });
});

test("commit-status.yaml gives a dispatched branch its required check", async () => {
  using runner = new Runner();
  Repo.create(PYTHON).publish(runner.remote);
  await runner.green(template("commit-status.yaml"), { name: "workflow_dispatch" });
  expect(runner.statuses).toMatchObject([{ sha: runner.remote.sha("main"), context: "ci / CI", state: "success" }]);
});

test("a PHP project gets its versions in ci.yaml, with the dependency job, and its lowest in reports.yaml", async () => {
  using runner = new Runner();
  const composer = {
    require: { php: ">=8.2 <8.4" },
    repositories: [{ "packagist.org": false }],
    scripts: { test: "true" },
  };
  Repo.create({
    "composer.json": composer,
    Makefile: makefile({ site: "mkdir site && touch site/index.html" }),
  }).publish(runner.remote);
  const versions = ({ calls }) => calls.flatMap(({ inputs }) => inputs["php-version"] ?? []).sort();
  const ci = await runner.green(
    template("ci.yaml"),
    { name: "workflow_dispatch" },
    { env: { COMPOSER_ALLOW_SUPERUSER: "1" } },
  );
  expect([versions(ci), ci.jobs]).toMatchObject([
    ["8.2", "8.2", "8.3"],
    { dependencies: "success", result: "success" },
  ]);
  expect(versions(await runner.green(template("reports.yaml"), { name: "push" }))).toEqual(["8.2"]);
});
