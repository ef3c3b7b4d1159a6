import { expect, test } from "bun:test";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { slipway, succeed } from "../support/run.ts";
import { folderWith, scratch } from "../support/scratch.ts";

const COLLECT = ["artifacts", "collect", "--source=legs", "--target=all"];
const resolve = (matrix) => slipway(scratch(), ["artifacts", "resolve", `--matrix-json=${matrix}`]);

test.each([
  ["", ["default"]],
  ['{"distro": ["el9", "ubuntu:24.04"], "arch": ["arm64"],}', ["el9-arm64", "ubuntu-24.04-arm64"]],
  ['{"include": [{"name": "../one"}, {"runs-on": "macos-15"}]}', ["one", "macos-15"]],
])("the matrix %p has the legs %j", async (matrix, names) => {
  expect(JSON.parse((await resolve(matrix)).outputs.legs).map(({ name }) => name)).toEqual(names);
});

test.each(["[]", "[1]", "{", '{"a": 1}', '[{"a": "x"}, {"b": "X"}]', '{"a": [1], "exclude": []}'])(
  "the matrix %p is refused",
  async (matrix) => {
    expect((await resolve(matrix)).code).toBe(2);
  },
);

test("a build sees its leg and its variables, and so do its children; it must leave a file", async () => {
  const cwd = scratch();
  const leg = '{"name":"el9","build-env":{"B":"own"}}';
  const build = (script) =>
    slipway(cwd, [
      "artifacts",
      "build",
      `--build-script=${script}`,
      "--build-env=A=a=1\nB=b",
      `--leg=${leg}`,
      "--gh-artifact-directory=out",
      "--target=legs",
    ]);
  expect(await build("true")).toMatchObject({ code: 1, stderr: expect.stringContaining("left no file in out") });
  await build("C=c\nmkdir out\nprintenv A B C MATRIX_JSON > out/env");
  await succeed(cwd, COLLECT);
  expect(readFileSync(join(cwd, "all/env"), "utf8")).toBe(`a=1\nown\nc\n${leg}\n`);
});

test("legs merge with their shape, equal files once, and a second run agrees", async () => {
  const cwd = folderWith({
    "legs/a/LICENSE": "same",
    "legs/b/LICENSE": "same",
    "legs/a/lib/x.so.1": "x",
    "legs/b/.hidden": "",
  });
  symlinkSync("x.so.1", join(cwd, "legs/a/lib/x.so"));
  await succeed(cwd, COLLECT);
  expect((await succeed(cwd, COLLECT)).outputs.files).toBe('[".hidden","LICENSE","lib/x.so","lib/x.so.1"]');
});

test.each([
  [{ "legs/amd64/app": "1", "legs/arm64/app": "2" }, 1, "app differs between amd64 and arm64"],
  [{ "legs/a/x": "", "legs/b/x/y": "" }, 1, "x is a file in a and a folder in b"],
  [{ "legs/a/x": "", "legs/stray": "" }, 2, "in no leg's sub-folder"],
  [{ "legs/a/x": "", "all/old": "" }, 2, "all holds other files: old"],
  [{ "legs/a/x\ny": "" }, 2, "Rename"],
  [{}, 2, "no such folder"],
])("%j is refused, and nothing is written", async (files, code, message) => {
  const cwd = folderWith(files);
  expect(await slipway(cwd, COLLECT)).toMatchObject({ code, stderr: expect.stringContaining(message) });
  expect(["app", "x"].some((name) => existsSync(join(cwd, "all", name)))).toBe(false);
});

test("a link out of the source is refused", async () => {
  const cwd = folderWith({ "legs/a/x": "", private: "" });
  symlinkSync("../../private", join(cwd, "legs/a/link"));
  expect((await slipway(cwd, COLLECT)).stderr).toContain("nor a link to one in legs");
});

test.each([
  ["A=1;B=2;", "1|2"],
  ["A=x;y\\;B=z;B=2", "x;y;B=z|2"],
  ["A=Server=db;Database=shop;", "Server=db;Database=shop;|"],
  ["A=jdbc:sqlserver://db;user=me", "jdbc:sqlserver://db;user=me|"],
  ["A=level=1;B=2", "level=1|2"],
  ["A=find . -exec rm {} \\;", "find . -exec rm {} \\;|"],
  ["A=1;B=2\nB=3", "1;B=2|3"],
])("build-env %j gives %s, and a leg's own script and folders are not its name", async (variables, expected) => {
  const cwd = folderWith({ "app/.keep": "" });
  const own = {
    "build-script": 'mkdir own; echo "$A|$B" > own/a',
    "working-directory": "app",
    "gh-artifact-directory": "own",
  };
  const { outputs } = await succeed(cwd, [
    "artifacts",
    "resolve",
    `--matrix-json=${JSON.stringify([{ distro: "el9", ...own }])}`,
  ]);
  const flags = [
    "--build-script=false",
    "--gh-artifact-directory=dist",
    "--target=out",
    `--leg=${outputs.legs.slice(1, -1)}`,
  ];
  await succeed(cwd, ["artifacts", "build", ...flags], { env: { SLIPWAY_BUILD_ENV: variables } });
  expect(await Bun.file(`${cwd}/out/el9/a`).text()).toBe(`${expected}\n`);
});

test("legs that differ only by their folder are named by it", async () => {
  const legs = JSON.stringify([{ "working-directory": "apps/a" }, { "working-directory": "apps/b" }]);
  const { outputs } = await succeed(folderWith({}), ["artifacts", "resolve", `--matrix-json=${legs}`]);
  expect(JSON.parse(outputs.legs).map(({ name }) => name)).toEqual(["apps-a", "apps-b"]);
});
