import { expect, test } from "bun:test";
import { GitHub } from "../support/github/server.ts";
import { slipway } from "../support/run.ts";

const OLD = "2020-01-01T00:00:00Z";

function withVersions(versions) {
  const github = new GitHub();
  github.packages["team/app"] = Object.entries(versions).map(([digest, { lists = [], signs, ...fields }], at) => ({
    ...{ id: at + 1, digest, tags: [], date: OLD, ...fields },
    manifest: { manifests: lists.map((child) => ({ digest: child })), subject: signs && { digest: signs } },
  }));
  return github;
}

const clean = (github, ...flags) =>
  slipway(github.root, ["image-cleanup", "--packages", "Team/App", "--registry", github.url, ...flags], {
    env: github.env,
  });
const left = (github) => github.packages["team/app"].map(({ digest }) => digest);

test.each(["Organization", "User"])("only what nothing kept refers to is deleted (%s)", async (ownerType) => {
  const kept = {
    release: { tags: ["v1"], lists: ["nested", "shared"] },
    nested: { lists: ["amd64"] },
    amd64: {},
    shared: {},
    attestation: { signs: "amd64" },
    signature: { signs: "attestation" },
    young: { date: new Date().toISOString(), lists: ["part"] },
    part: {},
    ...Object.fromEntries(
      Array.from({ length: ownerType === "User" ? 0 : 100 }, (_, at) => [`tagged-${at}`, { tags: [`${at}`] }]),
    ),
  };
  using github = withVersions({
    ...kept,
    orphan: {},
    stale: { lists: ["shared", "orphan"] },
    "stale-signature": { signs: "stale" },
  });
  github.ownerType = ownerType;
  expect((await clean(github, "--dry-run")).stdout).toContain("would delete 3 versions");
  expect((await clean(github)).code).toBe(0);
  expect(left(github)).toEqual(Object.keys(kept));
});

test("an index that GitHub keeps, or that is tagged meanwhile, keeps its images; a 404 is done", async () => {
  using github = withVersions({
    a: {},
    b: {},
    gone: {},
    retagged: { lists: ["b"] },
    popular: { popular: true, lists: ["a"] },
  });
  github.fail("packages/get-package-version-for-organization", {
    before: () => github.packages["team/app"][3].tags.push("v2"),
  });
  github.fail("packages/delete-package-version-for-org", { before: () => github.packages["team/app"].splice(2, 1) });
  expect(await clean(github)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("warning: GitHub keeps popular"),
  });
  expect(left(github)).toEqual(["a", "b", "retagged", "popular"]);
});

test("a manifest that cannot be read deletes nothing", async () => {
  using github = withVersions({ release: { tags: ["v1"], lists: ["amd64"] }, amd64: {} });
  github.packages["team/app"][0].manifest = undefined;
  expect(await clean(github)).toMatchObject({ code: 1, stderr: expect.stringContaining("So nothing is deleted") });
  expect(left(github)).toHaveLength(2);
});

test("on request, old commit, pull request and key tags expire, but nothing that a release or a branch reaches", async () => {
  const [commit, key, hex] = ["a".repeat(40), `key-${"b".repeat(48)}`, "c".repeat(64)];
  const kept = {
    [`sha256:${hex}`]: { tags: ["v1.0.0", commit, key], lists: ["released"] },
    released: { tags: [`${commit}-amd64`] },
    attestation: { tags: [`sha256-${hex}`] },
    signature: { tags: [`sha256-${hex}.sig`] },
    bundle: { signs: `sha256:${hex}` },
    branch: { tags: ["main"], lists: ["shared"] },
    shared: {},
    recent: { tags: ["8-merge"], date: new Date(Date.now() - 20 * 86_400_000).toISOString() },
  };
  const passing = {
    old: { tags: ["d".repeat(40), `${key}-${"e".repeat(12)}`, "7-merge"], lists: ["shared", "part"] },
    part: {},
  };
  using github = withVersions({ ...kept, ...passing });
  await clean(github);
  expect(left(github)).toEqual(Object.keys({ ...kept, ...passing }));
  await clean(github, "--expire-tags-days=30");
  expect(left(github)).toEqual(Object.keys(kept));
});
