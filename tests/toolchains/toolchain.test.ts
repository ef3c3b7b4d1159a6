import { expect, test } from "bun:test";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";

const needs = (php) => ({ require: { php } });

test.each([
  [{ "package.json": {}, "pnpm-lock.yaml": "", ".nvmrc": "\ufeffv22.1\r\n" }, [], "node pnpm 22.1 .nvmrc"],
  [{ "package.json": { engines: { node: ">=20" } }, "yarn.lock": "" }, [], "node yarn 24 package.json"],
  [{ "package.json": { engines: { node: "^18 || ^20.9" } } }, [], "node npm 20 package.json"],
  [{ "package.json": { engines: { node: ">=25" } } }, [], "node npm 25 package.json"],
  [{ "package.json": { engines: { node: "22.11.0" } } }, [], "node npm 22.11.0 package.json"],
  [{ "go.mod": "go 1.24.0\ntoolchain go1.25.1", Dockerfile: "" }, [], "go go 1.25.1 go.mod"],
  [{ "go.mod": "go 1.24", "package.json": { scripts: { format: "prettier" } } }, [], "go go 1.24 go.mod"],
  [{ "Cargo.toml": "", Dockerfile: "" }, [], "rust cargo default default"],
  [
    { "Cargo.toml": "", "rust-toolchain.toml": '[toolchain]\nchannel = "1.90"' },
    [],
    "rust cargo 1.90 rust-toolchain.toml",
  ],
  [{ "pom.xml": "<java.version>8</java.version>", Dockerfile: "" }, [], "java maven 21 default"],
  [{ "pyproject.toml": "", "uv.lock": "" }, [], "python uv 3.13 default"],
  [{ "pyproject.toml": "[tool.poetry]" }, [], "python poetry 3.13 default"],
  [{ "api/go.mod": "go 1.24", Dockerfile: "" }, ["--working-directory=api"], "go go 1.24 go.mod"],
  [{ "package.json": {}, "bun.lock": "", Dockerfile: "" }, [], "node bun 24 default"],
  [{ "package.json": {}, Dockerfile: "" }, ["--language=docker"], "docker make default default"],
  [{ "pyproject.toml": 'requires-python = ">=3.10"' }, [], "python pip 3.10 pyproject.toml"],
  [{ "setup.py": "" }, ["--code-checks-python-versions=[3.10, 3.11]"], "python pip 3.10,3.11 input"],
  [{ "build.gradle.kts": "JavaLanguageVersion.of(17)" }, [], "java gradle 17 build.gradle.kts"],
  [{ "composer.json": needs("^8.3"), "package.json": {} }, [], "php composer 8.3,8.4,8.5 composer.json"],
  [{ "composer.json": needs("~7.4 | ~8.0.2") }, [], "php composer 7.4,8.0 composer.json"],
  [
    { "composer.json": needs(">=8.1"), "composer.lock": { packages: [needs("^8.4")] } },
    [],
    "php composer 8.4,8.5 composer.lock",
  ],
])("%j %j is %s", async (files, flags, expected) => {
  const { outputs } = await succeed(Repo.create(files), ["toolchain", ...flags]);
  const { language, "package-manager": manager, versions, "version-source": source } = outputs;
  expect([language, manager, JSON.parse(versions), source].join(" ")).toBe(expected);
});

test.each([
  [{}, "pass --language"],
  [{ "composer.json": needs("soon") }, "Cannot read the PHP constraint"],
  [{ "composer.json": '{\n"require": ]' }, "composer.json:2"],
])("%j is refused", async (files, message) => {
  expect(await slipway(folderWith(files), ["toolchain"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test("a second language is named, and the cache's key follows the lockfile", async () => {
  const repo = Repo.create({ "package.json": { scripts: { test: "a" } }, "go.mod": "", "yarn.lock": "1" });
  const before = await succeed(repo, ["toolchain"]);
  expect(before.stderr).toContain("taken as node. Its go code is not checked");
  const keyAfter = async (files) => (await succeed(repo.write(files), ["toolchain"])).outputs["cache-key"];
  expect(await keyAfter({ README: "" })).toBe(before.outputs["cache-key"]);
  expect(await keyAfter({ "yarn.lock": "2" })).not.toBe(before.outputs["cache-key"]);
});
