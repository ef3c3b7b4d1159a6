import { expect, test } from "bun:test";
import { CARGO, DOTNET, GO_FOLDERS, PNPM } from "./monorepos.ts";
import { infer } from "./support.ts";

async function unread(files, fields) {
  const { widened, reads } = await infer(files, fields);
  return widened ?? Object.keys(files).filter((path) => !reads.includes(path));
}

const WORKSPACE = {
  Dockerfile: "FROM node\nCOPY . .\nRUN scripts/build.sh",
  "package.json": { workspaces: ["p/*"] },
  "p/api/package.json": { name: "api", dependencies: { core: "workspace:*", react: "19" } },
  "p/api/tsconfig.json": { extends: "../../tsconfig/base.json" },
  "p/core/package.json": { name: "core", devDependencies: { alias: "workspace:types@*", api: "*" } },
  "p/types/package.json": { name: "types" },
  "p/web/package.json": { name: "web", dependencies: { core: "*" } },
  "p/web/index.ts": "",
  ...{ "scripts/build.sh": "", "tsconfig/base.json": "", "pnpm-lock.yaml": "", "docs/a.txt": "" },
  ...{ "README.md": "", ".github/CODEOWNERS": "" },
};
const NEVER = ["README.md", ".github/CODEOWNERS"];

test("workspace drops other packages, Markdown and .github, and nothing else", async () => {
  expect(await unread(WORKSPACE, { workspace: "api" })).toEqual(["p/web/package.json", "p/web/index.ts", ...NEVER]);
});

test.each([
  ["the Dockerfile names it", { Dockerfile: "FROM node\nCOPY . .\nRUN pnpm --filter web build" }],
  ["a script that the Dockerfile runs names it", { "scripts/build.sh": "cp -r p/web/ out" }],
  ["its TypeScript settings are extended", { "p/api/tsconfig.json": { extends: "../web/tsconfig.json" } }],
  ["they are extended by its name", { "p/api/tsconfig.json": { extends: "web/base.json" } }],
  ["the root depends on it", { "package.json": { workspaces: ["p/*"], devDependencies: { web: "*" } } }],
])("another package counts when %s", async (_, change) => {
  expect(await unread({ ...WORKSPACE, ...change }, { workspace: "api" })).toEqual(NEVER);
});

test("Markdown that a command names counts", async () => {
  const Dockerfile = "FROM node\nCOPY . .\nRUN cp README.md /usr/share/doc";
  expect(await unread({ ...WORKSPACE, Dockerfile }, { workspace: "api" })).not.toContain("README.md");
});

test("a package that is gone, but still depended on or asked for, widens", async () => {
  const { "p/core/package.json": _, ...rest } = WORKSPACE;
  expect(await unread(rest, { workspace: "api" })).toBe("api depends on core, which the workspace does not have");
  expect(await unread(WORKSPACE, { workspace: "apii" })).toContain("no package apii");
});

const MODULE = {
  "cmd/a/Dockerfile": "FROM golang\nCOPY . .\nRUN go build ./cmd/a",
  "go.mod": "module example.com/m\n",
  "go.sum": "",
  "cmd/a/main.go": 'package main\nimport "example.com/m/used"\n',
  "cmd/a/main_test.go": 'package main\nimport "example.com/m/unused"\n',
  "cmd/b/main.go": 'package main\nimport "example.com/m/unused"\n',
  "cmd/b/ui/app.ts": "",
  "used/used.go": 'package used\nimport _ "embed"\n//go:embed help.md\nvar help string\n',
  "used/help.md": "",
  "unused/unused.go": "package unused\n",
  "web/package.json": {},
  Makefile: "",
  "README.md": "",
};
const GO = { dockerfile: "cmd/a/Dockerfile", go_packages: ["./cmd/a"] };

test("go_packages drops other packages and tests, and keeps what is embedded or is not Go", async () => {
  expect(await unread(MODULE, GO)).toEqual([
    "cmd/a/main_test.go",
    "cmd/b/main.go",
    "cmd/b/ui/app.ts",
    "unused/unused.go",
    "README.md",
  ]);
});

test("a package that the Dockerfile builds too counts, and one that is gone widens", async () => {
  const both = { "cmd/a/Dockerfile": `${MODULE["cmd/a/Dockerfile"]} && go build ./cmd/b` };
  expect(await unread({ ...MODULE, ...both }, GO)).toEqual(["cmd/a/main_test.go", "README.md"]);
  expect(await unread(MODULE, { ...GO, go_packages: ["./cmd/gone"] })).toContain("cmd/gone");
});

