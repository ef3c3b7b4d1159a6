import { expect, test } from "bun:test";
import { cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { CONFIG } from "./plan/support.ts";
import { HOSTILE_FILES } from "./support/hostile.ts";
import { execute } from "./support/run.ts";
import { folderWith, ROOT, scratch, writeFiles } from "./support/scratch.ts";
import { spies } from "./support/spies.ts";

const LAUNCHER = join(ROOT, "scripts/run.sh");

// The user's own cache, which `npm test` has filled. First runs are tested end to end, against a local registry.
const { SLIPWAY_CACHE_DIR, XDG_CACHE_HOME } = process.env;
const env = { SLIPWAY_CACHE_DIR, XDG_CACHE_HOME };

test("--help lists every script, also through a link to the launcher", async () => {
  const bin = join(scratch(), "slipway");
  symlinkSync(LAUNCHER, bin);
  const { code, stdout } = await execute([bin, "--help"], { env });
  expect(code).toBe(0);
  for (const name of readdirSync(join(ROOT, "actions"))) expect(stdout).toContain(`\n  ${name} `);
});

test("an unknown script is bad usage", async () => {
  const result = await execute([LAUNCHER, "paln"], { env });
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("Did you mean plan?") });
});

test("a caller's settings and modules have no effect, even with Slipway inside the caller's folder", async () => {
  const cwd = folderWith({
    ...HOSTILE_FILES,
    [CONFIG]: '{"images": {"api": {}}} // A comment brings in a dependency.',
  });
  for (const name of ["scripts", "package.json", "bun.lock", "bunfig.toml", "tsconfig.json"]) {
    cpSync(join(ROOT, name), join(cwd, ".slipway", name), { recursive: true });
  }
  const command = [".slipway/scripts/run.sh", "plan", "--all", "--json"];
  const { stdout, stderr } = await execute(command, { cwd, env });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout).matrix_json).toEqual([{ image_name: "api", tag: "local", tests: [] }]);
  expect(existsSync(join(cwd, "was-run"))).toBe(false);
  expect(existsSync(join(cwd, ".slipway/node_modules"))).toBe(false);

  writeFiles(cwd, { "tsconfig.json": "{broken", "package.json": "{broken", "bunfig.toml": "[broken" });
  expect(await execute(command, { cwd, env })).toEqual({ code: 0, stdout, stderr: "" });
});

test("a failed install ends the run also where bash does not stop at a failed subshell, as 3.2 does not", async () => {
  const copy = scratch();
  for (const name of ["scripts", "package.json"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  const text = await Bun.file(LAUNCHER).text();
  writeFiles(copy, {
    "scripts/run.sh": text.replace("set -euo", "set -uo").replace("  (\n    trap", "  (\n    set -e; trap"),
  });
  const { PATH } = spies({ bun: "", curl: "echo refused >&2; exit 7" });
  const outage = { PATH, SLIPWAY_CACHE_DIR: scratch() };
  const { code, stderr } = await execute(["bash", "scripts/run.sh", "--version"], { cwd: copy, env: outage });
  expect([code, stderr.trim().split("\n").at(-1)]).toEqual([1, expect.stringContaining("Could not download Bun")]);
});

test("in a job's container without bash, an action says what is missing", async () => {
  const [{ if: condition, shell, run }] = Bun.YAML.parse(await Bun.file(`${ROOT}/actions/plan/action.yml`).text()).runs
    .steps;
  const check = (PATH) => execute([Bun.which(shell), "-ec", run], { env: { PATH } });
  expect(condition).toBe("job.container.id");
  expect(await check(scratch())).toMatchObject({ code: 1, stdout: expect.stringContaining("apk add bash") });
  expect(await check(process.env.PATH)).toMatchObject({ code: 0, stdout: "" });
});
