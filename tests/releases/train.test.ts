import { expect, test } from "bun:test";
import { Git } from "../../scripts/lib/hosts/git/git.ts";
import { readLog } from "../../scripts/lib/hosts/git/log.ts";
import { commitsSince } from "../../scripts/lib/releases/train/commits.ts";
import { findStop, trainTags } from "../../scripts/lib/releases/train/version.ts";
import { renderNotes } from "../../scripts/lib/releases/versions/notes.ts";
import { Project } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";

let serial = 0;
const work = (repo, message) => repo.commit({ [`file-${serial++}`]: `${serial}` }, message);
const entries = (notes) => notes.match(/(?<=^- ).*(?= \(\w{7}\)$)/gm) ?? [];

test("a train runs through two release lines, with cherry-picks and a maintenance patch", async () => {
  using github = new Project({ README: "" });
  const { repo } = github;
  /** Each run starts from a depth-1 checkout with no tags, as on a runner. */
  function train(branch, args, how = succeed) {
    repo.git("push", "-q", "origin", branch);
    const event = { name: "push", ref: `refs/heads/${branch}` };
    return how(github.remote.checkout(branch), ["release-train", ...args], { event, env: github.env });
  }
  async function release(branch, ...flags) {
    const { tag } = (await train(branch, ["publish", ...flags])).outputs;
    const { body, prerelease } = github.releases.find(({ tag_name }) => tag_name === tag);
    expect([prerelease, github.remote.git("cat-file", "-t", tag)]).toEqual([tag.includes("rc"), "tag"]);
    return [tag, ...entries(body)];
  }

  work(repo.branch("development"), "feat: one");
  work(repo, "chore: tidy");
  expect((await train("development", ["version"])).outputs).toMatchObject({
    "next-version": "0.1.0-dev.3",
    "is-release": "false",
  });
  repo.git("branch", "release-1.0");
  expect(await release("release-1.0")).toEqual(["1.0.0-rc.0", "one", "chore: tidy", "Start"]);
  const picked = work(repo, "fix: picked");
  repo.switch("release-1.0").git("cherry-pick", picked, "--no-commit");
  repo.commit({}, "fix: picked under another name");
  expect(await release("release-1.0")).toEqual(["1.0.0-rc.1", "picked under another name"]);
  expect(await release("release-1.0", "--promote")).toEqual([
    "1.0.0",
    "one",
    "picked under another name",
    "chore: tidy",
    "Start",
  ]);

  work(repo.switch("development"), "fix: amended (#7)");
  work(repo.switch("release-1.0"), "fix: amended (#7) (#9)");
  github.fail("repos/create-release", { times: 4 });
  expect((await train("release-1.0", ["publish"], slipway)).code).toBe(1);
  expect(await release("release-1.0")).toEqual(["1.0.1", "amended (#7) (#9)"]);

  for (const message of ["feat!: two", "chore: tidy", "[skip ci] Update version", "Merge branch 'x'"])
    work(repo.switch("development"), message);
  expect((await train("development", ["version"])).outputs).toMatchObject({
    "next-version-without-hyphens": "1.1.0.dev6",
    "current-version": "1.0.1",
  });
  repo.git("branch", "release-1.1");
  expect(await release("release-1.1")).toEqual(["1.1.0-rc.0", "two", "chore: tidy"]);
  expect(await release("release-1.1", "--promote")).toEqual(["1.1.0", "two", "chore: tidy"]);
  work(repo.switch("release-1.0"), "fix: old line");
  expect(await release("release-1.0")).toEqual(["1.0.2", "old line"]);
  expect([github.latestRelease, github.releases.length]).toEqual(["1.1.0", 7]);
  expect(await train("development", ["version", "--promote"], slipway)).toMatchObject({ code: 2 });
});

