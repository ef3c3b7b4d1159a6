// Under Release Please's rules: the files that a release changes. «old→new» marks each change, and nothing else may change.
import { expect, test } from "bun:test";
import { MANIFEST, Released } from "./please-support.ts";

const V = "«1.2.3→1.3.0»";
const side = (files, group) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replace(/«(.*?)→(.*?)»/g, group)]));

/** Gives the changelogs. */
async function expectChanged(config, files, { touched = "code", tags } = {}) {
  using github = new Released(config, side(files, "$1"), { tags });
  github.push("feat: a", touched);
  const proposed = Object.entries(await github.proposed()).filter(([path]) => path !== MANIFEST);
  const { true: logs = [], false: others = [] } = Object.groupBy(proposed, ([path]) => path.endsWith("CHANGELOG.md"));
  const marked = Object.entries(files).filter(([, text]) => text.includes("«"));
  expect(Object.fromEntries(others)).toEqual(side(Object.fromEntries(marked), "$2"));
  return Object.fromEntries(logs);
}

const crate = (name, more = "") => `[package]\nname = "${name}"\nversion = "${V}" # ours\n${more}`;

test.each([
  [
    "node",
    {
      "package.json": `{\r\n\t"name": "a",\r\n\t"version": "${V}"\r\n}`,
      "package-lock.json": `{"version": "${V}", "packages": {"": {"version": "${V}"}, "node_modules/b": {"version": "1.2.3"}}}`,
    },
  ],
  [
    "expo",
    {
      "package.json": `{"version": "${V}", "dependencies": {"expo": "^52.0.1"}}`,
      "app.json": `{"expo": {"version": "${V}", "ios": {"buildNumber": "${V}"}, "android": {"versionCode": «7→520010300»}}}`,
    },
  ],
  [
    "python",
    {
      "pyproject.toml": `[project]\nname = "my-tool"\nversion = "${V}"\n`,
      "setup.cfg": `[metadata]\nversion = ${V}\n`,
      "setup.py": `setup(version="${V}")`,
      "src/my_tool/__init__.py": `__version__ = '${V}'`,
      "deep/er/version.py": `__version__ = "${V}"`,
      "other/__init__.py": '__version__ = "1.2.3"',
      "uv.lock": `[[package]]\nname = "my-tool"\nversion = "${V}"\nsource = { editable = "." }\n`,
    },
  ],
  [
    "rust",
    {
      "Cargo.toml": crate("a", `[workspace]\nmembers = ["b"]\n[dependencies]\nb = { path = "b", version = "${V}" }\n`),
      "b/Cargo.toml": crate("b"),
      "Cargo.lock": `[[package]]\nname = "b"\nversion = "${V}"\n\n[[package]]\nname = "a"\nversion = "9.0.0"\nsource = "registry"\n`,
    },
  ],
  ["go", { "v.go": `const Version = "${V}"` }, { "version-file": "v.go" }],
  ["simple", { "version.txt": `${V}\n` }],
  ["helm", { "Chart.yaml": `# A chart\nname: a\nappVersion: 1.2.3\nversion: "${V}"\n` }],
  ["dart", { "pubspec.yaml": `name: a\nversion: ${V}+«9→10» # ours\n` }],
  ["php", { "composer.json": `{"extra": {"version": "1.2.3"}, "version": "${V}"}`, VERSION: `${V}\n` }],
  [
    "ruby",
    {
      "lib/my/gem/version.rb": `# Since "2.0.0" and v2.0.0\nVERSION = '${V}'\n`,
      "Gemfile.lock": `PATH\n  remote: .\n  specs:\n    my-gem (${V})\n    not-my-gem (1.2.3)\n\nCHECKSUMS\n  my-gem (${V})\n`,
    },
    { "package-name": "my-gem" },
  ],
  ["elixir", { "mix.exs": `@version "${V}"\nversion: @version,` }],
  [
    "terraform-module",
    {
      "README.md": 'version = "~> «1.2→1.3»"',
      "modules/a/versions.tf": `module_name = "blueprints/a/v${V}"`,
      "metadata.yaml": `version: ${V}`,
    },
  ],
  ["bazel", { "MODULE.bazel": `module(name = "a", version = "${V}")\nbazel_dep(name = "b", version = "1.2.3")` }],
  [
    "maven",
    {
      "pom.xml": `<project><version>${V}</version><!-- <version>1</version> --></project>`,
      "a/pom.xml": `<project><parent><version>${V}</version></parent></project>`,
      "b/pom.xml": `<project><version>\${revision}\${changelist}</version><properties><revision>${V}</revision><changelist>«-SNAPSHOT→»</changelist></properties></project>`,
    },
    { "skip-snapshot": true },
  ],
])("the release-type %s", async (type, files, more = {}) => {
  await expectChanged({ "release-type": type, "include-component-in-tag": false, ...more }, files);
});