test.each(["RUN make assets", "RUN cp -r cmd/b/ui /ui"])("another program's files count after %s", async (line) => {
  const files = { ...MODULE, "cmd/a/Dockerfile": `${MODULE["cmd/a/Dockerfile"]}\n${line}` };
  expect(await unread(files, GO)).not.toContain("cmd/b/ui/app.ts");
});

const REACHED = {
  ...WORKSPACE,
  "tsconfig.base.json": '{ // Nx\n"compilerOptions": { "paths": { "@shop/site/*": ["p/web/*"] } } }',
  "p/api/tsconfig.json": { extends: "../../tsconfig.base.json" },
};

test("an alias that nothing imports reaches nothing", async () => {
  expect(await unread(REACHED, { workspace: "api" })).toContain("p/web/index.ts");
});

test.each([
  ["an alias of the root's settings", { "p/core/a.ts": 'import "@shop/site/index";' }],
  ["baseUrl", { "tsconfig.base.json": { compilerOptions: { baseUrl: "." } }, "p/api/a.ts": 'export * from "p/web";' }],
  ["a project reference", { "p/api/tsconfig.json": { references: [{ path: "../web" }] } }],
  ["a relative import", { "p/api/src/a.vue": "import a from '../../web/index'" }],
  ["its name, undeclared", { "p/api/a.js": 'await import("web/index.ts")' }],
  ["a path in parts", { "p/api/vite.config.ts": 'alias: resolve(__dirname, "..", "web")' }],
  ["a glob over all packages", { "p/api/tailwind.config.js": 'content: ["../../p/*/**/*.ts"]' }],
  ["a file that is not UTF-8", { "p/api/a.js": Buffer.from('// café\nrequire("../web")', "latin1") }],
  ["a style sheet", { "p/api/a.scss": '@use "../web/theme";' }],
  ["the root's bundler config", { "webpack.config.js": 'alias: { site: "p/web" }' }],
  [
    "the root's postinstall",
    { "package.json": { workspaces: ["p/*"], scripts: { postinstall: "node p/web/index.ts" } } },
  ],
  [
    "a script that postinstall runs",
    {
      "package.json": { workspaces: ["p/*"], scripts: { postinstall: "npm run gen", gen: "node tools/gen.js" } },
      "tools/gen.js": 'readFileSync(join(__dirname, "../p/web/index.ts"))',
    },
  ],
  ["its own postinstall", { "p/web/package.json": { name: "web", scripts: { postinstall: "prisma generate" } } }],
  ["a build script's filter", { "p/types/package.json": { name: "types", scripts: { build: "pnpm -F web gen" } } }],
])("a package counts that is reached only through %s", async (_, change) => {
  expect(await unread({ ...REACHED, ...change }, { workspace: "api" })).not.toContain("p/web/index.ts");
});

const PARTS = {
  "p/api/a.ts": 'import "../web/src/config.js";',
  "p/web/src/config.ts": 'import "./parts";',
  "p/web/src/parts/index.ts": "",
  "p/web/src/other.ts": "",
};
const unreadOfWeb = async (change) =>
  (await unread({ ...REACHED, ...change }, { workspace: "api" }))
    .filter((path) => /^p\/web\/.*\.ts$/.test(path))
    .sort();

test("a file of another package counts with what it imports, and without the rest", async () => {
  expect(await unreadOfWeb(PARTS)).toEqual(["p/web/index.ts", "p/web/src/other.ts"]);
});

test.each([
  ["a file that its build makes", 'import "./generated/client";'],
  ["a name that only its package knows", 'import "#other";'],
  ["its package's folder", 'readdirSync(join(__dirname, ".."))'],
])("all of that package counts where the file asks for %s", async (_, text) => {
  expect(await unreadOfWeb({ ...PARTS, "p/web/src/config.ts": text })).toEqual([]);
});

const KIT = {
  "p/api/package.json": { name: "api", devDependencies: { kit: "*" } },
  "p/kit/package.json": { name: "kit" },
  "p/kit/index.ts": 'import "../web";',
};

test.each([
  ["a test", { "p/api/a.test.ts": 'import "../web";' }],
  ["a package that only tests use", { ...KIT, "p/api/a.test.ts": 'import "kit";' }],
  ["the output's layout", { "p/api/tsconfig.json": { compilerOptions: { rootDir: ".." } } }],
  ["a list of what is left out", { "p/api/tsconfig.json": { exclude: ["../web/**"] } }],
  [
    "an undeclared name under pnpm",
    { "pnpm-workspace.yaml": "packages: [p/*]", "p/api/a.ts": "const example = `import 'web'`;" },
  ],
  [
    "a build script's message",
    {
      "p/api/package.json": { name: "api", scripts: { build: "node ../../say.js" } },
      "say.js": "console.log(`p/${name} is done`)",
    },
  ],
  [
    "the registry's package of its name",
    {
      "p/api/package.json": { name: "api", dependencies: { web: "^2.0.0" } },
      "p/web/package.json": { name: "web", version: "0.0.0" },
    },
  ],
  ["its own Nuxt types", { "p/web/package.json": { name: "web", scripts: { postinstall: "nuxt prepare" } } }],
])("%s reaches nothing", async (_, change) => {
  expect(await unreadOfWeb(change)).toEqual(["p/web/index.ts"]);
});

