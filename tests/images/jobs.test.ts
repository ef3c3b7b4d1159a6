import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { CONFIG } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith, scratch } from "../support/scratch.ts";
import { spies } from "../support/spies.ts";

const SIX = ["arm/v7", "386", "arm64", "amd64", "s390x", "arm/v6"];
const CROSS =
  "FROM --platform=$BUILDPLATFORM golang AS tools\nFROM tools AS build\nRUN go build\nFROM scratch\nCOPY --from=build /a /";

async function start(file, files, flags = []) {
  const repo = Repo.create({ [CONFIG]: file, Dockerfile: "FROM scratch", ...files });
  const { outputs } = await succeed(repo, ["images", "start", "--all", "--registry=example.com/acme", ...flags]);
  return {
    repo,
    entry: JSON.parse(outputs.waves_json)[0][0],
    waves: outputs.waves_json,
    planned: outputs.planned_json,
  };
}

test.each([
  [
    2,
    { platforms: SIX },
    "FROM alpine\nRUN a",
    ["ubuntu-24.04 amd64,386,s390x qemu", "ubuntu-24.04-arm arm64,arm/v7,arm/v6 qemu"],
  ],
  [2, {}, "FROM alpine\nRUN a", ["ubuntu-24.04 amd64", "ubuntu-24.04-arm arm64"]],
  [2, { platforms: SIX }, CROSS, ["ubuntu-24.04 amd64,arm/v7,386,arm64,s390x,arm/v6"]],
  [2, { mode: "ko" }, "", ["ubuntu-24.04 amd64,arm64"]],
  [2, { smoke: [{}] }, CROSS, ["ubuntu-24.04 amd64", "ubuntu-24.04-arm arm64"]],
  [2, { runner_amd64: "own", runner_arm64: "own" }, "FROM alpine\nRUN a", ["own amd64,arm64 qemu"]],
  [2, {}, "FROM --platform=$BUILDPLATFORM alpine", ["ubuntu-24.04 amd64", "ubuntu-24.04-arm arm64"]],
  [1, {}, CROSS, ["ubuntu-24.04 amd64", "ubuntu-24.04-arm arm64"]],
])("in format %d, %j on %j takes these runners", async (slipway, fields, Dockerfile, expected) => {
  const { entry } = await start({ slipway, images: { a: fields } }, { Dockerfile });
  const legs = entry.legs.map(
    ({ runner, platform, needsQemu }) => `${runner} ${platform.replaceAll("linux/", "")}${needsQemu ? " qemu" : ""}`,
  );
  expect([legs, entry.finishesInBuild]).toEqual([expected, expected.length === 1]);
});

test.each([
  [{}, true, "failed"],
  [{ push: false }, true, "built"],
  [{ push: false }, false, "failed"],
])("%j, with no result and passed %p, is %s", async (fields, passed, status) => {
  const { repo, planned } = await start({ images: { a: fields } });
  const { code, outputs } = await slipway(repo, ["images", "collect", `--planned=${planned}`, `--passed=${passed}`]);
  expect([JSON.parse(outputs.images_json).a.status, code]).toEqual([status, Number(status === "failed")]);
});

test("a plan past 128 KiB reaches collect as a file, beside files that are not ours", async () => {
  const images = Object.fromEntries(Array.from({ length: 1500 }, (_, at) => [`service-${at}`, {}]));
  const folder = folderWith({ "report.txt": "not JSON" });
  const repo = Repo.create({ [CONFIG]: { images } });
  const started = await succeed(repo, ["images", "start", "--tag=service-1/v1.0.0", `--plan-dir=${folder}`]);
  expect(started.outputs.planned_json.length).toBeGreaterThan(128 * 1024);
  const { outputs } = await succeed(repo, ["images", "collect", `--result-dir=${folder}`, "--passed"]);
  expect(Object.keys(JSON.parse(outputs.images_json))).toHaveLength(1500);
});

