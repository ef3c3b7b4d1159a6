import { expect, test } from "bun:test";
import { Project, pushTo } from "../support/project.ts";
import { succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";

/** Runs a script as the push of `commit` would, however long ago that was. */
function runOf(github, commit, args, env = {}, branch = "main") {
  const clone = github.remote.clone();
  clone.git("checkout", "-q", commit);
  const event = { name: "push", ref: `refs/heads/${branch}` };
  return succeed(clone, args, { event, env: { ...github.env, GITHUB_SHA: commit, ...env } });
}

function train(github, line) {
  const commit = pushTo(github, `release-${line}`, { [line]: "" });
  return () => runOf(github, commit, ["release-train", "publish", "--promote"], {}, `release-${line}`);
}

test("a re-run leaves a release as its maintainer has made it, and a draft that waited for its tag is published", async () => {
  using github = new Project({ README: "" });
  github.releases.push({ id: 1, tag_name: "1.0.0", draft: true, body: "Drafted", html_url: github.url });
  const publish = train(github, "1.0");
  await publish();
  const [release] = github.releases;
  expect(release).toMatchObject({ draft: false, body: expect.not.stringContaining("<!--") });
  for (const edit of [{ body: "Edited", prerelease: true }, { draft: true }]) {
    Object.assign(release, edit);
    await publish();
    expect(github.releases).toEqual([expect.objectContaining(edit)]);
  }
});

test("of two lines that are released at once, the higher is Latest", async () => {
  using github = new Project({ README: "" });
  const [lower, higher] = [train(github, "1.0"), train(github, "1.1")];
  github.fail("repos/create-release", { before: higher });
  await lower();
  expect([github.releases.map(({ tag_name }) => tag_name), github.latestRelease]).toEqual([
    ["1.1.0", "1.0.0"],
    "1.1.0",
  ]);
});

test("an old push does not roll the main site back, unless that is allowed or the branch was reset", async () => {
  using github = new Project({ "site/index.html": "first" });
  const deploy = async (commit, ...flags) => {
    await runOf(github, commit, ["pages-preview", "deploy", "--source=site", ...flags]);
    return github.remote.show("gh-pages", "index.html");
  };
  const first = github.remote.sha("main");
  await deploy(first);
  const [second, third] = ["second", "third"].map((text) => pushTo(github, "main", { "site/index.html": text }));
  // The third may start no run at all.
  expect(await deploy(second)).toBe("second");
  expect(await deploy(third)).toBe("third");
  await succeed(folderWith({ "index.html": "" }), [
    "pages-preview",
    "deploy",
    "--source=.",
    "--pr=1",
    `--remote=${github.remote.folder}`,
  ]);
  expect(await deploy(second)).toBe("third");
  expect(await deploy(second, "--allow-rollback")).toBe("second");
  github.remote.git("update-ref", "refs/heads/main", first);
  expect(await deploy(first)).toBe("first");
});

test("an old push prunes no label that the file has gained since", async () => {
  const FILE = ".github/labels.yaml";
  using github = new Project({ [FILE]: "- name: bug" });
  const sync = async (commit, ...flags) => {
    await runOf(github, commit, ["labels", "sync", "--prune", ...flags]);
    return github.labels.map(({ name }) => name);
  };
  const [first, second] = [github.remote.sha("main"), pushTo(github, "main", { [FILE]: "- name: bug\n- name: docs" })];
  pushTo(github, "main", { README: "" });
  expect(await sync(second)).toEqual(["bug", "docs"]);
  expect(await sync(first)).toEqual(["bug", "docs"]);
  expect(await sync(first, "--allow-rollback")).toEqual(["bug"]);
});

test("overtaken holds back an old commit's re-run, or any run of it where a newer one is known to be deployed", async () => {
  using github = new Project({ README: "" });
  const [old, newer] = [github.remote.sha("main"), pushTo(github, "main", { README: "2" })];
  const ask = async (commit, GITHUB_RUN_ATTEMPT, ...flags) =>
    (await runOf(github, commit, ["overtaken", ...flags], { GITHUB_RUN_ATTEMPT })).outputs.overtaken;
  expect(
    await Promise.all([
      ask(old, "2"),
      ask(old, "1", `--deployed=${newer}`),
      ask(old, "1"),
      ask(newer, "2"),
      ask(old, "2", "--allow-rollback"),
    ]),
  ).toEqual(["true", "true", "false", "false", "false"]);
});
