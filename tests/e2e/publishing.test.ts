import { expect, test } from "bun:test";
import { deploy } from "../publishing/support.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { scriptCommand } from "../support/run.ts";
import { CLEAN_ENV, folderWith, scratch } from "../support/scratch.ts";
import { Runner, template } from "./support/act.ts";

test("reports: open, update, merge and close, with the site served on loopback", async () => {
  using runner = new Runner();
  const Makefile =
    'site:\n\tcp -r docs site && echo "<a href=$$BASE_PATH>$$GITHUB_TOKEN" > site/home.html && touch site/.hidden\n';
  Repo.create({ Makefile, "docs/index.html": "main" }).publish(runner.remote);
  const workflow = template("reports.yaml");
  const served = async (path) => {
    const response = await fetch(`${runner.url}/widgets/${path}`);
    return response.ok ? response.text() : response.status;
  };
  await runner.green(workflow, { name: "push" });

  pushTo(runner, "change-1", { "docs/index.html": "first" });
  const pull = runner.openPull({});
  await runner.green(workflow, runner.pullEvent(pull, "opened"));
  expect([await served(""), await served("previews/pr-1/"), await served("previews/pr-1/.hidden")]).toEqual([
    "main",
    "first",
    "",
  ]);
  expect(await served("previews/pr-1/home.html")).toStartWith("<a href=/widgets/previews/pr-1/>");

  pushTo(runner, "change-1", { "docs/index.html": '<a href="gone.html">' });
  expect((await runner.act(workflow, runner.pullEvent(pull))).jobs.build).toBe("failure");
  pushTo(runner, "change-1", { "docs/index.html": "second" });
  await runner.green(workflow, runner.pullEvent(pull));
  expect(await served("previews/pr-1/")).toBe("second");
  expect(runner.comments).toMatchObject([{ body: expect.stringContaining("2 pages changed") }]);

  await runner.green(workflow, runner.pullEvent(runner.merge(pull), "closed"));
  expect(await served("previews/pr-1/")).toBe(404);
  expect(runner.comments).toMatchObject([{ body: expect.stringContaining("has been removed") }]);
  await runner.green(workflow, { name: "push" });
  expect(await served("")).toBe("second");

  await deploy(runner.remote, { "index.html": "" }, runner.openPull({ state: "closed" }).number);
  await runner.green(workflow, { name: "schedule" });
  expect(runner.remote.files("gh-pages").join()).not.toContain("previews");
});

test("wiki: open, update, merge and close", async () => {
  using runner = new Runner();
  const wiki = Repo.create({ "Home.md": "By hand" }).publish(runner.addRepository("acme/widgets.wiki"));
  Repo.create({ "docs/Api.md": "" }).publish(runner.remote);
  pushTo(runner, "main", {}, (clone) => clone.point(".github/wiki", wiki.sha()));
  const [preview, maintenance] = [template("wiki-preview.yaml"), template("wiki-maintenance.yaml")];
  const [merged, abandoned] = [runner.openPull({}), runner.openPull({})];
  for (const [pull, text] of [
    [merged, "First"],
    [abandoned, "Never"],
    [merged, "[Second](Api.md#a)"],
  ]) {
    pushTo(runner, pull.branch, { "docs/Api.md": text });
    await runner.green(preview, runner.pullEvent(pull));
  }
  await runner.green(maintenance, runner.pullEvent(runner.merge(merged), "closed"));
  await runner.green(maintenance, runner.pullEvent(Object.assign(abandoned, { state: "closed" }), "closed"));
  await runner.green(maintenance, { name: "schedule" });
  expect([wiki.show("main", "Api.md"), wiki.show("main", "Home.md"), wiki.git("branch")]).toEqual([
    "[Second](Api#a)",
    "By hand",
    "* main",
  ]);
  expect(runner.remote.sha("main:.github/wiki")).toBe(wiki.sha("main"));
});

test("a deploy that is killed at any point leaves the branch whole", async () => {
  using runner = new Runner();
  const version = (text) =>
    folderWith(Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`${at}.html`, `${text} ${at}`])));
  const started = performance.now();
  await deploy(runner.remote, version("start"), 1);
  const duration = performance.now() - started;
  const landed = new Set();
  for (let step = 1; landed.size < 2 || step <= 20; step++) {
    const command = scriptCommand("pages-preview", [
      "deploy",
      "--pr",
      "1",
      "--source",
      version(step),
      "--remote",
      runner.cloneUrl,
    ]);
    const env = { ...CLEAN_ENV, ...runner.env, GITHUB_REPOSITORY: "", TMPDIR: scratch() };
    const child = Bun.spawn(command, { env, detached: true, stdout: "ignore" });
    const timer = setTimeout(
      () => child.exitCode === null && process.kill(-child.pid, "SIGKILL"),
      (duration * step) / 10,
    );
    await child.exited;
    clearTimeout(timer);
    const versions = runner.remote
      .git("grep", "-h", "", "gh-pages", "--", "previews")
      .split("\n")
      .map((line) => line.split(" ")[0]);
    expect([versions.length, new Set(versions).size]).toEqual([200, 1]);
    landed.add(versions[0] === `${step}`);
  }
  runner.remote.git("fsck", "--connectivity-only");
});

test("reports: with lfs and submodules, the site has its images and its theme", async () => {
  using runner = new Runner();
  const theme = Repo.create({ "index.html": "themed" }).publish(runner.addRepository("acme/theme"));
  runner.publicRepositories.add("acme/theme");
  const repo = Repo.create();
  repo.git("lfs", "install", "--local");
  repo.git("lfs", "track", "*.png");
  repo.write({ "logo.png": "pixels", ".gitmodules": '[submodule "theme"]\npath = theme\nurl = ../theme\n' });
  repo.point("theme", theme.sha()).commit();
  repo.publish(runner.remote);
  const inputs = { "build-command": "mkdir site && cp logo.png theme/index.html site", lfs: true, submodules: "true" };
  await runner.green(template("reports.yaml", inputs), { name: "push" });
  expect(["logo.png", "index.html"].map((path) => runner.remote.show("gh-pages", path))).toEqual(["pixels", "themed"]);
});

test("reports with cleanup-only builds nothing, and clears a closed pull request's preview", async () => {
  using runner = new Runner();
  Repo.create({ README: "" }).publish(runner.remote);
  pushTo(runner, "change-1", { README: "changed" });
  await deploy(runner.remote, { "index.html": "" }, runner.openPull({ state: "closed" }).number);
  const { jobs } = await runner.green(template("reports.yaml", { "cleanup-only": true }), {
    name: "workflow_dispatch",
  });
  expect([jobs.build, runner.remote.files("gh-pages").join()]).toEqual([
    undefined,
    expect.not.stringContaining("previews"),
  ]);
});