describe("a plan too large for a job's output", () => {
  const many = (prefix, fields) => Array.from({ length: 256 }, (_, at) => [`${prefix}-${at}`, fields]);
  const defaults = { prepare: "make", toolchains: ["java@21"], labels: { "com.example.team": "platform" } };

  const inLevels = (count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, level) =>
        many(`level-${level}`, level ? { depends_on: [`level-${level - 1}-0`] } : {}),
      ).flat(),
    );

  async function startLarge() {
    const folder = scratch();
    const images = Object.fromEntries(many("a-service-with-a-long-name", {}));
    const started = await start({ slipway: 2, defaults, images }, {}, [`--plan-dir=${folder}`]);
    const file = join(folder, started.entry.workFile);
    return { ...started, file, toolchains: ["images", "toolchains", `--work=${JSON.stringify(file)}`] };
  }

  test("keeps each image's work in a file, and a job reads it", async () => {
    const { repo, entry, waves, toolchains } = await startLarge();

    expect(waves.length * 2).toBeLessThan(1_000_000);
    expect(entry).toMatchObject({ push: true, hasPrepare: true, workFile: expect.any(String) });
    const { outputs } = await succeed(repo, toolchains);
    expect(JSON.parse(outputs.versions_json)).toEqual({ java: "21" });
  });

  test("stops a job whose file was altered", async () => {
    const { repo, file, toolchains } = await startLarge();
    await Bun.write(file, (await Bun.file(file).text()).replace("java@21", "java@17"));
    const { code, stderr } = await slipway(repo, toolchains);
    expect([code, stderr]).toEqual([1, expect.stringContaining("is not as `images start` wrote it")]);
  });

  test("holds three full levels", async () => {
    const { waves } = await start({ images: inLevels(3) }, {}, [`--plan-dir=${scratch()}`]);
    expect(JSON.parse(waves).flat()).toHaveLength(768);
    expect(waves.length * 2).toBeLessThan(1_000_000);
  });

  test("stays whole without a folder for it", async () => {
    const { entry, waves } = await start({ images: inLevels(2) });
    expect(waves.length * 2).toBeGreaterThan(1_000_000);
    expect(entry.work.spec.name).toBe("level-0-0");
  });

  test("is refused where that is not enough", async () => {
    const repo = Repo.create({ [CONFIG]: { slipway: 2, defaults, images: inLevels(4) }, Dockerfile: "FROM scratch" });
    const flags = ["--all", "--registry=example.com/acme", `--plan-dir=${scratch()}`];
    const { code, stderr } = await slipway(repo, ["images", "start", ...flags]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("1024 images are due at once")]);
  });
});

test.each([
  [{ context: "web" }, { go: "1.24", node: "22" }],
  [{ toolchains: ["java@21", "go"] }, { java: "21", go: "1.24" }],
])("the prepare of %j gets the toolchains %j", async (fields, versions) => {
  const files = { "go.mod": "module m\ngo 1.24\n", "web/package.json": {}, "web/.nvmrc": "22" };
  const { repo, entry } = await start({ slipway: 2, images: { a: { prepare: "make", ...fields } } }, files);
  const { outputs } = await succeed(repo, ["images", "toolchains", `--work=${JSON.stringify(entry.work)}`]);
  expect([JSON.parse(outputs.versions_json), outputs.cache_paths]).toEqual([
    versions,
    expect.stringContaining("~/go/pkg/mod"),
  ]);
});

test("prepare gets the platform, the version and its package manager, and a dry run runs nothing", async () => {
  const fields = {
    prepare: 'pnpm build "$TARGETARCH$TARGETVARIANT" "$VERSION" "$MODE"',
    env: "MODE=fast",
    platforms: "arm/v7",
  };
  const { repo, entry } = await start(
    { slipway: 2, images: { a: fields } },
    { "package.json": { packageManager: "pnpm@9.1.0" } },
  );
  const { PATH, calls } = spies({ npx: "" });
  const env = { PATH: `${PATH.split(":")[0]}:/usr/bin:/bin` };
  const words = [
    "images",
    "prepare",
    `--work=${JSON.stringify(entry.work)}`,
    "--platform=linux/arm/v7",
    `--prepared-dir=${join(scratch(), "p")}`,
  ];
  await succeed(repo, [...words, "--dry-run"], { env });
  await succeed(repo, words, { env });
  expect(calls()).toEqual(["npx --yes pnpm@9.1.0 build armv7 main fast"]);
});

test("prepare gets the build secrets that it names, and no other", async () => {
  const fields = { prepare: 'echo "$KEY|$OTHER|$SLIPWAY_BUILD_SECRETS" > seen', prepare_secrets: ["KEY"] };
  const { repo, entry } = await start({ slipway: 2, images: { a: fields } });
  const words = ["images", "prepare", `--work=${JSON.stringify(entry.work)}`, "--platform=linux/amd64"];
  await succeed(repo, words, { env: { SLIPWAY_BUILD_SECRETS: JSON.stringify({ KEY: "one\ntwo", OTHER: "three" }) } });
  expect(repo.read("seen")).toBe("one\ntwo||\n");

  const without = await slipway(repo, words, { env: { SLIPWAY_BUILD_SECRETS: "OTHER=three" } });
  expect(without.code).toBe(2);
  expect(without.stdout + without.stderr).toContain("prepare_secrets has KEY, and build_secrets does not");
});

test("a job's other platforms are scanned, each as its own", async () => {
  const { repo, entry } = await start({ slipway: 2, images: { a: { scan: "critical" } } });
  const { PATH, calls } = spies({ trivy: "exit 1" });
  const { code } = await slipway(
    repo,
    ["images", "scan", `--work=${JSON.stringify(entry.work)}`, "--images=linux/arm64=a@sha256:1"],
    { env: { PATH } },
  );
  expect([code, calls()]).toEqual([
    1,
    [expect.stringContaining("--severity=CRITICAL --platform=linux/arm64 a@sha256:1")],
  ]);
});
