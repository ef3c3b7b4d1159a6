import { expect, test } from "bun:test";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { Project, pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { deploy, pages } from "./support.ts";

const SITE = "gh-pages";

test("a preview replaces its own folder, and the root keeps previews, CNAME and .nojekyll", async () => {
  const remote = Repo.bare();
  await deploy(remote, { "old.html": "" }, 1);
  await deploy(remote, { "index.html": "ten" }, 10);
  await deploy(remote, { CNAME: "docs.example.com", "old/a.html": "" });
  await deploy(remote, { "index.html": "one" }, 1);
  const { stderr } = await deploy(remote, { "index.html": "main", "previews/pr-1/index.html": "intruder" });
  expect(stderr).toContain("previews/ is left out");
  expect(remote.files(SITE)).toEqual([
    ".nojekyll",
    "CNAME",
    "index.html",
    "previews/pr-1/index.html",
    "previews/pr-10/index.html",
  ]);
  expect(remote.show(SITE, "previews/pr-1/index.html")).toBe("one");

  const tip = remote.sha(SITE);
  expect((await deploy(remote, { "index.html": "one" }, 1)).outputs).toEqual({
    status: "unchanged",
    deleted: "0",
    commit: tip,
    path: "previews/pr-1/",
  });
  await deploy(remote, { "index.html": "dry" }, 1, { flags: ["--dry-run"] });
  expect(remote.sha(SITE)).toBe(tip);
  expect((await pages(remote, ["remove", "--pr", 1])).outputs.removed).toBe("[1]");
  expect((await pages(remote, ["remove", "--pr", 1])).outputs.removed).toBe("[]");
  expect(remote.files(SITE)).toEqual([".nojekyll", "CNAME", "index.html", "previews/pr-10/index.html"]);
});

test("files arrive byte for byte, whatever the caller's git settings, and the caller's repository is untouched", async () => {
  const repo = Repo.create({ ".gitignore": "*.html\n", ".gitattributes": "* text eol=lf\n" });
  const remote = repo.publish();
  const files = {
    "a.html": "1\r\n2\n",
    ".gitignore": "*",
    '-"q"\\\n🚢.html': "odd",
    README: "",
    readme: "x",
    "big.bin": "\0\r\n".repeat(1e6),
  };
  const source = Object.fromEntries(
    Object.entries({ ...files, "sub/.git/config": "", ".cache/x": "", "a.js.map": "" }).map(([k, v]) => [
      `site/${k}`,
      v,
    ]),
  );
  repo.write({ ...source, global: "[core]\nautocrlf = true\nignoreCase = true" }).git("add", "global");
  symlinkSync("a.html", join(repo.folder, "site/link.html"));
  const state = () =>
    ["config", "index", "HEAD"].map((name) => repo.read(`.git/${name}`)) +
    repo.git("count-objects") +
    repo.git("for-each-ref");
  const before = state();
  const args = ["pages-preview", "deploy", "--source", "site", "--exclude", ".cache", "--exclude", "**/*.map"];
  await succeed(repo, args, {
    env: { GIT_CONFIG_GLOBAL: join(repo.folder, "global"), GIT_INDEX_FILE: join(repo.folder, ".git/index") },
  });
  expect(state()).toBe(before);
  expect(Object.fromEntries(remote.files(SITE).map((path) => [path, remote.show(SITE, path)]))).toEqual({
    ...files,
    ".nojekyll": "",
    "link.html": files["a.html"],
  });
});

const linking = (target) => (folder) => symlinkSync(target, join(folder, "link"));

test.each([
  ["is not a folder", {}, () => "missing"],
  ["has no file to publish", { ".git/config": "" }, () => {}],
  ["nothing but previews/", { "previews/a": "" }, () => {}],
  ["leaves the source", { a: "" }, linking("..")],
  ["leaves the source", { a: "", ".git/config": "" }, linking(".git/config")],
  ["link to nothing", { a: "" }, linking("gone")],
  ["folder that holds it", { a: "" }, linking(".")],
  ["100 MB", { a: "" }, (folder) => truncateSync(join(folder, "a"), 101 * 2 ** 20)],
])("a source that %s is refused", async (message, files, spoil) => {
  const [remote, folder] = [Repo.bare(), folderWith(files)];
  const result = await deploy(remote, spoil(folder) ?? folder, undefined, { how: slipway });
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(remote.git("for-each-ref")).toBe("");
});

test("an excluded link is no obstacle, and a pull request cannot replace the root by mistake", async () => {
  const [remote, folder] = [Repo.bare(), folderWith({ a: "" })];
  linking("..")(folder);
  await deploy(remote, folder, 1, { flags: ["--exclude", "link/**"] });
  const result = await deploy(remote, { a: "" }, undefined, { how: slipway, event: { name: "pull_request" } });
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("would replace the main site") });
});

