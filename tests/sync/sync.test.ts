import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import { templates } from "../support/workflows.ts";
import { PIN, sync } from "./support.ts";

const IMAGES = ".github/workflows/images.yaml";

const SERVICES = {
  "api/Dockerfile": "FROM a\nCOPY shared api /",
  "web/Dockerfile": "FROM a\nCOPY index.html /",
  "web/index.html": "",
  "web/tests/smoke/run.sh": "",
  "shared/a": "",
  "tests/fixtures/Dockerfile": "",
};

test("init writes what fits, says what is left to do, and overwrites nothing", async () => {
  const mine = { ".github/workflows/changelog.yml": "name: Mine\n" };
  const repo = Repo.create({ ...SERVICES, ...mine, "CHANGELOG.md": "", "docs/index.html": "" });
  repo.git("branch", "-m", "master");
  const { stdout, outputs } = await succeed(repo, ["sync", "init", ...PIN]);
  expect(JSON.parse(outputs.written)).toEqual(
    expect.arrayContaining([IMAGES, ".github/workflows/reports.yaml", ".github/images.json"]),
  );
  expect(stdout).toMatch(/kept +.github\/workflows\/changelog.yml[\s\S]*images: Require the check/);
  expect(repo.read(IMAGES)).toMatch(/branches: \[master\][\s\S]*uses: acme\/ci\/.github\/workflows\/images.yaml@v1\n/);
  expect(repo.read(".github/workflows/reports.yaml")).toContain("source: docs");
  expect(JSON.parse(repo.read(".github/images.json")).images).toEqual({
    api: { context: ".", dockerfile: "api/Dockerfile" },
    web: { context: "web", dockerfile: "Dockerfile", tests: ["smoke"] },
  });
  expect((await sync(repo, "doctor")).code).toBe(0);
  expect((await sync(repo.write({ [IMAGES]: `${repo.read(IMAGES)}# edited\n` }), "init")).outputs.written).toBe("[]");
});

test("add takes the pin in use, and every template passes doctor", async () => {
  const release = {
    ".github/release-please-config.json": { packages: { ".": {} } },
    ".github/release-please-manifest.json": { ".": "1.0.0" },
  };
  const repo = Repo.create({ ...SERVICES, ...release, "tests/smoke/run.sh": "" });
  expect((await sync(repo, "add", "npm-release", ...PIN)).stdout).toContain("Set the secret NPM_TOKEN.");
  expect((await sync(repo, "add", "imgaes")).stderr).toContain("Did you mean images?");
  const render = ({ name, text }) => [
    `.github/workflows/${name}`,
    text.replaceAll("OWNER/slipway", "acme/ci").replaceAll("@REF", "@v1"),
  ];
  await succeed(repo, ["sync", "add", "images"]);
  expect(repo.read(IMAGES)).toContain("acme/ci/.github/workflows/images.yaml@v1");
  repo.write(Object.fromEntries(templates.filter(({ name }) => name !== "images.yaml").map(render)));
  expect(readdirSync(join(repo.folder, ".github/workflows"))).toHaveLength(templates.length);
  expect(await sync(repo, "doctor")).toMatchObject({ code: 0, stderr: "" });
});

test("update moves the pins and nothing else", async () => {
  const caller = (ref, version) =>
    `# Mine: acme/slipway/actions/plan@v1\r\non: push\r\njobs:\r\n  a:\r\n    uses: "acme/slipway/.github/workflows/plan.yaml@${ref}"${version}\r\n    with: { gh-workflows-ref: ${ref}, all: true }\r\n` +
    `  b:\r\n    steps:\r\n      - uses: acme/slipway/actions/plan@${ref}  # keep this\r\n      - uses: other/ci/actions/plan@v1\r\n`;
  const repo = Repo.create({ [IMAGES]: caller("v1", " # v1.0.0") });
  expect((await sync(repo, "update", "--ref", "v2", "--check")).code).toBe(1);
  expect(repo.read(IMAGES)).toBe(caller("v1", " # v1.0.0"));
  await succeed(repo, ["sync", "update", "--ref", "v2"]);
  expect(repo.read(IMAGES)).toBe(caller("v2", ""));
  expect((await sync(repo, "update", "--ref", "v2", "--check")).code).toBe(0);
});

test("doctor finds each mistake, with its file and line", async () => {
  const caller = `on: push
permissions: { contents: write }
jobs:
  a:
    uses: acme/slipway/.github/workflows/reports.yaml@v1
    with:
      sorce: site
      squash: "yes"
      build-command: make
      gh-workflows-ref: v0
    secrets: { other: x }
  b:
    steps:
      - uses: acme/slipway/actions/plan@v2
      - uses: acme/slipway/actions/nothing@v1
      - uses: other/ci/actions/nothing@v9
`;
  const repo = Repo.create({
    [IMAGES]: caller,
    ".github/workflows/broken.yaml": "a: [",
    ".github/images.json": { images: { api: { tests: ["smoke"] } } },
  });
  const { code, stderr } = await sync(repo, "doctor");
  expect([
    code,
    ...stderr
      .trim()
      .split("\n")
      .map((line) => line.replace(/^error: .*?(\w+\.\w+:\d+):\d+:/, "$1")),
  ]).toEqual([
    1,
    expect.stringContaining("broken.yaml:1 Not valid YAML"),
    "images.yaml:4 The called workflow needs permissions that this job does not grant. Add pages: write, pull-requests: write.",
    "images.yaml:7 There is no input sorce. Did you mean source?",
    'images.yaml:8 squash must be a boolean, got "yes".',
    "images.yaml:6 The input source is required.",
    "images.yaml:11 There is no secret other.",
    "images.yaml:10 gh-workflows-ref is v0, but uses: has v1.",
    "images.yaml:14 This uses v2, and other calls v1. Run `slipway sync update`.",
    "images.yaml:15 Slipway has no actions/nothing.",
    "images.json:3 api: its Dockerfile, Dockerfile, does not exist.",
    "images.json:5 The suite smoke has no tests/smoke/run.sh.",
  ]);
});

test("add and doctor name the policy that pull_request_target needs, and such a caller still passes", async () => {
  const repo = Repo.create({ README: "" });
  expect((await sync(repo, "add", "review-brief", ...PIN)).stdout).toContain("Settings > Actions > Policies");
  const caller = ".github/workflows/review-brief.yaml";
  repo.write({ [caller]: repo.read(caller).replace("  pull_request:", "  pull_request_target:") });
  const { code, stderr } = await sync(repo, "doctor");
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning: \S+review-brief.yaml:7:3: In a public .* Policies/),
  ]);
});
