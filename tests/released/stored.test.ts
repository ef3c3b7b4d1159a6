// What a release's scripts have stored, today's open whole.
import { expect, test } from "bun:test";
import { FILE, waiting } from "../changelog/support.ts";
import { Catalog, dataIn } from "../e2e/support/catalog.ts";
import { useEngine } from "../e2e/support/engine.ts";
import { CONFIG } from "../plan/support.ts";
import { deploy, pages } from "../publishing/support.ts";
import { GitHub } from "../support/github/server.ts";
import { Project } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { checkOut } from "./history.ts";
import { RELEASES } from "./releases.ts";

const engine = useEngine();
const ROOTS = await Promise.all(RELEASES.map(async ({ commit }) => [commit, await checkOut(commit)]));

test.each(ROOTS)("an images file of %s gives the same plan", async (_, root) => {
  const repo = Repo.create({ ...dataIn("api"), ...dataIn("web") });
  await succeed(repo, ["sync", "init", "--source=acme/ci", "--ref=v1"], { root });
  const { images } = JSON.parse(repo.read(CONFIG));
  const own = { team: "shop", build_args: "A={{b}}", depends_on: ["api"] };
  repo.commit({ [CONFIG]: { images: { ...images, web: { ...images.web, ...own } } } });
  repo.commit({ "api/data": "changed" });
  const planBy = async (options) => (await succeed(repo, ["plan", "--base=HEAD~1"], options)).outputs;
  const before = await planBy({ root });
  expect(JSON.parse(before.matrix_json)).toMatchObject([{ image_name: "api" }, own]);
  expect(await planBy()).toMatchObject(before);
  await succeed(repo, ["sync", "doctor", "--source=acme/ci"]);
});

test.each(ROOTS)("a comment of %s is updated, and not doubled", async (_, root) => {
  using github = new GitHub();
  const comment = (body, more) =>
    succeed(github.root, ["comment", "--pr=1", "--key=size", `--body=${body}`], { env: github.env, ...more });
  await comment("old", { root });
  expect((await comment("new")).outputs.action).toBe("updated");
  expect(github.comments).toMatchObject([{ body: expect.stringContaining("new") }]);
});

test.each(ROOTS)("a release pull request of %s is updated, and not doubled", async (_, root) => {
  using github = new Project({ [FILE]: waiting("- New") });
  const prepare = (more) => succeed(github.repo, ["changelog", "prepare"], { env: github.env, ...more });
  await prepare({ root });
  await prepare();
  expect(github.pulls).toHaveLength(1);
});

test.each(ROOTS)("a site's branch of %s keeps its previews and its sizes", async (_, root) => {
  const remote = Repo.bare();
  const sizes = () => remote.git("log", "-1", "--format=%B", "gh-pages").match(/^Site-Sizes.*/m)?.[0];
  await deploy(remote, { "index.html": "main" }, undefined, { root });
  await deploy(remote, { "index.html": "one" }, 1, { root });
  const before = sizes();
  expect((await deploy(remote, { "index.html": "one" }, 1)).outputs.status).toBe("unchanged");
  await deploy(remote, { "index.html": "two" }, 2);
  await pages(remote, ["remove", "--pr", 2]);
  expect(sizes()).toBe(before ?? "a line of sizes");
  await deploy(remote, { "index.html": "new" });
  expect(remote.files("gh-pages")).toEqual([".nojekyll", "index.html", "previews/pr-1/index.html"]);
});

test.each(ROOTS)("a wiki's preview of %s is published", async (_, root) => {
  const wiki = Repo.bare(undefined, "master");
  const author = Repo.create({ "Home.md": "old" });
  author.git("branch", "-m", "master");
  author.publish(wiki);
  const run = (words, more) => succeed(folderWith({}), ["wiki-branch", ...words, "--pr=1", "--remote", wiki.url], more);
  await run(["preview", "--source", folderWith({ "Home.md": "new" })], { root });
  await run(["publish"]);
  expect(wiki.show("master", "Home.md")).toBe("new");
});

test("a record of ef71a20 is read, costs one rebuild at most, and is cleaned up", async () => {
  const root = Object.fromEntries(ROOTS).ef71a20;
  const catalog = new Catalog(engine, { a: {} }, dataIn("a"));
  expect(await catalog.statuses([], { root })).toEqual({ a: "built" });
  const [record] = await catalog.records("a");

  catalog.repo.commit({ "a/data": "changed" });
  expect((await catalog.build()).stdout).toContain("since its last record");
  expect(await catalog.statuses()).toEqual({ a: "reused" });

  using github = new GitHub();
  const manifest = await catalog.manifest("a", record);
  const stored = { id: 1, digest: "old", tags: [record], date: "2020-01-01T00:00:00Z" };
  github.packages.a = [{ ...stored, manifest: { ...manifest, manifests: [] } }];
  const flags = ["--packages=a", `--registry=${github.url}`, "--expire-tags-days=30"];
  await succeed(github.root, ["image-cleanup", ...flags], { env: github.env });
  expect(github.packages.a).toEqual([]);
});
