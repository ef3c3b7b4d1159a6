import { expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { monorepo } from "../plan/support.ts";
import { HOSTILE_FILES } from "../support/hostile.ts";
import { execute, mustExecute } from "../support/run.ts";
import { folderWith, ROOT, scratch } from "../support/scratch.ts";
import { NpmMirror } from "./support/npm-mirror.ts";
import { commitSource } from "./support/source.ts";

const LAUNCHER = join(ROOT, "scripts/run.sh");
const BASICS =
  "bash sh env git node npm uname mkdir mktemp rm mv cp chmod find cksum readlink tar gzip sha512sum sed basename tee sleep";

/** A user with an empty home, and a PATH with no Bun and no curl. */
function newMachine(mirror, extra = []) {
  const bin = scratch();
  for (const name of [...BASICS.split(" "), ...extra]) symlinkSync(Bun.which(name), join(bin, name));
  return { PATH: bin, HOME: scratch(), SLIPWAY_NPM_REGISTRY: mirror.url };
}

const SOURCES = {
  "npm pack's tarball": async ({ folder }) =>
    join(folder, await mustExecute(["npm", "pack", "--silent"], { cwd: folder })),
  "a git URL": ({ url }) => `git+${url}`,
};

test.each(Object.keys(SOURCES))("installed from %s, slipway works on a machine without Bun", async (kind) => {
  using mirror = new NpmMirror();
  const env = newMachine(mirror);
  const prefix = folderWith({ "package.json": {} });
  const spec = await SOURCES[kind](commitSource());
  await mustExecute(["npm", "install", "--no-audit", "--no-update-notifier", "--registry", mirror.url, spec], {
    cwd: prefix,
    env,
  });
  const slipway = join(prefix, "node_modules/.bin/slipway");

  const cwd = monorepo(undefined, HOSTILE_FILES).write({ "api/main.go": "2" });
  const first = await execute([slipway, "plan"], { cwd, env });
  expect(first.stderr).toStartWith(`Installing Bun ${Bun.version}`);
  expect(first.stdout).toContain("build  api");
  expect(existsSync(join(cwd.folder, "was-run"))).toBe(false);

  mirror.requests = [];
  expect(await execute([slipway, "plan"], { cwd, env })).toEqual({ code: 0, stdout: first.stdout, stderr: "" });
  expect(await mustExecute([slipway, "--help"], { cwd, env })).toMatch(/^ {2}plan +Decide/m);
  expect(mirror.requests).toEqual([]);
});

test("simultaneous first runs all succeed, whatever the job's registry settings", async () => {
  using mirror = new NpmMirror();
  const nowhere = "http://127.0.0.1:9";
  const env = { ...newMachine(mirror, ["curl"]), npm_config_registry: nowhere, BUN_CONFIG_REGISTRY: nowhere };
  await Bun.write(join(env.HOME, ".npmrc"), `registry=${nowhere}`);
  const runs = await Promise.all([1, 2, 3, 4].map(() => execute([LAUNCHER, "--help"], { env })));
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(readdirSync(join(env.HOME, ".cache/slipway"))).toHaveLength(2);
});

test.each([[["curl"]], [[]]])(
  "with %j, a download with the wrong checksum is refused, and nothing of it runs or stays",
  async (tools) => {
    using mirror = new NpmMirror();
    const forged = folderWith({
      "package/bin/bun": '#!/bin/sh\n: >"$HOME/was-run"',
      "package/package.json": { name: "a", version: "1.0.0" },
    });
    await mustExecute(["tar", "czf", "forged", "package"], { cwd: forged });
    mirror.corrupt = Bun.file(join(forged, "forged"));
    const env = newMachine(mirror, tools);
    expect(await execute([LAUNCHER, "--help"], { env })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("does not match its checksum"),
    });
    expect([readdirSync(join(env.HOME, ".cache/slipway")), readdirSync(env.HOME)]).toEqual([[], [".cache"]]);
  },
);

test("a Bun of the pinned version on the PATH saves the download; another version is left alone", async () => {
  using mirror = new NpmMirror();
  const env = newMachine(mirror);
  symlinkSync(process.execPath, join(env.PATH, "bun"));
  await mustExecute([LAUNCHER, "--help"], { env });
  expect(mirror.requests.join()).not.toContain("@oven");

  const other = newMachine(mirror);
  other.PATH += `:${folderWith({ bun: "#!/bin/sh\necho 0.1.0" })}`;
  expect(await mustExecute([LAUNCHER, "--bun", "--version"], { env: other })).toBe(Bun.version);
});

test("a passing fault is outlasted, and an outage is one line", async () => {
  using mirror = new NpmMirror();
  const env = newMachine(mirror, ["curl"]);
  const start = async (refuses) => {
    mirror.refuses = refuses;
    const { code, stderr } = await execute([LAUNCHER, "--version"], { env });
    return [
      code,
      ...stderr
        .trim()
        .split("\n")
        .filter((line) => line && !line.startsWith("Installing")),
    ];
  };
  expect(await start(() => true)).toEqual([1, expect.stringMatching(/^error: Could not download Bun .*503/)]);
  expect(mirror.requests).toHaveLength(3);
  const isLost = (path) => !path.includes("@oven") || mirror.requests.length === 4;
  expect(await start(isLost)).toEqual([1, expect.stringMatching(/^error: Could not install the dependencies .*503/)]);
  expect(await start(() => false)).toEqual([0]);
});

test("a cache that has lost a file heals, and what has not been used for a month goes", async () => {
  using mirror = new NpmMirror();
  const env = { ...newMachine(mirror, ["curl"]), SLIPWAY_TYPE: "added", SLIPWAY_TEXT: "An entry" };
  const cache = join(env.HOME, ".cache/slipway");
  for (const name of ["bun-0.1.0", "dependencies-1", "of-the-user"]) {
    mkdirSync(join(cache, name), { recursive: true });
    utimesSync(join(cache, name), 0, 0);
  }
  const add = () => mustExecute([LAUNCHER, "changelog", "add"], { cwd: scratch(), env });
  await add();
  expect(readdirSync(cache).sort()).toEqual([
    expect.stringContaining(Bun.version),
    expect.stringMatching(/^dependencies-\d+-/),
    "of-the-user",
  ]);
  for (const lost of [
    "bun-*/bun",
    "**/micromark/index.js",
    "**/script/launch.ts",
    "**/messages/log.ts",
    "**/scripts/changelog.ts",
  ]) {
    rmSync(new Bun.Glob(lost).scanSync({ cwd: cache, absolute: true }).next().value);
    expect(await add(), lost).toContain("Added the entry");
  }
});

test("in a job's container, whose checkout is another user's, git is told to trust that one", async () => {
  const cwd = monorepo().write({ "api/main.go": "2" });
  await mustExecute(["chown", "-R", "1001", cwd.folder]);
  const { SLIPWAY_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  const env = { SLIPWAY_CACHE_DIR, XDG_CACHE_HOME, GIT_CONFIG_GLOBAL: join(scratch(), "config") };
  const plan = (more) => execute([LAUNCHER, "plan"], { cwd, env: { ...env, ...more } });
  expect((await plan()).stderr).toContain("dubious ownership");
  expect((await plan({ GITHUB_WORKSPACE: cwd.folder })).stdout).toContain("build  api");
});
