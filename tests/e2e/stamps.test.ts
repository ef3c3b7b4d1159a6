// After a stamp, the build tool itself is asked for the version. Then its package is published.
import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { Repo } from "../support/repo.ts";
import { mustExecute, slipway, succeed } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { spies } from "../support/spies.ts";
import { startCrates } from "./support/crates.ts";
import { startPypi } from "./support/registries.ts";
import { MAVEN_PROJECT, MAVEN_REPOSITORY, WHEELS } from "./support/tools.ts";

const stamp = (repo) => succeed(repo, ["release-train", "stamp", "--version=1.2.0"]);
const publish = (repo, env, ...flags) => slipway(repo, ["publish-package", "--version=1.2.0", ...flags], { env });

test("Cargo: every member and no other crate, published in order, also by a second attempt", async () => {
  using registry = startCrates();
  const env = {
    CARGO_HOME: scratch(),
    RUSTUP_HOME: process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`,
    ...registry.env,
  };
  const crate = (folder, name, more = "") => ({
    [`${folder}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "0.0.0"\nedition = "2021"\npublish = ["local"]\n${more}`,
    [`${folder}/src/lib.rs`]: "",
  });
  const repo = Repo.create({
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]\nexclude = ["crates/out"]\nresolver = "2"\n',
    ...crate(
      "crates/app",
      "app",
      '[dependencies]\nlib = { path = "../../lib", version = "0.0.0", registry = "local" }',
    ),
    ...crate("lib", "lib"),
    ...crate("crates/out", "out"),
  });
  await stamp(repo);
  const { packages } = JSON.parse(await mustExecute(["cargo", "metadata", "--format-version=1"], { cwd: repo, env }));
  expect(packages.map(({ name, version }) => `${name} ${version}`)).toEqual(["app 1.2.0", "lib 1.2.0"]);
  expect(repo.read("crates/out/Cargo.toml")).toContain("0.0.0");

  const attempt = (number) =>
    publish(repo, { ...env, SLIPWAY_CARGO_TOKEN: "secret", GITHUB_RUN_ATTEMPT: number }, "--publish-crates");
  const { code, stderr } = await attempt("1");
  expect([code, registry.published], stderr).toEqual([0, ["lib 1.2.0 secret", "app 1.2.0 secret"]]);
  expect([(await attempt("1")).code, (await attempt("2")).code]).toEqual([1, 0]);
});

test("Maven: a version that is made of properties stays so", async () => {
  const parts = ["revision", "changelist"].map((name) => `\${${name}}`).join("");
  const pom = MAVEN_PROJECT["pom.xml"]
    .replace(/<version>[^<]*/, () => `<version>${parts}`)
    .replace("<properties>", "<properties><revision>0</revision><changelist>-SNAPSHOT</changelist>");
  const config = `-Dmaven.repo.local=${MAVEN_REPOSITORY}\n-Drevision=0`;
  const repo = Repo.create({ ...MAVEN_PROJECT, "pom.xml": pom, ".mvn/maven.config": config });
  await stamp(repo);
  await mustExecute(["mvn", "-B", "-q", "-o", "package"], { cwd: repo });
  expect([readdirSync(`${repo.folder}/target`), repo.read("pom.xml")]).toEqual([
    expect.arrayContaining(["widgets-1.2.0.jar"]),
    expect.stringContaining(parts),
  ]);
});

test("Gradle: the root and a subproject, and what Nexus only stages is not called published", async () => {
  const env = { GRADLE_OPTS: "-Dorg.gradle.daemon=false", GRADLE_USER_HOME: scratch() };
  const repo = Repo.create({
    "settings.gradle": "include 'lib'",
    "build.gradle": "version = appVersion\n// TODO: bump\ntask publish\ntask closeAndReleaseStagingRepositories\n",
    "gradle.properties": "appVersion=0",
    "lib/gradle.properties": "version=0",
  });
  await stamp(repo);
  const said = await mustExecute(["gradle", "-q", ":properties", ":lib:properties"], { cwd: repo, env });
  expect(said.match(/^version: .*/gm)).toEqual(["version: 1.2.0", "version: 1.2.0"]);
  expect(await publish(repo, env)).toMatchObject({
    outputs: { published: "false" },
    stdout: expect.stringContaining("is staged"),
  });
});

test("uv: a workspace stays locked, and its wheels have the version", async () => {
  const env = { HOME: scratch(), UV_OFFLINE: "1" };
  const project = (name, more = "") =>
    `[project]\nname = "${name}"\nversion = "1.0.0"\n${more}\n[build-system]\nrequires = ["uv_build"]\nbuild-backend = "uv_build"\n`;
  const workspace = '[tool.uv.sources]\nlib = { workspace = true }\n[tool.uv.workspace]\nmembers = ["lib"]';
  const repo = Repo.create({
    "pyproject.toml": project("app", `dependencies = ["lib==1.0.0"]\n${workspace}`),
    "src/app/__init__.py": "",
    "lib/pyproject.toml": project("lib"),
    "lib/src/lib/__init__.py": "",
  });
  const uv = (...words) => mustExecute(["uv", ...words], { cwd: repo, env });
  await uv("lock");
  await stamp(repo);
  await uv("lock", "--check");
  await uv("build", "--all-packages", "--wheel");
  expect(await mustExecute(["unzip", "-p", "dist/app-1.2.0-py3-none-any.whl", "*/METADATA"], { cwd: repo })).toContain(
    "lib==1.2.0",
  );
  expect(readdirSync(`${repo.folder}/dist`)).toContain("lib-1.2.0-py3-none-any.whl");
});

test("a plain setuptools project is built and uploaded, or only built; asked in vain, the run fails", async () => {
  const uploads = scratch();
  await using index = await startPypi(uploads);
  const env = { HOME: scratch(), PIP_NO_INDEX: "1", PIP_FIND_LINKS: WHEELS };
  const repo = Repo.create({ "setup.py": 'from setuptools import setup\nsetup(name="plain", version="0.0.0")\n' });
  await stamp(repo);
  expect(await publish(repo, env)).toMatchObject({ code: 0, stderr: expect.stringContaining("is not published") });
  expect((await publish(repo, env, `--registry-url=${index.url}`)).code).toBe(1);
  expect(await publish(repo, env, "--build-only")).toMatchObject({ code: 0, outputs: { published: "false" } });
  const built = readdirSync(`${repo.folder}/dist`).sort();
  expect([built, readdirSync(uploads)]).toEqual([["plain-1.2.0-py3-none-any.whl", "plain-1.2.0.tar.gz"], []]);

  const withToken = { ...env, SLIPWAY_PYPI_TOKEN: "secret" };
  const { stderr } = await publish(repo, withToken, `--registry-url=${index.url}`);
  expect(readdirSync(uploads).sort(), stderr).toEqual(built);
  expect((await publish(Repo.create({ "requirements.txt": "" }), withToken)).stderr).toContain("no package to build");
});

test("for trusted publishing, npm 11 takes the place of npm 10", async () => {
  const newer = `bin=\${4#--prefix=}/node_modules/.bin; mkdir -p $bin; printf '#!/bin/sh\\necho "npm 11: $*"' > $bin/npm; chmod +x $bin/npm`;
  const { PATH, calls } = spies({
    npm: `case $1 in --version) echo 10.9.0;; install) [ -z "$4" ] || { ${newer}; };; view) echo '{"error": {"code": "E404"}}'; exit 1;; esac`,
  });
  await using registry = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => Response.json({}, { status: 404 }) });
  const repo = Repo.create({ "package.json": { name: "a", version: "1.2.0" } });
  const { stderr } = await publish(
    repo,
    { PATH, ACTIONS_ID_TOKEN_REQUEST_TOKEN: "identity" },
    `--registry-url=${registry.url}`,
  );
  expect([stderr, calls().filter((call) => call.startsWith("npm publish"))]).toEqual([
    expect.stringContaining("npm 11: publish"),
    [],
  ]);
});