test("simultaneous deploys all land, on a remote that allows no force", async () => {
  const remote = Repo.bare();
  remote.git("config", "receive.denyNonFastForwards", "true");
  await Promise.all([undefined, 1, 2, 3, 4, 5].map((pr) => deploy(remote, { "index.html": `${pr}` }, pr)));
  expect(remote.files(SITE)).toHaveLength(7);
  expect(remote.git("rev-list", "--count", SITE)).toBe("6");
});

test("a deploy fetches no blob", async () => {
  const remote = Repo.bare();
  await deploy(remote, { "index.html": "main", CNAME: "docs.example.com" });
  // With the blobs gone from the remote, any attempt to fetch one would fail.
  for (const path of ["index.html", "CNAME"])
    remote.write({ [`objects/${remote.sha(`${SITE}:${path}`).replace(/../, "$&/")}`]: null });
  await deploy(remote, { "index.html": "one" }, 1);
  expect(remote.show(SITE, "previews/pr-1/index.html")).toBe("one");
});

test("squashing keeps the whole tree, and a deploy that lands meanwhile", async () => {
  using github = new Project({ README: "" });
  await deploy(github.remote, { "index.html": "" });
  await deploy(github.remote, { "index.html": "" }, 1);
  for (const _ of [1, 2]) github.openPull({});
  github.fail("git-push", { before: () => deploy(github.remote, { "index.html": "" }, 2) });
  await pages(github, ["prune", "--squash"]);
  expect([github.remote.files(SITE).length, github.remote.git("rev-list", "--count", SITE)]).toEqual([4, "1"]);
});

test("the size of the whole site is known without fetching it", async () => {
  const remote = Repo.bare();
  const big = (pr) => deploy(remote, { a: "x".repeat(400_000) }, pr, { flags: ["--size-warning-mb", "1"] });
  await deploy(remote, { a: "" });
  await big(1);
  expect((await big(2)).stderr).toBe("");
  expect((await big(3)).stderr).toContain("GitHub Pages serves 1 GB");
  await pages(remote, ["remove", "--pr", 1]);
  expect((await big(3)).stderr).toBe("");
});

test("prune removes closed previews in one commit, and keeps any that the API did not call closed", async () => {
  using github = new Project({ README: "" });
  pushTo(
    github,
    SITE,
    Object.fromEntries(["pr-1", "pr-2", "pr-3", "pr-4", "pr-99", "other"].map((name) => [`previews/${name}/a`, ""])),
  );
  for (const state of ["closed", "open", "closed", "closed"]) github.openPull({ state });
  const tip = github.remote.sha(SITE);
  github.fail("pulls/get", { times: 16 });
  expect((await pages(github, ["prune"], { how: slipway })).code).toBe(1);
  expect(github.remote.sha(SITE)).toBe(tip);
  expect((await pages(github, ["prune"])).outputs.removed).toBe("[1,3,4]");
  expect(github.remote.sha(`${SITE}^`)).toBe(tip);
  expect(github.remote.files(SITE)).toEqual(["README", "previews/other/a", "previews/pr-2/a", "previews/pr-99/a"]);
});

test("a slow build does not overwrite a newer one, unless only the bot has pushed since", async () => {
  using github = new Project({ README: "" });
  const first = pushTo(github, "change-1", { a: "1" });
  github.openPull({});
  const second = pushTo(github, "change-1", { a: "2" });
  const status = async (sha) =>
    (await deploy(github, { "index.html": sha }, 1, { flags: ["--sha", sha] })).outputs.status;
  expect(await status(first)).toBe("skipped");
  const env = { GIT_AUTHOR_NAME: "github-actions[bot]" };
  github.remote.git(
    "branch",
    "-f",
    "change-1",
    github.remote.run(["commit-tree", "-p", second, "-m", "Pointer", `${second}^{tree}`], { env }).trim(),
  );
  expect(await status(second)).toBe("deployed");
});