test.each([
  [
    "a test's helper that a source imports",
    { "p/api/a.ts": 'import "./tests/data";', "p/api/tests/data.ts": 'import "../../web";' },
  ],
  ["a package for development that a config names", { ...KIT, "p/api/babel.config.js": 'presets: ["kit"]' }],
  ["a package for development that has a command", { ...KIT, "p/kit/package.json": { name: "kit", bin: "index.ts" } }],
  [
    "an undeclared name that pnpm hoists",
    { "pnpm-workspace.yaml": "packages: [p/*]\nnodeLinker: hoisted", "p/api/a.ts": 'import "web";' },
  ],
])("%s reaches a package", async (_, change) => {
  expect(await unreadOfWeb(change)).toEqual([]);
});

test("Markdown counts where a package imports it, or another language's tool runs", async () => {
  const imported = { ...WORKSPACE, "p/api/a.ts": 'import text from "../../README.md?raw"' };
  expect(await unread(imported, { workspace: "api" })).not.toContain("README.md");
  const site = { ...MODULE, "cmd/a/Dockerfile": `${MODULE["cmd/a/Dockerfile"]} && hugo` };
  expect(await unread(site, GO)).not.toContain("README.md");
});

test("each target of one build stage gets the package that it deploys", async () => {
  const sources = async (name, files = PNPM) =>
    (await unread(files, { target: name, workspace: name })).filter((path) => path.endsWith(".js"));
  expect([await sources("web"), await sources("worker")]).toEqual([
    ["p/worker/index.js"],
    ["p/web/index.js", "p/ui/index.js"],
  ]);
  const both = { ...PNPM, Dockerfile: PNPM.Dockerfile.replace("build /prod/web", "build /prod") };
  expect(await sources("web", both)).toEqual([]);
});

test("go_packages narrows folders that only the compiler reads", async () => {
  const fields = { go_packages: ["./cmd/api"] };
  const changed = (from, to) => unread({ ...GO_FOLDERS, Dockerfile: GO_FOLDERS.Dockerfile.replace(from, to) }, fields);
  const others = ["cmd/cli/main.go", "pkg/used/used_test.go", "pkg/unused/unused.go"];
  expect(await unread(GO_FOLDERS, fields)).toEqual([...others, "pkg/unused/rules.yaml"]);
  expect(await changed("RUN ", "RUN statik && ")).toEqual(others);
  expect(await changed("/workspace/manager", "/workspace/pkg")).toEqual(["cmd/cli/main.go"]);
  expect(await changed("pkg/ pkg/", "pkg/ lib/")).toEqual(["cmd/cli/main.go"]);
});

test("cargo_packages keeps path dependencies, inherited ones and included files, and drops tests and docs", async () => {
  const fields = { cargo_packages: ["api"] };
  const others = ["crates/api/tests/api.rs", "crates/mocks/src/lib.rs", "crates/cli/src/main.rs"];
  expect(await unread(CARGO, fields)).toEqual([...others, "crates/cli/schema.sql", "docs/logo.svg"]);
  const script = { "crates/gen/build.rs": 'read(root.parent().unwrap().join("cli").join("schema.sql"))' };
  expect(await unread({ ...CARGO, ...script }, fields)).not.toContain("crates/cli/schema.sql");
  expect(await unread(CARGO, { cargo_packages: ["gone"] })).toBe("there is no crate gone");
});

test("dotnet_projects follows references, imports and linked files", async () => {
  const fields = { dotnet_projects: ["services/Api/Api.csproj"] };
  expect(await unread(DOTNET, fields)).toEqual([
    "services/Billing/Billing.csproj",
    "services/Billing/Program.cs",
    "tests/Api.Tests/Api.Tests.csproj",
    "docs/logo.svg",
  ]);
  const open = { "libs/Rules/Rules.csproj": '<Project><ProjectReference Include="$(Plugin)" /></Project>' };
  expect(await unread({ ...DOTNET, ...open }, fields)).toContain("only MSBuild can work out");
});
