import { expect, test } from "bun:test";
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