test("extra files of every kind keep their comments, layout and line ends", async () => {
  const queried = (type, path, jsonpath) => ({ type, path, jsonpath });
  const extra = [
    "README.md",
    "plain.yaml",
    "template.yaml",
    "plain.xml",
    queried("json", "deep.json", "$.images[*].ref"),
    { ...queried("yaml", "k8s/*.yaml", "$..tag"), glob: true },
    queried("toml", "/Cargo.lock", "$.package[?(@.name.value=='a')].version"),
    { type: "xml", path: "app.csproj", xpath: "//Project/PropertyGroup/Version" },
    { type: "xml", path: "app.csproj", xpath: "//Item[@Name='a']/@Version" },
    { type: "pom", path: "other.xml" },
  ];
  await expectChanged(
    { "extra-files": extra },
    {
      "README.md": `1.2.3\r\nv${V} <!-- x-release-please-version -->\r\nx-release-please-start-minor\r\nis «2→3»\r\nx-release-please-end\r\n2\r\n`,
      "plain.yaml": `# Kept\nversion:   ${V}\nother: {version: 1.2.3}\n`,
      "template.yaml": `{{- if .a }}\na: b: ${V} # x-release-please-version\n`,
      "plain.xml": `<a>\r\n<version>${V}</version><b/></a>`,
      "deep.json": `{"images": [{"ref": "acme/a:${V}"}, {"ref": "none"}]}`,
      "k8s/a.yaml": `a: { tag: '${V}' }\n---\n# Second\n- tag: «latest→1.3.0»\n`,
      "Cargo.lock": `[[package]]\nname = "b"\nversion = "1.2.3"\n[[package]]\nname = "a"\nversion = "${V}"\n`,
      "app.csproj": `<Project><PropertyGroup><Version>${V}</Version></PropertyGroup><Item Name='a' Version='${V}' /><Item Name='b' Version='1.2.3' /></Project>`,
      "other.xml": `<project><version>${V}</version></project>`,
    },
  );
});

test("an extra file that gets no version is named, and a script stays executable", async () => {
  using github = new Released(
    { "extra-files": ["gone.txt", "run.sh"] },
    { "run.sh": "#!/bin/sh\nV=1.2.3 # x-release-please-version\n" },
  );
  github.push("fix: a");
  expect((await github.run("prepare")).stderr).toMatch(/gone.txt.*no version was found/);
  expect(github.remote.git("ls-tree", github.pulls[0].branch, "run.sh")).toStartWith("100755");
});

const PATCH = "«1.2.3→1.2.4»";
const TWO = { lib: {}, app: {} };
const ofTwo = { touched: "lib/code", tags: ["lib-v1.2.3", "app-v1.2.3"] };

test("node-workspace releases what needs a released package", async () => {
  const logs = await expectChanged(
    { "release-type": "node", packages: TWO, plugins: ["node-workspace"] },
    {
      "lib/package.json": `{"name": "@acme/lib", "version": "${V}"}`,
      "app/package.json": `{"name": "app", "version": "${PATCH}", "dependencies": {"@acme/lib": "^${V}"}, "peerDependencies": {"@acme/lib": "^1.0.0"}}`,
      "package-lock.json": `{"packages": {"lib": {"version": "${V}"}, "app": {"version": "${PATCH}", "dependencies": {"@acme/lib": "^${V}"}}}}`,
    },
    ofTwo,
  );
  expect(logs["app/CHANGELOG.md"]).toContain(
    "were updated\n  * dependencies\n    * @acme/lib bumped from ^1.2.3 to ^1.3.0\n\n## 1.2.3",
  );
});

test("so does cargo-workspace", async () => {
  await expectChanged(
    { "release-type": "rust", packages: TWO, plugins: [{ type: "cargo-workspace" }] },
    {
      "Cargo.toml": '[workspace]\nmembers = ["*"]\n',
      "lib/Cargo.toml": crate("lib"),
      "app/Cargo.toml": `[package]\nname = "app"\nversion = "${PATCH}"\n[dependencies]\nlib = { path = "../lib", version = "${V}" }\n`,
      "Cargo.lock": `[[package]]\nname = "app"\nversion = "${PATCH}"\n[[package]]\nname = "lib"\nversion = "${V}"\n`,
    },
    ofTwo,
  );
});

const NAMED = { lib: { component: "lib" }, app: { component: "app" } };

test("so does maven-workspace", async () => {
  const coordinates = (name, version) =>
    `<groupId>g</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
  await expectChanged(
    { "release-type": "maven", "skip-snapshot": true, packages: NAMED, plugins: ["maven-workspace"] },
    {
      "lib/pom.xml": `<project>${coordinates("lib", V)}</project>`,
      "app/pom.xml": `<project>${coordinates("app", PATCH)}<dependencies><dependency>${coordinates("lib", V)}</dependency></dependencies></project>`,
    },
    ofTwo,
  );
});

test("linked-versions releases its group at one version", async () => {
  const plugins = [{ type: "linked-versions", groupName: "all", components: ["lib", "app"] }, "sentence-case"];
  const logs = await expectChanged(
    { packages: NAMED, plugins },
    { "lib/version.txt": `${V}\n`, "app/version.txt": `${V}\n` },
    ofTwo,
  );
  expect([logs["app/CHANGELOG.md"], logs["lib/CHANGELOG.md"]]).toEqual([
    expect.stringContaining("### Miscellaneous Chores\n\n* **app:** Synchronize all versions\n"),
    expect.stringContaining("### Features\n\n* A (["),
  ]);
});
