import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { GitHub } from "../support/github/server.ts";
import { slipway } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { DOCKER, GO } from "./inference-fixture.ts";
import { ALL, CATALOG, CONFIG, infer, monorepo, plan, planned, pullRequest, withoutDocker } from "./support.ts";

for (const { images, files, reads } of [DOCKER, GO]) {
  test.each(Object.keys(images))("%s reads exactly its files", async (name) => {
    expect(await infer(files, images[name])).toEqual({ widened: undefined, reads: reads[name] });
  });
}

test.each([
  ["RUN --mount=type=bind,source=a,target=/x --mount=type=cache,target=/b true", ["a"]],
  ["RUN --mount=target=/x true", ["a", "b"]],
  ["ADD https://example.com/a /a", []],
  ["ARG X\nCOPY $\u007bX:-b} '$X' /", ["b"]],
  ["COPY a /\nFROM other\nRUN --mount=from=0,source=b true", ["a"]],
  ["COPY a /a\nRUN python << EOF\nfrom os import path\nEOF", ["a"]],
  ["RUN --mount=type=BIND,source=b,target=/x true", ["b"]],
  ["ARG V=a.1\nCOPY $\u007bV%.*} /", ["a"]],
  ["COPY --exclude=a --exclude=Dockerfile . /", ["b"]],
])("%j reads %j", async (lines, reads) => {
  expect((await infer({ Dockerfile: `FROM base\n${lines}`, a: "", b: "" }, {})).reads.slice(1)).toEqual(reads);
});

test.each([
  ["FROM a\nARG TARGETARCH\nCOPY bin/$TARGETARCH/x /", {}, ["bin/amd64/x", "bin/arm64/x"]],
  [
    "FROM a AS s-amd64\nCOPY bin/amd64 /\nFROM a AS s-arm64\nCOPY bin/arm64/x /\nFROM s-$TARGETARCH",
    {},
    ["bin/amd64/x", "bin/amd64/y", "bin/arm64/x"],
  ],
  ["ARG V=3.20.1\nFROM alpine:$\u007bV%.*}\nCOPY other /", {}, ["other"]],
  ["FROM a\nARG S\nCOPY $\u007bS:?} /", { build_args: "S=other" }, ["other"]],
  ["# escape=`\nFROM a\nCOPY `\n  other C:\\to\\", {}, ["other"]],
  ["FROM a\nCOPY --from=tools x /", { build_contexts: "tools=bin/amd64" }, ["bin/amd64/x"]],
  ["FROM tools", { build_contexts: "tools=bin/arm64\nunused=bin/amd64" }, ["bin/arm64/x"]],
  ["FROM a AS b\nCOPY other /\nFROM b", { build_contexts: "b=docker-image://c" }, []],
])("%j with %j is resolved", async (Dockerfile, fields, reads) => {
  const files = { Dockerfile, "bin/amd64/x": "", "bin/amd64/y": "", "bin/arm64/x": "", other: "" };
  expect(await infer(files, fields)).toEqual({ widened: undefined, reads: ["Dockerfile", ...reads] });
});

test.each([
  ["FROM a\nCOPY $FROM_THE_BASE /", "$FROM_THE_BASE has no known value"],
  ["FROM a\nFETCH x /", "the instruction FETCH is not known"],
  ["FROM a\nCOPY --also=y x /", "COPY --also is not known"],
  ["FROM a\nRUN --mount=type=overlay true", "the mount type overlay"],
  ["FROM a AS b\nONBUILD COPY x /\nFROM b", "ONBUILD"],
  ["# syntax=example.com/other\nFROM a", "syntax=example.com/other"],
  ["FROM a\nRUN <<END\nnever closed", "has no end"],
  ["", "no stage"],
])("%j widens to the context, with the reason", async (text, reason) => {
  const result = await infer({ "app/Dockerfile": text, "app/x": "", outside: "" }, { context: "app" });
  expect(result).toEqual({ widened: expect.stringContaining(reason), reads: ["app/Dockerfile", "app/x"] });
});

const DOCKERFILES = { "api/Dockerfile": "FROM a\nCOPY api/ go.mod /" };
const INFERRED = { images: { api: { dockerfile: "api/Dockerfile" } } };

test("plan says which instruction reads a changed file, and sees new, deleted and linked ones", async () => {
  const repo = monorepo(INFERRED, DOCKERFILES);
  expect(await planned(repo.write({ "web/app.ts": "2" }))).toEqual([]);
  expect((await plan(repo.write({ "api/main.go": null }))).stdout).toContain(
    "api/main.go is read as api/ in api/Dockerfile",
  );
  repo.git("checkout", ".");
  expect(await planned(repo.write({ ".dockerignore": "api" }))).toEqual(["api"]);
  repo.write({ ".dockerignore": null, "go.mod": null });
  symlinkSync("Makefile", join(repo.folder, "go.mod"));
  const base = repo.commit();
  expect((await plan(repo.write({ Makefile: "2" }), ["--base", base])).stdout).toContain(
    "since go.mod is a symbolic link",
  );
});