test("a slow build does not resurrect a preview, even when the pull request closes during its push", async () => {
  using github = new Project({ README: "" });
  const pull = github.openPull({});
  github.fail("git-push", { before: () => Object.assign(pull, { state: "closed" }) });
  expect((await deploy(github, { a: "" }, 1)).outputs.status).toBe("skipped");
  const tip = github.remote.sha(SITE);
  expect((await deploy(github, { a: "" }, 1)).outputs.status).toBe("skipped");
  expect([github.remote.sha(SITE), github.remote.files(SITE)]).toEqual([tip, [".nojekyll"]]);
});

test("a fork's pull request gets a notice, not a red run", async () => {
  using github = new Project({ README: "" });
  const event = github.pullEvent(github.openPull({ branch: "main", fork: "stranger/widgets" }));
  expect((await deploy(github, { a: "" }, 1, { event })).stderr).toStartWith("::notice::");
  expect(github.calls).toEqual([]);
});

test("--keep spares files, --destination replaces one folder, and what is deleted is reported", async () => {
  const remote = Repo.bare();
  await deploy(remote, { "index.html": "", "old.html": "", "dev/bench/data.js": "", "dev/notes": "" });
  for (const version of ["v1", "v2"])
    await deploy(remote, { "index.html": version, [`${version}.css`]: "" }, undefined, {
      flags: ["--destination", "docs/latest/"],
    });
  const flags = ["--keep", "dev/bench", "--keep", "docs/*/**"];
  expect((await deploy(remote, { "index.html": "2" }, undefined, { flags: [...flags, "--dry-run"] })).stdout).toContain(
    "Would delete 2 files, which --keep can spare: dev/notes, old.html",
  );
  expect((await deploy(remote, { "index.html": "2" }, undefined, { flags })).outputs.deleted).toBe("2");
  expect(remote.files("gh-pages")).toEqual([
    ".nojekyll",
    "dev/bench/data.js",
    "docs/latest/index.html",
    "docs/latest/v2.css",
    "index.html",
  ]);
  for (const folder of ["../x", "previews/pr-1", ".git"])
    expect((await deploy(remote, { a: "" }, undefined, { flags: ["--destination", folder], how: slipway })).code).toBe(
      2,
    );
});

test("a build without index.html does not delete the live one, unless that is allowed", async () => {
  const remote = Repo.bare();
  await deploy(remote, { "index.html": "" });
  expect(await deploy(remote, { "sitemap.xml": "" }, undefined, { how: slipway })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--allow-no-index"),
  });
  await deploy(remote, { "sitemap.xml": "" }, undefined, { flags: ["--allow-no-index"] });
  expect(remote.files("gh-pages")).toEqual([".nojekyll", "sitemap.xml"]);
});

test.each([
  [".git", "leads into .git"],
  [import.meta.dir, "is a link that leaves this folder"],
  ["..", "is a link that leaves this folder"],
  ["pointers", "a.png: This is a Git LFS pointer, not the file itself. Give the workflow `lfs: true`"],
])("a source that links to %s is refused", async (target, message) => {
  const repo = Repo.create({
    "pointers/a.png": `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 9\n`,
  });
  symlinkSync(target, join(repo.folder, "site"));
  repo.git("add", "site");
  for (const run of [
    deploy(Repo.bare(), "site", 1, { cwd: repo, how: slipway }),
    slipway(repo, ["pages-preview", "check-source", "--source=site"]),
  ])
    expect(await run).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test("a source may lie behind a link that the build made, as Nix and Bazel do", async () => {
  const repo = Repo.create({ README: "" });
  const remote = Repo.bare();
  symlinkSync(folderWith({ "site/index.html": "built" }), join(repo.folder, "bazel-bin"));
  await deploy(remote, "bazel-bin/site", 1, { cwd: repo });
  expect(remote.show(SITE, "previews/pr-1/index.html")).toBe("built");
});

test("on a branch that Jekyll builds, a preview's _static draws a warning, and the main site is left to Jekyll", async () => {
  const remote = Repo.bare();
  Repo.create({ "index.md": "" }).git("push", "-q", remote.folder, "main:gh-pages");
  expect((await deploy(remote, { "index.html": "", "_static/a.css": "" }, 1)).stderr).toMatch(
    /no .nojekyll.*_static\/a.css/,
  );
  expect(remote.files("gh-pages")).not.toContain(".nojekyll");
});
