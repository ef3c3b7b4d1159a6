import { expect, test } from "bun:test";
import { Repo } from "../support/repo.ts";
import { PIN, sync } from "./support.ts";

async function findings(images, files) {
  const repo = Repo.create({ ...files, ".github/images.json": { images } });
  await sync(repo, "add", "images", ...PIN);
  const { code, stderr } = await sync(repo, "doctor");
  return [code, stderr.trim()];
}

const APP = { app: { context: "app" } };

test.each([
  [{ app: { context: "gone" } }, "", "error: .github/images.json:4:7: app: its context, gone, does not exist."],
  [{ app: { context: "app", dockerfile: "X" } }, "", "images.json:5:7: app: its Dockerfile, app/X, does not exist."],
  [{ app: { context: "app", target: "x" } }, "FROM a", "images.json:5:7: app: the Dockerfile has no stage x."],
  [{ app: { context: "app", build_contexts: "a=b" } }, "FROM a", "images.json:5:7: app: its context a, b, does not"],
  [APP, "FROM a\nCOPY gone /", "error: app/Dockerfile:2: app: there is no gone in its context, app."],
  [APP, "FROM a\nCOPY secret /", "app/Dockerfile:2: app: its ignore file leaves secret out of the context."],
  [APP, "ARG BASE\nFROM $BASE", "app/Dockerfile:2: app: the ARG BASE is required, and has no value."],
  [APP, "FROM a\nARG V\nRUN echo $\u007bV:?}", "app/Dockerfile:3: app: the ARG V is required, and has no value."],
  [{ ...APP, base: { context: "base" } }, "FROM base", 'app/Dockerfile:1: app: it is built on base, as base. Add "de'],
])("%j with %j is an error", async (images, text, message) => {
  const files = {
    "app/Dockerfile": text,
    "app/secret": "",
    "app/.dockerignore": "secret",
    "base/Dockerfile": "FROM a",
  };
  expect(await findings(images, files)).toEqual([1, expect.stringContaining(message)]);
});

test.each(["dist/app", "made.bin"])("a missing %s is only a warning, since a step may make it", async (source) => {
  expect(await findings(APP, { "app/Dockerfile": `FROM a\nCOPY ${source} /`, ".gitignore": "*.bin" })).toEqual([
    0,
    expect.stringMatching(/^warning: app\/Dockerfile:2: app: there is no .* A step before the build has to make it/),
  ]);
});

test("a chain deeper than the workflow builds is named", async () => {
  const chain = (length) =>
    Object.fromEntries(Array.from({ length }, (_, at) => [`i${at}`, { depends_on: at ? [`i${at - 1}`] : [] }]));
  expect(await findings(chain(8), { Dockerfile: "FROM a" })).toEqual([0, ""]);
  expect(await findings(chain(9), { Dockerfile: "FROM a" })).toEqual([
    1,
    expect.stringContaining("i8: with its bases it is 9 images deep, and images.yaml builds 8."),
  ]);
});
