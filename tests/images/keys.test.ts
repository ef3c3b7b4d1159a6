// Each row changes one thing. tests/e2e/keys.test.ts holds the same to BuildKit.
import { expect, test } from "bun:test";
import { chmodSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Repository } from "../../scripts/lib/hosts/git/repository.ts";
import { Keys } from "../../scripts/lib/images/keys/keys.ts";
import { Repo } from "../support/repo.ts";
import { MAIN, release, resolveFile } from "./support.ts";

const FILES = {
  "a/Dockerfile": "# syntax=docker/dockerfile:1\nFROM alpine\nARG USED\nCOPY src /src\nCOPY --from=extra . /extra",
  "a/src/file": "one\n",
  "a/src/logs/old.log": "",
  "a/.dockerignore": "**/*.log",
  "extra/file": "",
  "extra/notes": "",
  ".gitignore": "*.out\ndist",
  "README.md": "",
};
const ENTRY = { context: "a", build_contexts: "extra=extra" };

async function open({ repo, fields, trigger = MAIN, digests = {}, salt }) {
  const { specs } = await resolveFile({ slipway: 2, images: { a: fields } }, trigger);
  const bases = { pin: async (reference) => `${reference}@${digests[reference]}`, refuseOnBuild: async () => {} };
  return Keys.open(new Repository(repo.folder, ""), specs, { bases, salt, withLocalTools: false });
}

async function isSameAfter(change, fields, files) {
  const before = { repo: Repo.create(files), fields };
  const first = await (await open(before)).of("a");
  const changed = change(before.repo, (path) => join(before.repo.folder, path));
  const after = { ...before, ...(changed instanceof Repo ? {} : changed), fields: { ...fields, ...changed?.fields } };
  const second = await (await open(after)).of("a");
  expect([first.kind, second.kind], first.reason ?? second.reason).toEqual(["keyed", "keyed"]);
  return first.hash === second.hash;
}

const write = (files) => (repo) => repo.write(files);
const commit = (files) => (repo) => void repo.commit(files);
const given = (settings) => () => settings;
const checkedOutWith = (prepare) => (repo, at) => {
  prepare(repo);
  rmSync(at("a/src/file"));
  repo.git("checkout", "a/src/file");
};

test.each([
  ["a file's content", write({ "a/src/file": "two\n" })],
  ["a file that git ignores", write({ "a/src/made.out": "" })],
  ["a mode that git does not see", (_, at) => chmodSync(at("a/src/file"), 0o600)],
  ["a folder's mode", (_, at) => chmodSync(at("a/src"), 0o700)],
  ["an empty folder", (_, at) => void mkdirSync(at("a/src/empty"))],
  ["a folder whose only file is left out", commit({ "a/src/logs": null })],
  [
    "an edit that git was told not to see",
    (repo) => void repo.write({ "a/src/file": "two\n" }).git("update-index", "--assume-unchanged", "a/src/file"),
  ],
  ["eol in a nested .gitattributes", checkedOutWith((repo) => repo.commit({ "a/.gitattributes": "file eol=crlf" }))],
  ["core.autocrlf", checkedOutWith((repo) => repo.git("config", "core.autocrlf", "true"))],
  [
    "a filter",
    checkedOutWith((repo) => {
      repo.git("config", "filter.loud.smudge", "tr a-z A-Z");
      repo.git("config", "filter.loud.clean", "tr A-Z a-z");
      repo.commit({ "a/.gitattributes": "file filter=loud" });
    }),
  ],
  ["a named context's .dockerignore", commit({ "extra/.dockerignore": "notes\n.dockerignore" })],
  ["the base's digest", given({ digests: { alpine: "moved" } })],
  ["the frontend's digest", given({ digests: { "docker/dockerfile:1": "moved" } })],
  ["a declared argument", given({ fields: { build_args: "USED=1" } })],
  ["a label", given({ fields: { labels: "a=b" } })],
  ["the salt", given({ salt: "again" })],
])("%s changes the key", async (_, change) => {
  expect(await isSameAfter(change, ENTRY, FILES)).toBe(false);
});

test.each([
  ["another commit", commit({ "README.md": "more" })],
  ["a file that .dockerignore leaves out", commit({ "a/src/logs/new.log": "" })],
  ["an argument that no stage declares", given({ fields: { build_args: "OTHER=1" } })],
  ["names, tags and signing", given({ fields: { names: "acme/a", tags: "type=edge", sign: true } })],
  ["a release that the build does not see", given({ trigger: release("v1.0.0") })],
])("%s leaves the key", async (_, change) => {
  expect(await isSameAfter(change, ENTRY, FILES)).toBe(true);
});

