import { expect, test } from "bun:test";
import { FILE, RELEASED, waiting } from "./changelog/support.ts";
import { Project, pushTo } from "./support/project.ts";
import { slipway, succeed } from "./support/run.ts";

const WIKI = ".github/wiki";
const point = (digit) => (clone) => clone.point(WIKI, digit.repeat(40));
const resolve = (github, flags = [], how = succeed) =>
  how(github.root, ["resolve-conflicts", ...flags], { env: github.env });

function conflicted() {
  const github = new Project({ [FILE]: RELEASED, code: "old" });
  pushTo(github, "main", {}, point("1"));
  github.head = pushTo(github, "feature", { [FILE]: waiting("- Mine"), added: "" }, point("2"));
  github.openPull({ branch: "feature" });
  return github;
}

const moveMain = (github) => pushTo(github, "main", { [FILE]: waiting("- Theirs"), code: "new" }, point("3"));

test("only predictable conflicts of the repository's own branches are resolved", async () => {
  using github = conflicted();
  pushTo(github, "other-file", { [FILE]: waiting("- a"), code: "mine" });
  pushTo(github, "clean", { added: "" });
  pushTo(github, "deleted", { [FILE]: null });
  for (const branch of ["other-file", "clean", "deleted"]) github.openPull({ branch });
  github.openPull({ branch: "feature", fork: "stranger/widgets" });
  const main = moveMain(github);
  const before = github.branchTips();

  expect((await resolve(github, ["--dry-run"])).outputs.resolved).toBe("[1]");
  expect(github.branchTips()).toEqual(before);
  const { outputs, summary } = await resolve(github);
  expect(outputs).toEqual({ resolved: "[1]", skipped: "[2,4,5]", untouched: "[3]" });
  expect(summary).toContain("| #2 | skipped | it also conflicts in code |");
  expect(github.branchTips()).toEqual({ ...before, feature: github.remote.sha("feature") });
  expect(github.remote.git("rev-parse", "feature^@").split("\n")).toEqual([github.head, main]);
  expect(github.remote.show("feature", FILE)).toBe(waiting("- Mine\n- Theirs"));
  expect([github.remote.sha(`feature:${WIKI}`), github.remote.show("feature", "code")]).toEqual([
    "2".repeat(40),
    "new",
  ]);
  expect((await resolve(github)).outputs.untouched).toBe("[1,3]");
});

test("a commit pushed meanwhile is kept", async () => {
  using github = conflicted();
  moveMain(github);
  github.fail("git-push", { before: () => pushTo(github, "feature", { late: "" }) });
  await resolve(github);
  expect(github.remote.files("feature")).toContain("late");
  expect(github.remote.show("feature", FILE)).toContain("- Theirs");
});

test("a true conflict in the changelog is left to a person", async () => {
  using github = conflicted();
  const tip = pushTo(github, "feature", { [FILE]: RELEASED.replace("first", "mine") });
  pushTo(github, "main", { [FILE]: RELEASED.replace("first", "yours") });
  expect((await resolve(github)).stdout).toContain("the changelogs conflict in the release 1.0.0");
  expect(github.remote.sha("feature")).toBe(tip);
});

test("a refused push fails the run, but not before the others are done, on every page", async () => {
  using github = conflicted();
  pushTo(github, "second", { [FILE]: waiting("- Second") });
  for (let count = 0; count < 100; count++) github.openPull({ fork: "stranger/widgets" });
  github.openPull({ branch: "second" });
  moveMain(github);
  github.fail("git-push-access", { status: 403 });
  expect(await resolve(github, [], slipway)).toMatchObject({ code: 1, outputs: { resolved: "[102]" } });
});

test("a push to a pull request's own branch resolves it, unless Dependabot's is about to merge itself", async () => {
  using github = conflicted();
  moveMain(github);
  const push = () =>
    succeed(github.root, ["resolve-conflicts"], {
      env: github.env,
      event: { name: "push", ref: "refs/heads/feature" },
    });
  Object.assign(github.pulls[0], { author: "dependabot[bot]", autoMerge: "squash" });
  expect((await push()).outputs.skipped).toBe("[1]");
  github.pulls[0].autoMerge = undefined;
  expect((await push()).outputs.resolved).toBe("[1]");
});
