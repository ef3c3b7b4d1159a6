import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { slipway, succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";

// « and » stand around what is replaced.
const FILES = {
  "package.json": '\ufeff{\r\n\t"config": {"version": "1"},\r\n\t"version" : "«0.0.0»", "workspaces": ["p/*"]}',
  "p/a/package.json": '{"name": "a", "version": "«1.0.0»", "dependencies": {"b": "1.0.0"}}\n',
  "p/private/package.json": '{"name": "b", "private": true}',
  "pyproject.toml": `[tool.x]\nversion = "1"\n[project] # main\r\ndescription = """\n[tool.y]\nversion = "1"\n"""\nversion = '«0.0.0»' # set by CI\n[[tool.z]]\nversion = "1"\n`,
  "build.gradle": `plugins {\n  id 'a' version '1'\n}\n// version = '1'\nurl = "http://x/{"\nversion '«0»'\ncheckstyle {\n  version = "1"\n}\nallprojects { version = "«0»" }\n`,
  "build.gradle.kts": 'val x = 1\nversion = "«0.0.0»"\n',
  "gradle.properties": "kotlin.version=1\nversion = «0-SNAPSHOT»\r\n",
};

async function expectStamped(files, version = "1.1.0-rc.2") {
  const folder = folderWith(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replace(/[«»]/g, "")])),
  );
  await succeed(folder, ["release-train", "stamp", "--version", version]);
  for (const [name, text] of Object.entries(files)) {
    const written = /pyproject|uv.lock|\.py$/.test(name) ? version.replace("-rc.", "rc") : version;
    expect(readFileSync(join(folder, name), "utf8")).toBe(text.replace(/«.*?»/g, written));
  }
}

test("the version is written into every kind of file, and nothing else changes", () => expectStamped(FILES));

const module = (body) =>
  `<project><parent><artifactId>all</artifactId><version>«1.0-SNAPSHOT»</version></parent>${body}</project>`;
const dependency = (name, version) =>
  `<dependency><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
const DYNAMIC = '[project]\nname = "my-tool"\ndynamic = [\n  "version",\n]\n';

test.each([
  {
    "package.json": '{"private": true, "workspaces": ["*"]}',
    "lib/package.json": '{"name": "lib", "version": "«0.0.0»"}',
    "app/package.json": `{"name": "app", "version": "«0.0.0»", "dependencies": {"lib": "^«0.0.0»", "other": "^0.0.0"},
      "devDependencies": {"lib": "workspace:~«0.0.0»"}, "peerDependencies": {"lib": "*"}}`,
  },
  {
    "pyproject.toml": '[project]\nname = "My_Tool"\nversion = "«0.0.0»"',
    "uv.lock": `version = 1\n[[package]]\nname = "other"\nversion = "0.0.0"\n\n[[package]]\nname = "my-tool"\nversion = "«0.0.0»"
source = { editable = "." }\ndependencies = [\n  { name = "other", version = "0.0.0" },\n]`,
  },
  { "pyproject.toml": `${DYNAMIC}[tool.hatch.version]\npath = "a/about.py"`, "a/about.py": '__version__ = "«0.1»"\n' },
  {
    "pyproject.toml": `${DYNAMIC}[tool.setuptools.dynamic]\nversion = { attr = "a.VERSION" }`,
    "src/a/__init__.py": "VERSION: str = '«0»'",
  },
  {
    "pyproject.toml": `${DYNAMIC}[build-system]\nbuild-backend = "flit_core.buildapi"`,
    "my_tool.py": '__version__ = "«0»"',
  },
  {
    "pom.xml": `<project><!-- <version>1</version> --><parent><artifactId>boot</artifactId><version>1.0-SNAPSHOT</version></parent>
      <artifactId>all</artifactId><version>«1.0-SNAPSHOT»</version><modules><module>a</module><module>b</module></modules></project>`,
    "a/pom.xml": module("<artifactId>a</artifactId>"),
    "b/pom.xml": module(
      `<dependencies>${dependency("a", "«1.0-SNAPSHOT»")}${dependency("junit", "1.0-SNAPSHOT")}</dependencies>`,
    ),
  },
  {
    "pom.xml":
      "<project><version>$\u007brevision}</version><properties><revision>«0»</revision></properties></project>",
  },
  {
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]\nexclude = ["crates/out"]\n',
    "crates/in/Cargo.toml":
      '[package]\nname = "a"\nversion = "«0.0.0»"\n[dependencies]\nb = { path = "../../b", version = "=«0.0.0»" }',
    "b/Cargo.toml": '[package]\nname = "b"\nversion = "«0.0.0»"',
    "crates/out/Cargo.toml": '[package]\nname = "c"\nversion = "0.0.0"',
  },
  {
    "pyproject.toml":
      '[project]\nname = "app"\nversion = "«1.0.0»"\ndependencies = ["lib[x]==«1.0.0»; os_name == \'posix\'", "lib>=1", "other==1.0.0"]\n[tool.uv.workspace]\nmembers = ["p/*"]\nexclude = ["p/out"]',
    "p/lib/pyproject.toml": '[project]\nname = "lib"\nversion = "«1.0.0»"',
    "p/out/pyproject.toml": '[project]\nname = "out"\nversion = "1.0.0"',
  },
  { "setup.py": '# version="9.9"\nsetup(name="a", version="«0.1»")' },
  { "setup.cfg": "[metadata]\nversion = attr: a.__version__\n", "a/__init__.py": '__version__ = "«0»"' },
  {
    "settings.gradle": "include ':lib'\n// include ':old'",
    "build.gradle": "version = appVersion\n",
    "gradle.properties": "appVersion=«0»\n",
    "lib/gradle.properties": "version=«0»\n",
    "old/gradle.properties": "version=0\n",
  },
  { "build.gradle": `version = '«1.0.0»'\n// TODO: bump\n${"    \n".repeat(25_000)}group = 'a'\n` },
])("what repeats the version, or holds it elsewhere, is stamped too (%#)", (files) => expectStamped(files));

