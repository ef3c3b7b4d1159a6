import { expect, test } from "bun:test";
import { FILE, RELEASED, waiting } from "../changelog/support.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { Runner, template } from "./support/act.ts";

function project() {
  const runner = new Runner();
  Repo.create({ [FILE]: RELEASED, ".github/workflows/ci.yaml": "" }).publish(runner.remote);
  return runner;
}

test("from a failing check to a published release", async () => {
  using runner = project();
  const workflow = template("changelog.yaml", { "test-workflow": "ci.yaml" });
  pushTo(runner, "feature", { code: "" });
  const pull = runner.openPull({ branch: "feature" });
  const failing = await runner.act(workflow, runner.pullEvent(pull, "opened"));
  expect(failing.jobs).toMatchObject({ validate: "failure", validation: "failure" });
  expect(failing.log).toContain("This branch adds no entry under Unreleased.");

  pushTo(runner, "feature", { [FILE]: waiting("### Added\n\n- A feature") });
  expect((await runner.green(workflow, runner.pullEvent(pull))).jobs).toMatchObject({ validation: "success" });
  await runner.green(workflow, runner.pullEvent(runner.merge(pull), "closed"));
  expect(runner.releases).toEqual([]);

  await runner.green(workflow, { name: "workflow_dispatch" });
  const release = runner.pulls[1];
  expect([release.branch, runner.dispatches[0].workflow]).toEqual(["release/v1.1.0", "ci.yaml"]);
  expect((await runner.green(workflow, runner.pullEvent(release, "opened"))).jobs).toMatchObject({
    validation: "success",
  });
  await runner.green(workflow, runner.pullEvent(runner.merge(release), "closed"));
  expect(runner.releases).toMatchObject([{ tag_name: "v1.1.0", body: "### Added\n\n- A feature" }]);
  expect(runner.remote.sha("v1.1.0^{commit}")).toBe(runner.remote.sha("main"));
});

test("Dependabot's pull request gets its entry and passes in the same run", async () => {
  using runner = project();
  pushTo(runner, "bump", { lockfile: "2" });
  const pull = runner.openPull({ branch: "bump", author: "dependabot[bot]", title: "Bump a from 1 to 2" });
  const run = await runner.green(template("changelog.yaml"), runner.pullEvent(pull, "opened"));
  expect(run.jobs).toMatchObject({ dependabot: "success", validation: "success" });
  expect(runner.remote.show("bump", FILE)).toContain("- Bump a from 1 to 2 (#1)");
});

test("a push to main resolves a changelog conflict, without a checkout of the caller", async () => {
  using runner = project();
  pushTo(runner, "feature", { [FILE]: waiting("- Mine") });
  pushTo(runner, "main", { [FILE]: waiting("- Theirs") });
  runner.openPull({ branch: "feature" });
  pushTo(runner, "other", { README: "other" });
  const other = `${runner.openPull({ branch: "other" }).number}`;
  for (const elsewhere of [{ "base-ref": "release" }, { "pull-request-number": other }])
    await runner.green(template("resolve-conflicts.yaml", elsewhere), { name: "push" });
  expect(runner.remote.show("feature", FILE)).toBe(waiting("- Mine"));
  const { calls } = await runner.green(template("resolve-conflicts.yaml"), { name: "push" });
  expect(runner.remote.show("feature", FILE)).toBe(waiting("- Mine\n- Theirs"));
  expect(calls.map(({ inputs }) => inputs.repository)).toEqual(["OWNER/slipway"]);
});

test("preparing and publishing move the project board on", async () => {
  using runner = project();
  const items = { PR_9: { Status: { singleSelectOptionId: "Merged" } } };
  runner.board = { number: 3, options: ["Merged", "Release Prepared", "Released"], items };
  pushTo(runner, "main", { [FILE]: waiting("- A fix") });
  const settings = { secrets: { PROJECT_TOKEN: runner.env.GITHUB_TOKEN }, vars: { PROJECT: "3" } };
  await runner.green(template("changelog.yaml"), { name: "workflow_dispatch" }, settings);
  expect(items.PR_9.Status.singleSelectOptionId).toBe("Release Prepared");
  await runner.green(template("changelog.yaml"), runner.pullEvent(runner.merge(runner.pulls[0]), "closed"), settings);
  expect(items.PR_9.Status.singleSelectOptionId).toBe("Released");
});

test("a floating tag moves across a change of the workflows only with the App's Workflows permission", async () => {
  using runner = project();
  runner.remote.git("tag", "v1", "main");
  pushTo(runner, "main", { [FILE]: waiting("- A fix"), ".github/workflows/ci.yaml": "changed" });
  await runner.green(template("changelog.yaml"), { name: "workflow_dispatch" });
  const merged = runner.pullEvent(runner.merge(runner.pulls[0]), "closed");
  const publish = (inputs) =>
    runner.act(
      template(
        "changelog.yaml",
        { "floating-tags": true, "app-client-id": "app", ...inputs },
        { "app-private-key": "key" },
      ),
      merged,
    );
  expect([(await publish({})).log, runner.releases]).toEqual([
    expect.stringContaining("app-workflows-permission: true"),
    [],
  ]);
  runner.appPermissions.workflows = "write";
  expect((await publish({ "app-workflows-permission": true })).code).toBe(0);
  expect(runner.remote.sha("v1")).toBe(runner.remote.sha("main"));
});