test.each([
  ["release-1.1", "1.1.0-rc.9 1.1.0-rc.10 1.10.0-rc.0 1.0.0", false, "1.1.0-rc.11 1.1.0-rc.10"],
  ["release-1.1", "1.1.0-rc.0 1.0.3 2.0.0", true, "1.1.0 1.0.3"],
  ["release-1.1", "1.1.9 1.1.10 1.1 1 v1.1.50 api/1.1.60", false, "1.1.11 1.1.10"],
  ["development", "1.9.0 1.10.0-rc.0 2.0.0-beta", false, "1.11.0-dev 1.9.0"],
])("on %s with the tags %s and promote %p, version and baseline are %s", (branch, tags, promote, expected) => {
  const { version, baseline } = findStop(branch, trainTags(tags.split(" ")), () => false, {
    promote,
    releaseBranchPrefix: "release-",
  });
  expect(`${version} ${baseline.name}`).toBe(expected);
});

test("an old commit is not released above a newer one, and prefixes are inputs", async () => {
  const repo = Repo.create({ README: "" }).branch("stable/2.0");
  work(repo, "fix: later");
  repo.git("tag", "v2.0.0-rc.0");
  const version = () =>
    slipway(repo, ["release-train", "version", "--tag-prefix=v", "--release-branch-prefix=stable/"]);
  expect((await version()).stdout).toBe("2.0.0-rc.0\n");
  repo.git("reset", "-q", "--hard", "HEAD^");
  expect(await version()).toMatchObject({ code: 1, stderr: expect.stringContaining("older code a higher version") });
});

test("a revert cancels its commit within the range, a revert of that restores it, and an older one shows", async () => {
  const repo = Repo.create({ README: "" });
  const old = work(repo, "feat: old");
  const revert = (commit) => repo.git("revert", "--no-edit", commit);
  revert(work(repo, "feat: gone"));
  revert(work(repo, "feat: back"));
  revert("HEAD");
  revert(old);
  work(repo, "fix: squashed (#1)");
  work(repo, 'Revert "fix: squashed" (#2)\n\nReverts acme/widgets#1');
  expect((await commitsSince(new Git(repo.folder), old, "HEAD")).map(({ subject }) => subject)).toEqual([
    'Revert "feat: old"',
    "feat: back",
  ]);
});

test("one released commit hides one twin, and a pick that was reverted hides none", async () => {
  const repo = Repo.create({ README: "" });
  repo.git("branch", "release");
  const withdrawn = work(repo, "fix: withdrawn");
  for (const _ of [1, 2]) work(repo, "chore: update");
  work(repo.switch("release"), "chore: update");
  repo.git("cherry-pick", withdrawn);
  repo.git("revert", "--no-edit", "HEAD");
  expect((await commitsSince(new Git(repo.folder), "release", "main")).map(({ subject }) => subject)).toEqual([
    "chore: update",
    "fix: withdrawn",
  ]);
});

test("notes group every commit, breaking changes first, and its text stays text", async () => {
  const repo = Repo.create();
  const messages = [
    "",
    "# WIP <img src=x> @team",
    "FIX(a*b): keep `<b>`",
    "docs: a\n\nBREAKING CHANGE: drop\nit\nRefs: #1",
    "feat(api): b",
  ];
  for (const message of messages)
    repo.git("commit", "-q", "--allow-empty", "--allow-empty-message", "--cleanup=verbatim", "-m", message);
  expect(renderNotes(await readLog(new Git(repo.folder), ["HEAD"])).replace(/ \(\w{7}\)/g, "")).toBe(
    "## Breaking changes\n\n- a\n  - drop it\n\n## Features\n\n- **api:** b\n\n## Fixes\n\n- **a\\*b:** keep `<b>`\n\n## Other\n\n- \\# WIP &lt;img src=x> `@team`\n- No message",
  );
});

test("build-version goes by the commit's UTC date, so a re-run repeats it", async () => {
  const repo = Repo.create();
  repo.run(["commit", "--allow-empty", "-m", "a"], { env: { GIT_COMMITTER_DATE: "2026-01-01T23:00:00-05:00" } });
  const { outputs } = await succeed(repo, ["build-version"], { env: { GITHUB_RUN_ID: "123", GITHUB_RUN_NUMBER: "4" } });
  expect(outputs.version).toBe(`2026-01-02-${repo.sha().slice(0, 7)}-123-4`);
});
