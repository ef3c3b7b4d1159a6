import { expect, test } from "bun:test";
import { Project, pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";

const POINTER = ".github/wiki";

function wikiWith(files, remote = Repo.bare(undefined, "master")) {
  const author = Repo.create(files);
  author.git("branch", "-m", "master");
  author.publish(remote);
  return remote;
}

function run(target, args, { how = succeed, cwd = folderWith({}), ...options } = {}) {
  return how(cwd, ["wiki-branch", ...args.map(String), ...(target.env ? [] : ["--remote", target.url])], {
    env: target.env,
    ...options,
  });
}

const preview = (target, pr, files, flags = [], options = {}) =>
  run(target, ["preview", "--pr", pr, "--source", folderWith(files), ...flags], options);
const contents = (wiki, branch) =>
  Object.fromEntries(wiki.files(branch).map((path) => [path, wiki.show(branch, path)]));

test("a preview mirrors the folder, spares kept pages, and makes no commit for the same content", async () => {
  const wiki = wikiWith({ "Home.md": "by hand", "notes/A.md": "by hand", "Old.md": "" });
  const again = () => preview(wiki, 1, { "Home.md": "generated", "Api.md": "api" }, ["--keep", "Home.md\nnotes/"]);
  const { outputs } = await again();
  expect(contents(wiki, "pr-1")).toEqual({ "Home.md": "by hand", "notes/A.md": "by hand", "Api.md": "api" });
  expect((await again()).outputs).toEqual({ ...outputs, status: "unchanged" });
  expect(wiki.files("master")).toContain("Old.md");
});

test("publishing keeps what others changed meanwhile, says where the preview won, and keeps its commit reachable", async () => {
  const start = { Both: "0", Mine: "0", Theirs: "0", Gone: "0" };
  const wiki = wikiWith(start);
  const { commit } = (await preview(wiki, 1, { Both: "1", Mine: "1", Theirs: "0" })).outputs;
  await preview(wiki, 2, { ...start, Both: "2", Theirs: "2", New: "2" });
  await run(wiki, ["publish", "--pr", 2]);
  const { outputs, summary } = await run(wiki, ["publish", "--pr", 1]);
  expect(contents(wiki, "master")).toEqual({ Both: "1", Mine: "1", Theirs: "2", New: "2" });
  expect(outputs).toEqual({ commit: wiki.sha("master"), overridden: '["Both"]' });
  expect(summary).toContain("The preview wins over other changes to Both.");

  for (const verb of ["publish", "remove", "remove", "publish"]) await run(wiki, [verb, "--pr", 1]);
  expect(wiki.sha("master")).toBe(outputs.commit);
  expect(wiki.git("branch", "--contains", commit)).toBe("* master");
});

test("the pull request's pointer follows its preview", async () => {
  using github = new Project({ README: "" });
  const wiki = wikiWith({ "Home.md": "" }, github.addRepository("acme/widgets.wiki", "master"));
  pushTo(github, "main", {}, (clone) => clone.point(POINTER, wiki.sha()));
  pushTo(github, "change-1", { code: "" });
  const event = github.pullEvent(github.openPull({}));
  expect((await preview(github, 1, { "Home.md": "1" }, [], { event })).outputs["pointer-changed"]).toBe("true");
  expect(github.remote.sha(`change-1:${POINTER}`)).toBe(wiki.sha("pr-1"));
  expect((await preview(github, 1, { "Home.md": "1" }, [], { event })).outputs).toMatchObject({
    status: "unchanged",
    "pointer-changed": "false",
  });

  const laptop = github.remote.clone("--branch=change-1");
  await preview(wiki, 1, { "Home.md": "2" }, [], { cwd: laptop });
  await preview(wiki, 1, { "Home.md": "3" }, [], { cwd: laptop.switch("main") });
  expect([github.remote.sha(`change-1:${POINTER}`), github.remote.sha(`main:${POINTER}`)]).toEqual([
    wiki.sha("pr-1^"),
    wiki.sha(),
  ]);
});

test("prune and remove spare a merged pull request's branch until it is published", async () => {
  using github = new Project({ README: "" });
  const wiki = wikiWith({ "Home.md": "" }, github.addRepository("acme/widgets.wiki", "master"));
  for (const pr of [1, 2, 3]) await preview(wiki, pr, { "Home.md": `${pr}` });
  for (const fields of [{}, { state: "closed" }, { state: "closed", mergeCommit: "1" }]) github.openPull(fields);
  expect(await run(github, ["prune"])).toMatchObject({
    outputs: { removed: "[2]" },
    stderr: expect.stringContaining("#3 is merged but not published"),
  });
  expect((await run(github, ["remove", "--pr", 3], { how: slipway })).code).toBe(1);
  expect((await preview(github, 2, { "Home.md": "late" })).outputs.status).toBe("skipped");
  expect((await preview(github, 3, { "Home.md": "late" })).outputs.status).toBe("deployed");
  await run(github, ["publish", "--pr", 3]);
  expect((await run(github, ["prune"])).outputs.removed).toBe("[3]");
});

test("a wiki with no first page says what to click", async () => {
  using github = new Project({ README: "" });
  for (const target of [github, Repo.bare()]) {
    expect(await preview(target, 1, { a: "" }, [], { how: slipway })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"Create the first page"'),
    });
  }
});

