import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scriptNames } from "../scripts/lib/core/script/registry.ts";
import { generatedFiles } from "../tools/generate.ts";
import { Repo } from "./support/repo.ts";
import { execute, mustExecute, slipway } from "./support/run.ts";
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

test("--help lists every script once, the core first", async () => {
  const listed = (await mustExecute([`${ROOT}/scripts/run.sh`, "--help"], { env: process.env })).match(
    /(?<=^ {2})[a-z-]+/gm,
  );
  expect(listed.slice(0, 5)).toEqual(["plan", "docker-test", "changelog", "wiki-branch", "pages-preview"]);
  expect(listed.toSorted()).toEqual(scriptNames().toSorted());
});

test("each caller in the docs passes doctor", async () => {
  const pages = await Promise.all(
    ["README.md", ...new Bun.Glob("docs/*.md").scanSync(ROOT)].map((path) => Bun.file(`${ROOT}/${path}`).text()),
  );
  const callers = pages.flatMap((page) => page.match(/(?<=^```yaml\n)on:[^`]*/gm) ?? []);
  const files = callers.map((text, at) => [`.github/workflows/${at}.yaml`, text.replaceAll("@REF", "@v1")]);
  const repo = Repo.create({
    ...Object.fromEntries(files),
    ".github/images.json": { images: { a: {} } },
    Dockerfile: "FROM a",
  });
  const { stderr, outputs } = await slipway(repo, ["sync", "doctor"]);
  expect([callers.length > 9, outputs.findings], stderr).toEqual([true, "0"]);
});
