// Holds the cases of tests/projects, and the narrowing of each language, to the real tools.
import { expect, test } from "bun:test";
import { relative } from "node:path";
import { CARGO, GO_FOLDERS, PNPM } from "../plan/monorepos.ts";
import { infer } from "../plan/support.ts";
import { BAKE, BAKED, FILES, MAKE, SHELL } from "../projects/cases.ts";
import { mustExecute } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";

test.each(SHELL)("bash agrees: %s", async (script, printed) => {
  expect(await mustExecute(["bash", "-c", script], { cwd: folderWith(FILES) })).toBe(printed);
});

test.each(MAKE)("make agrees: %j", async (Makefile, words, printed) => {
  expect(await mustExecute(["sh", "-c", `make -s ${words}`], { cwd: folderWith({ Makefile }) })).toBe(printed);
});

test("bake agrees", async () => {
  const cwd = folderWith({ "docker-bake.hcl": BAKE });
  const printed = JSON.parse(await mustExecute(["buildx", "bake", "--print"], { cwd, env: BAKED.env }));
  expect(printed.target["app-y"]).toMatchObject(BAKED.target);
});

/** The folders in which the build reads a file of that name. */
async function foldersRead(files, fields, name) {
  const { reads } = await infer(files, fields);
  return reads.filter((path) => name.test(path)).map((path) => path.replace(name, ""));
}

test("go list names the packages that a copy of folders is narrowed to", async () => {
  const cwd = folderWith(GO_FOLDERS);
  const listed = await mustExecute(["go", "list", "-deps", "-f={{if .Module}}{{.Dir}}{{end}}", "./cmd/api"], { cwd });
  const folders = listed.split(/\n+/).map((folder) => relative(cwd, folder));
  expect(await foldersRead(GO_FOLDERS, { go_packages: ["./cmd/api"] }, /\/\w+\.go$/)).toEqual(folders.sort());
});

test("cargo names the crates that cargo_packages keeps", async () => {
  const cwd = folderWith(CARGO);
  const tree = await mustExecute(
    ["cargo", "tree", "--offline", "-p", "api", "--edges=no-dev", "--target=all", "--prefix=none"],
    { cwd },
  );
  const folders = new Set(tree.match(/(?<=\()\/[^)]+/g).map((folder) => relative(cwd, folder)));
  expect(await foldersRead(CARGO, { cargo_packages: ["api"] }, /\/src\/(lib|main)\.rs$/)).toEqual([...folders].sort());
});

test("pnpm names the packages that a deployed one keeps", async () => {
  const cwd = folderWith(PNPM);
  const listed = JSON.parse(await mustExecute(["pnpm", "list", "--filter=web...", "--depth=-1", "--json"], { cwd }));
  const folders = listed.map(({ path }) => relative(cwd, path));
  expect(await foldersRead(PNPM, { target: "web", workspace: "web" }, /\/index\.js$/)).toEqual(folders.sort());
});