test("links between files become wiki links, and clashing names are reported", async () => {
  const wiki = wikiWith({ "Home.md": "" });
  const page = (a, b, c) =>
    `[a](${a} "t") [![i](x.md)](${b})\n\n[c]: ${c}\n\n\`[no](api/A.md)\` [no](https://example.com/A.md) [no](../out.md)`;
  const files = {
    "Home.md": page("api/A.md#use", "./api/My%20Page.md", "<api/My Page.md#b>"),
    "api/A.md": "[up](../Home.md)",
    "api/My Page.md": "",
    "b/a.md": "",
  };
  const { stderr } = await preview(wiki, 1, files, ["--rewrite-links"]);
  expect(contents(wiki, "pr-1")).toMatchObject({
    "Home.md": page("A#use", "My-Page", "My-Page#b"),
    "api/A.md": "[up](Home)",
  });
  expect(stderr).toContain("api/A.md and b/a.md have the same page name");
  expect(stderr).toContain("Home.md:5: ../out.md is no page of the wiki");
});

test("--rewrite-links names images and other files from the wiki's root", async () => {
  const wiki = wikiWith({ "Home.md": "" });
  const page = (from) =>
    `[![a](${from}a%20b.png "t")](${from}a%20b.png) <img width="9" src="${from}a%20b.png"> ![b][c] ![d](gone.png)\n\n[c]: ${from}a%20b.png`;
  await preview(wiki, 1, { "guide/Setup.md": page("../img/"), "img/a b.png": "" }, ["--rewrite-links"]);
  expect(wiki.show("pr-1", "guide/Setup.md")).toBe(page("img/"));
});

test("with keep-others, a preview and an update replace their own pages and remove none", async () => {
  const wiki = wikiWith({ "Api.md": "old", "Guide.md": "by hand" });
  await preview(wiki, 1, { "Api.md": "proposed" }, ["--keep-others"]);
  expect(contents(wiki, "pr-1")).toEqual({ "Api.md": "proposed", "Guide.md": "by hand" });
  const update = (...flags) => run(wiki, ["update", "--source", folderWith({ "Api.md": "new" }), ...flags]);
  expect((await update("--keep-others")).outputs).toEqual({ status: "deployed", commit: wiki.sha("master") });
  expect(contents(wiki, "master")).toEqual({ "Api.md": "new", "Guide.md": "by hand" });
  expect((await update("--keep-others")).outputs.status).toBe("unchanged");
  await update();
  expect(contents(wiki, "master")).toEqual({ "Api.md": "new" });
});
