import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseJson } from "../../scripts/lib/core/files/json-file.ts";
import { LIMITS, sized } from "../../scripts/lib/core/files/limits.ts";
import { newTextFile } from "../../scripts/lib/core/files/text-file.ts";
import { parseYaml } from "../../scripts/lib/core/files/yaml-file.ts";
import { selectPaths } from "../../scripts/lib/core/paths/patterns.ts";
import { goPattern } from "../../scripts/lib/images/dockerfile/patterns.ts";
import { addEntry } from "../../scripts/lib/releases/changelog/add.ts";
import { READERS } from "../fuzz/readers.ts";
import { seeded } from "../support/random.ts";
import { execute } from "../support/run.ts";
import { ROOT } from "../support/scratch.ts";

const yaml = (text) => parseYaml(newTextFile("a.yaml", text)).value;
const matches = (glob, path) => selectPaths([glob], [path])(path);

test("what is too much is refused, with the reason", () => {
  const bomb = Array.from({ length: 12 }, (_, at) => `a${at}: &a${at} [${at ? Array(9).fill(`*a${at - 1}`) : ""}]`);
  expect(() => yaml(bomb.join("\n"))).toThrow("more than a million values");
  expect(() => parseJson(newTextFile("a.json", "[".repeat(100_000)))).toThrow("nested more than 100 deep");
  expect(() => addEntry(`## Unreleased\n\n${"- ".repeat(5000)}a`, "added", "New")).toThrow("nested more than 32 deep");
  expect(() => matches("+(a*)*(a*)b", "a")).toThrow("too intricate");
});

test.each([
  ["src/*-*-*-*.{js,ts}", "src/a-b-c-d.ts", "src/a-b-c.ts"],
  ["src/*-*-*-*.[jt]s", "src/a-b-c-d.js", "src/a-b-c-d.cs"],
  ["{src/new,lib}/*-*-*-*.{js,{c,m}ts}", "src/new/a-b-c-d.mts", "src/a-b-c-d.mts"],
  ["*a*a*a*a*a*a*a*.{b,c}", `${"a".repeat(200)}.c`, "a".repeat(200)],
])("%s has many stars beside other syntax, and is matched", (glob, match, miss) => {
  expect([matches(glob, match), matches(glob, miss)]).toEqual([true, false]);
});

test("what is merely much gets its answer", () => {
  expect(yaml(`- &a 1\n${"- *a\n".repeat(5000)}`)).toHaveLength(5001);
  for (const [glob, start] of [
    ["**/".repeat(18), "a/".repeat(40)],
    ["*a".repeat(14), "a".repeat(200)],
  ])
    expect([matches(`${glob}b`, `${start}b`), matches(`${glob}b`, `${start}c`)]).toEqual([true, false]);
  expect(matches("{a/**/*.ts,b/**/*.ts,c/**/*.ts,d/**/*.ts,e/**/*.ts}", "e/f/g.ts")).toBe(true);
});

test("patterns with many stars mean what a regular expression of them does", () => {
  const SOURCES = { "*": "[^/]*", "**/": "(?:.*/)?", "?": "[^/]", a: "a", b: "b", "/": "/" };
  for (let seed = 0; seed < 3000; seed++) {
    const { list, pick } = seeded(seed);
    const pieces = Array.from({ length: 4 }, () => [
      pick(["*", "**/"]),
      pick(["a", "b", "?"]),
      ...list(1, () => "/"),
    ]).flat();
    const path = list(12, () => pick(["a", "b", "a", "b", "/"])).join("");
    const expected = new RegExp(`^${pieces.map((piece) => SOURCES[piece]).join("")}(?:/|$)`).test(path);
    expect(goPattern(pieces.join(""))(path), `${pieces.join("")} ${path}`).toBe(expected);
  }
});

test("docs/limits.md states each limit", () => {
  const table = readFileSync(join(ROOT, "docs/limits.md"), "utf8");
  for (const [name, value] of Object.entries(LIMITS))
    expect(table).toMatch(new RegExp(`\\b${name.endsWith("Bytes") ? sized(value) : value.toLocaleString("en")}\\b`));
});

test("a short run of the fuzzer finds nothing", async () => {
  expect(
    await execute([process.execPath, join(ROOT, "tests/fuzz/run.ts"), "40"], { env: { FUZZ_UNTIMED: "1" } }),
  ).toMatchObject({
    code: 0,
    stdout: `${40 * Object.keys(READERS).length} inputs.\n`,
  });
});
