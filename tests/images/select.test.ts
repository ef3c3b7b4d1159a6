import { expect, test } from "bun:test";
import { CONFIG, plan, planned } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";

function changed(path, fields, files) {
  const config = { slipway: 2, images: { a: { context: "a", ...fields } } };
  const repo = Repo.create({
    [CONFIG]: config,
    "a/Dockerfile": "FROM scratch\nCOPY data /",
    "a/data": "",
    "src/main": "",
    ...files,
  });
  return repo.branch("feature").write({ [path]: "changed" });
}
const copying = (source, more) => ({
  "a/Dockerfile": `FROM scratch\nCOPY ${source} /`,
  ".gitignore": "site\n*.jar",
  ...more,
});

test.each([
  ["src/main", {}, {}, false],
  ["src/main", {}, copying("site"), true],
  ["src/main", {}, copying("*.jar"), true],
  ["src/main", {}, copying("target/app"), true],
  ["src/main", {}, copying("dist", { "a/dist/.gitkeep": "" }), true],
  ["src/main", {}, copying("data *.jar"), false],
  ["src/main", {}, copying("dist", { "a/dist/index.html": "" }), false],
  ["src/main", { paths: ["lib"] }, copying("site"), false],
  ["src/main", { prepare: "make" }, {}, true],
  ["src/main", { prepare: "make", paths: ["lib"] }, {}, false],
  ["a/data", { prepare: "make", paths: ["lib"] }, {}, true],
  ["a/v/main", { build_args: "V={{version}}" }, { "a/Dockerfile": "FROM scratch\nARG V\nCOPY v/$V /" }, true],
])("a change of %s selects the image with %j and %j: %p", async (path, fields, files, isSelected) => {
  expect(await planned(changed(path, fields, files))).toEqual(isSelected ? ["a"] : []);
});

test("a change of the defaults affects every image that takes them", async () => {
  const config = (platforms) => ({
    [CONFIG]: {
      slipway: 2,
      defaults: { platforms },
      images: { a: { paths: [] }, b: { paths: [], platforms: "amd64" } },
    },
  });
  expect(await planned(Repo.create(config("amd64")).branch("feature").write(config("arm64")))).toEqual(["a"]);
});

test("in format 2, plan releases every image, and marks an entry that only images.yaml can build", async () => {
  const repo = Repo.create({
    [CONFIG]: { slipway: 2, images: { a: {}, b: { sign: true, build_args: "C={{commit}}" } } },
  });
  const { matrix } = await plan(repo, ["--tag=1.2.3"]);
  expect(matrix.map(({ tag, pipeline_only }) => [tag, pipeline_only])).toEqual([
    ["1.2.3", undefined],
    ["1.2.3", "sign, build_args"],
  ]);
});

test.each(["--platforms=amd46", "--pull-request-platforms=linux/arm/v9"])("%s is refused", async (flag) => {
  const { code, stderr } = await slipway(changed("a/data"), ["images", "start", flag]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("must hold platforms")]);
});