const ANOTHER_COMMIT = { trigger: { ...MAIN, commit: "f".repeat(40) } };

test.each([
  [{ build_args: "USED={{commit}}" }, ANOTHER_COMMIT, true],
  [{ build_args: "USED={{commit}}", exact_stamps: true }, ANOTHER_COMMIT, false],
  [{ build_args: "USED={{version}}" }, { trigger: release("v1.0.0") }, false],
  [{ build_args: "USED={{describe}}" }, { trigger: release("v1.0.0") }, false],
  [{ prepare: "make" }, { trigger: release("v1.0.0") }, false],
])("with %j, another run (%#) has the same key or not", async (fields, run, isSame) => {
  expect(await isSameAfter(given(run), { ...ENTRY, ...fields }, FILES)).toBe(isSame);
});

test.each([
  [{}, { "README.md": "more" }, false],
  [{}, { "a/src/dist/app": "made" }, true],
  [{ paths: ["lib"] }, { "README.md": "more" }, true],
  [{ paths: ["lib"] }, { "lib/new": "" }, false],
  [{ paths: ["lib"] }, { "a/src/file": "two" }, false],
])("a prepare with %j keeps its key after %j: %p", async (fields, files, isSame) => {
  expect(await isSameAfter(write(files), { ...ENTRY, prepare: "make", ...fields }, FILES)).toBe(isSame);
});

test("what a submodule ignores counts", async () => {
  const repo = Repo.create({ ...FILES, ".gitignore": "" });
  repo.git(
    "-c",
    "protocol.file.allow=always",
    "submodule",
    "add",
    Repo.create({ ".gitignore": "built" }).url,
    "a/src/sub",
  );
  repo.commit();
  const hash = async () => (await (await open({ repo, fields: ENTRY })).of("a")).hash;
  const before = await hash();
  repo.write({ "a/src/sub/built": "" });
  expect([before, await hash()]).toEqual([expect.any(String), expect.not.stringContaining(before)]);
});

const GO = { "go.mod": "module m\n", "cmd/main.go": "package main\n", "README.md": "", ".dockerignore": ".git" };
const COMPILE = "FROM golang AS build\nWORKDIR /src\nCOPY . .\nRUN go build -o /out/app ./cmd\n";

test.each([
  ["", false],
  ["FROM build", false],
  ["FROM scratch\nCOPY --from=build /src /app", false],
  ["FROM scratch\nCOPY --from=build /src/* /app/", false],
  ["FROM scratch AS all\nCOPY --from=build / /\nFROM all", false],
  ["RUN cp -r . /out\nFROM scratch\nCOPY --from=build /out /", false],
  ["FROM scratch\nCOPY --from=build /out/app /", true],
  ["RUN cd /src && go vet ./cmd\nFROM scratch\nCOPY --from=build /out /", true],
])("under go_packages, Markdown stays out of the key only if it stays out of the image: %j", async (rest, isSame) => {
  const files = { ...GO, Dockerfile: COMPILE + rest };
  expect(await isSameAfter(write({ "README.md": "more" }), { go_packages: ["./cmd"] }, files)).toBe(isSame);
});

test.each([
  [".ko.yml", write({ ".ko.yml": "defaultBaseImage: busybox\nldflags: [-s]" })],
  ["the base that .ko.yml names", given({ digests: { busybox: "moved" } })],
  ["GOAMD64", () => void Object.assign(process.env, { GOAMD64: "v3" })],
])("for ko, %s changes the key", async (_, change) => {
  const files = { ...GO, ".ko.yml": "defaultBaseImage: busybox" };
  const isSame = await isSameAfter(change, { mode: "ko", ko_importpath: "./cmd" }, files).finally(
    () => delete process.env.GOAMD64,
  );
  expect(isSame).toBe(false);
});

test.each([
  ["nothing", () => {}, true],
  ["a file that it does not read", write({ "README.md": "more" }), true],
  ["an edit", write({ "a/src/file": "two\n" }), false],
  ["an edit that was undone", write({ "a/src/file": "one\n" }), false],
  ["a new file", write({ "a/src/new": "" }), false],
])("after %s, a key that was made before still holds or not", async (_, change, holds) => {
  const repo = Repo.create(FILES);
  const keys = await open({ repo, fields: ENTRY });
  await keys.of("a");
  // Longer than a file system's tick.
  await Bun.sleep(20);
  change(repo);
  expect(await keys.stillHolds("a")).toBe(holds);
});