test("a checkout that is not the planned commit never costs a rebuild", async () => {
  const repo = monorepo(INFERRED, DOCKERFILES);
  const base = repo.commit({ "api/Dockerfile": "FROM a\nCOPY web /" });
  const head = repo.commit({ "web/app.ts": "2" });
  expect(await planned(repo.switch("main"), ["--base", base, "--head", head])).toEqual(["api"]);
});

test("an affected base makes its dependants affected, in waves", async () => {
  const image = (paths, ...depends_on) => ({ paths, depends_on });
  const images = {
    top: image([], "middle", "other"),
    middle: image([], "base"),
    base: image(["api"]),
    other: image(["web"]),
  };
  const { names, outputs, stdout } = await plan(monorepo({ images }).write({ "api/main.go": "2" }));
  expect([names, stdout.includes("it depends on middle, which is rebuilt")]).toEqual([["top", "middle", "base"], true]);
  expect(JSON.parse(outputs.waves_json)).toMatchObject([
    [{ image_name: "base" }],
    [{ built_bases: "base" }],
    [{ built_bases: "middle" }],
  ]);
});

test.each([
  [
    { x: { depends_on: ["a"] }, a: { depends_on: ["b"] }, b: { depends_on: ["a"] } },
    "depends_on has a cycle: a -> b -> a.",
  ],
  [{ a: { depends_on: ["bsae"] }, base: {} }, "Did you mean base?"],
])("a bad depends_on is refused (%#)", async (images, message) => {
  expect(await slipway(folderWith({ [CONFIG]: { images } }), ["plan"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test("--audit lists what declared paths miss, and they keep their meaning", async () => {
  const catalog = { images: { api: { ...INFERRED.images.api, paths: ["api"] } } };
  const repo = monorepo(catalog, DOCKERFILES).write({ "go.mod": "2" });
  expect(await slipway(repo, ["plan", "--audit"])).toMatchObject({
    code: 1,
    stdout: "api reads 1 file that no path covers:\n  go.mod\n",
  });
  expect(await planned(repo)).toEqual([]);
  expect(
    (await slipway(repo.write({ [CONFIG]: { ...catalog, shared_paths: ["go.mod"] } }), ["plan", "--audit"])).code,
  ).toBe(0);
});

test("--audit says so when no image declares paths", async () => {
  const { code, stdout } = await slipway(monorepo(INFERRED, DOCKERFILES), ["plan", "--audit"]);
  expect([code, stdout]).toEqual([0, expect.stringContaining("Nothing was audited")]);
});

test("the summary draws what is rebuilt with its bases, where there are any", async () => {
  const images = {
    app: { paths: ["api"], depends_on: ["base"] },
    base: { paths: ["worker"] },
    web: { paths: ["web"] },
  };
  const repo = monorepo({ images });
  expect((await plan(repo.write({ "web/app.ts": "2" }))).summary).not.toContain("mermaid");
  expect((await plan(repo.write({ "api/main.go": "2" }))).summary).toContain(
    '```mermaid\nflowchart LR\n  n0["base"]:::unchanged\n  n1["app"]\n  n2["web"]\n  n0 --> n1\n',
  );
});

test("without buildx, a bake image is rebuilt for any change, and the plan says why", async () => {
  const repo = monorepo({ images: { api: { mode: "bake" } } }, { "docker-bake.hcl": "" });
  const env = withoutDocker();
  const { names, stdout } = await plan(repo.write({ "web/app.ts": "2" }), [], { env });
  expect([names, stdout]).toEqual([["api"], expect.stringContaining("docker buildx, which reads bake files, is not")]);
});

test("last-success remembers a failed build, and a change that was undone since", async () => {
  using github = new GitHub();
  const repo = monorepo(CATALOG);
  const run = (head_sha, conclusion, more) =>
    github.runs.push({
      path: ".github/workflows/ci.yaml",
      head_branch: "feature",
      event: "push",
      head_sha,
      conclusion,
      ...more,
    });
  const env = { ...github.env, GITHUB_WORKFLOW_REF: `${github.slug}/.github/workflows/ci.yaml@refs/heads/feature` };
  const since = (event = { name: "push", ref: "refs/heads/feature" }) =>
    planned(repo, ["--base", "last-success"], { env, event });
  expect(await since()).toEqual(ALL);
  run(repo.sha(), "success");
  run(repo.commit({ "api/main.go": "2", "web/app.ts": "2" }), "failure");
  run(repo.sha(), "success", { path: ".github/workflows/other.yaml" });
  const failed = repo.sha();
  repo.git("checkout", "main", "--", "web");
  repo.commit();
  expect(await since()).toEqual(["web", "api"]);
  expect(await since(pullRequest(failed, repo.sha()).event)).toEqual(["web"]);
  github.fail("actions/list-workflow-runs", { status: 403 });
  expect(await since()).toEqual(ALL);
});
