import { expect, test } from "bun:test";
import { GO_FOLDERS } from "../plan/monorepos.ts";
import { CONFIG, planned, withoutDocker } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";

const FILES = {
  "web/Dockerfile": "FROM scratch\nCOPY . /",
  "web/docs/a.txt": "",
  "base/Dockerfile": "FROM scratch",
  "jar/Dockerfile": "FROM scratch\nCOPY conf /",
  "jar/conf": "",
  ...GO_FOLDERS,
};
const IMAGES = {
  web: { context: "web", depends_on: ["base"] },
  base: { context: "base" },
  api: {},
  jar: { context: "jar", prepare: "make" },
};
const CHANGES = [
  "web/docs/a.txt",
  "web/docs/a.txt",
  "base/Dockerfile",
  "pkg/unused/unused.go",
  "go.mod",
  "jar/conf",
  "Makefile",
];

function history(files) {
  const repo = Repo.create(files);
  for (const [at, path] of CHANGES.entries()) repo.commit({ [path]: `${files[path] ?? ""}${"\n".repeat(at + 1)}` });
  return repo;
}

const savings = (repo, ...flags) => succeed(repo, ["images", "savings", ...flags], { env: withoutDocker() });

test("it counts what plan says of each commit, and names what would stop a file", async () => {
  const repo = history({ ...FILES, [CONFIG]: { slipway: 2, shared_paths: ["Makefile"], images: IMAGES } });
  const plans = await Promise.all(
    CHANGES.map((_, at) => planned(repo, [`--base=main~${at + 1}`, `--head=main~${at}`])),
  );
  const { stdout, stderr } = await savings(repo, `--commits=${CHANGES.length}`, "--json");
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ commits: 7, builds_without: 28, builds_with: 16 });
  expect(result.images_json.map(({ builds }) => builds)).toEqual([4, 2, 3, 7]);
  // Plan takes no chances where a commit's Dockerfile or go.mod is not the checked-out one.
  expect(plans[0]).toEqual(Object.keys(IMAGES));
  expect(plans[1]).toEqual(["jar"]);
  expect(Object.fromEntries(result.files_json.map(({ path, remedies }) => [path, remedies]))).toMatchObject({
    "web/docs/a.txt": ["the line docs in web/.dockerignore", '"paths" for jar'],
    "pkg/unused/unused.go": ['"go_packages": ["./cmd/api"] for api', '"paths" for jar'],
    Makefile: ["taking it out of shared_paths"],
  });
  expect(stderr).toContain("Reading the last 7 commits");
});

test("without an images file it takes what init would write, and writes nothing", async () => {
  const repo = history(FILES);
  const { stdout } = await savings(repo);
  expect(stdout).toMatch(/8 commits of main, with the images that `sync init` would write[\s\S]*web +█+░+ +3 of 8/);
  expect(stdout).toContain("moved base images or of expired records");
  expect(repo.git("status", "--porcelain")).toBe("");
});

test("a merge counts once, by what it brought in", async () => {
  const repo = Repo.create({ ...FILES, [CONFIG]: { images: { base: IMAGES.base } } });
  repo.branch("topic").commit({ "base/Dockerfile": "FROM a" });
  repo.commit({ "base/Dockerfile": "FROM b" });
  repo.git("checkout", "-q", "main");
  repo.git("merge", "-q", "--no-ff", "-m", "Merge", "topic");
  expect(JSON.parse((await savings(repo, "--json")).stdout)).toMatchObject({ commits: 2, builds_with: 2 });
});

test("a clone of one commit, and a repository without images, are refused", async () => {
  const refusal = async (repo) => (await slipway(repo, ["images", "savings"], { env: withoutDocker() })).stderr;
  expect(await refusal(history(FILES).publish().checkout("refs/heads/main"))).toContain("too shallow");
  expect(await refusal(Repo.create({ README: "" }))).toContain("There is no image here");
});