test.each([
  ['version = "1.0.0-" + buildNumber // by CI', 'version = "2.0.0" // by CI'],
  ["version '1.0.' + (env['N'] ?: '0')\ngroup = 'a'", "version '2.0.0'\ngroup = 'a'"],
  ['allprojects { version = "1.$\u007bget("n")}"; group = "a" }', 'allprojects { version = "2.0.0"; group = "a" }'],
  ["version = scmVersion.version", 'version = "2.0.0"'],
  ['version = "1.0.0-" +\n  buildNumber', undefined],
  ['version = "1.0.0"\n  .plus(suffix)', undefined],
  ['version = if (release) {\n"1" } else { "2" }', undefined],
])("Gradle's %j becomes %j, or is refused", async (script, stamped) => {
  const folder = folderWith({ "build.gradle": script });
  const { code } = await slipway(folder, ["release-train", "stamp", "--version", "2.0.0"]);
  expect([code, readFileSync(join(folder, "build.gradle"), "utf8")]).toEqual(stamped ? [0, stamped] : [2, script]);
});

test("TOML that is nested without end is refused", async () => {
  const folder = folderWith({ "Cargo.toml": `a = ${"{b = ".repeat(15_000)}1${"}".repeat(15_000)}` });
  const result = await slipway(folder, ["release-train", "stamp", "--version", "2.0.0"]);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("nested more than 100 deep") });
});

test("a Latin-1 gradle.properties keeps its other bytes", async () => {
  const path = join(folderWith({}), "gradle.properties");
  writeFileSync(path, "# Größe\nversion=0\n", "latin1");
  await succeed(join(path, ".."), ["release-train", "stamp", "--version", "2.0.0"]);
  expect(readFileSync(path, "latin1")).toBe("# Größe\nversion=2.0.0\n");
});

test("a version that git gives is not passed over for a package.json beside it", async () => {
  const folder = folderWith({ "pyproject.toml": DYNAMIC, "package.json": { version: "0.0.0" } });
  const stamp = (...flags) => slipway(folder, ["release-train", "stamp", "--version", "2.0.0", ...flags]);
  expect(await stamp()).toMatchObject({ code: 2, stderr: expect.stringContaining("The version is dynamic") });
  expect(await stamp("--if-present")).toMatchObject({ code: 0, stderr: expect.stringMatching(/^warning: .*dynamic/) });
});

test("a public package gets the field that it lacks, and a project with none at all is an error", async () => {
  const folder = folderWith({ "package.json": { name: "a", main: "b" } });
  await succeed(folder, ["release-train", "stamp", "--version", "1.0.0"]);
  expect(readFileSync(join(folder, "package.json"), "utf8")).toBe(
    '{\n  "name": "a",\n  "version": "1.0.0",\n  "main": "b"\n}\n',
  );
  const dynamic = folderWith({ "pyproject.toml": '[project]\ndynamic = ["version"]' });
  expect((await slipway(dynamic, ["release-train", "stamp", "--version", "1.0.0"])).code).toBe(2);
});
