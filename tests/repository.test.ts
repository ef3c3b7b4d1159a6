import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scriptNames } from "../scripts/lib/core/script/registry.ts";
import { generatedFiles } from "../tools/generate.ts";
import { execute } from "./support/run.ts";
import { ROOT } from "./support/scratch.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const find = (glob) => [...new Bun.Glob(glob).scanSync({ cwd: ROOT })];

test("generated files are up to date: run `npm run generate`", async () => {
  const generated = await generatedFiles();
  for (const [path, text] of Object.entries(generated)) expect(read(path), path).toBe(text);
  const byHand = readdirSync(join(ROOT, ".github/workflows")).filter((file) => !generated[`.github/workflows/${file}`]);
  expect(byHand).toEqual(["self-release.yaml"]);
  expect(readdirSync(join(ROOT, "actions")).sort()).toEqual(scriptNames());
});

test("the pinned Bun is the one that runs, and has its checksums", () => {
  expect(JSON.parse(read("package.json")).packageManager).toBe(`bun@${Bun.version}`);
  for (const line of read("scripts/bun.sha512").trim().split("\n")) expect(line).toEndWith(`-${Bun.version}.tgz`);
});

test("links between the docs lead somewhere", () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, "")
      .replaceAll(" ", "-");
  for (const page of [...find("*.md"), ...find("docs/*.md")]) {
    const prose = read(page).replace(/```.*?```|`[^`\n]*`/gs, "");
    for (const [, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const headings = read(path ? join(dirname(page), path) : page).match(/(?<=^#+ ).*/gm) ?? [];
      if (anchor) expect(headings.map(slug), `${page} links to ${path}`).toContain(anchor);
    }
  }
});

test("the demo shows a plan with reasons", async () => {
  const { code, stdout } = await execute([process.execPath, "tools/demo.ts"], { cwd: ROOT });
  expect(code).toBe(0);
  expect(stdout).toContain("build  worker  services/worker/retry.go matches services/worker/**");
});
