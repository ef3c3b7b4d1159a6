import { expect, test } from "bun:test";
import { bump, entry } from "../support/dependabot.ts";
import { TOKEN } from "../support/github/tokens.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slack } from "../support/slack.ts";
import { Runner, template, triggeredBy } from "./support/act.ts";

function withPull(fields = {}) {
  const runner = new Runner();
  Repo.create({ "trivy.yaml": "", "rules.yaml": "ci: { any: [.github] }" }).publish(runner.remote);
  pushTo(runner, "change-1", { ".github/a": "" });
  runner.openPull(fields);
  return runner;
}

const callTo = ({ calls }, name) => calls.find((call) => call.name === name);

const BOARD = { secrets: { PROJECT_TOKEN: TOKEN }, vars: { PROJECT: "3" } };

/** Each of the templates that look after a pull request, with what it has done by then. */
async function lookAfter(runner, event, adapt = (workflow) => workflow) {
  runner.board ??= { number: 3, options: ["In review", "Merged"], items: {} };
  await runner.green(adapt(template("labels.yaml", { rules: "rules.yaml" })), event);
  await runner.green(adapt(template("review-brief.yaml")), event);
  await runner.green(adapt(template("project-board.yaml")), event, BOARD);
  return [runner.pulls[0].labels, runner.comments.length, Object.keys(runner.board.items)];
}

test("the pull-request templates work in a public repository with its default settings", async () => {
  using runner = withPull({ title: "ci: add a" });
  runner.publicRepositories.add(runner.slug);
  runner.settings.squash_merge_commit_title = "PR_TITLE";
  const event = runner.pullEvent(runner.pulls[0], "opened");
  for (const name of ["pr-title.yaml", "codegen-drift.yaml"]) await runner.green(template(name), event);
  expect(await lookAfter(runner, event)).toEqual([["ci"], 1, ["PR_1"]]);
});

test("a fork's pull request is green under them, and served by a caller that has pull_request_target", async () => {
  using runner = withPull({ fork: "stranger/widgets" });
  const [pull] = runner.pulls;
  expect(await lookAfter(runner, runner.pullEvent(pull, "opened"))).toEqual([[], 0, []]);
  const target = runner.pullEvent(pull, "opened", "pull_request_target");
  expect(await lookAfter(runner, target, (workflow) => triggeredBy(target.name, workflow))).toEqual([
    ["ci"],
    1,
    ["PR_1"],
  ]);
});

test("the push that merges a fork's pull request announces it and moves it on the board", async () => {
  using runner = withPull({ fork: "stranger/widgets" });
  using channel = slack();
  runner.board = { number: 3, options: ["Merged"], items: {} };
  const before = runner.remote.sha("main");
  const pull = runner.merge(runner.pulls[0]);
  const [event, settings] = [
    runner.pushEvent("main", before),
    { secrets: { SLACK_WEBHOOK_URL: channel.env.SLIPWAY_WEBHOOK_URL } },
  ];
  await runner.green(template("slack-notify.yaml"), event, settings);
  await runner.green(template("project-board.yaml"), event, BOARD);
  expect([channel.messages.length, runner.board.items.PR_1.Status.singleSelectOptionId]).toEqual([1, "Merged"]);
  const target = triggeredBy("pull_request_target", template("slack-notify.yaml"));
  expect((await runner.green(target, runner.pullEvent(pull, "closed", "pull_request_target"), settings)).log).toContain(
    "announced already",
  );
});

test("Dependabot's pull request gets its entry and merges, with an App whose key Dependabot was not given", async () => {
  using runner = withPull();
  const pull = bump(runner, [entry("a", "patch")], { mergeState: "unstable" });
  const app = { "app-client-id": "app" };
  await runner.green(template("changelog.yaml", app), runner.pullEvent(pull, "opened"));
  await runner.green(template("dependabot.yaml", app), runner.pullEvent(pull));
  expect([pull.reviews.length, runner.remote.show("main", "CHANGELOG.md")]).toEqual([
    1,
    expect.stringContaining("(#2)"),
  ]);
});

test("relay-release.yaml starts a workflow for the tag that a run has made", async () => {
  using runner = new Runner();
  Repo.create({ ".github/workflows/images.yaml": "on: workflow_dispatch\n" }).publish(runner.remote);
  runner.remote.git("tag", "v1.2.3", "main");
  const workflow_run = { id: 9, event: "push", conclusion: "success", head_sha: runner.remote.sha("main") };
  runner.runs.push({ ...workflow_run, path: "release.yaml" });
  await runner.green(template("relay-release.yaml"), { name: "workflow_run", payload: { workflow_run } });
  expect(runner.dispatches).toMatchObject([{ workflow: "images.yaml", ref: "refs/tags/v1.2.3" }]);
});

test("retry-transient.yaml re-runs a job that failed on a known fault", async () => {
  using runner = withPull();
  const at = "2026-01-01T00:00:00";
  const log = `${at}.1Z remote: Internal Server Error\n${at}.2Z ##[error]Process completed with exit code 1.\n`;
  const step = { name: "Fetch", conclusion: "failure", started_at: `${at}Z`, completed_at: `${at}Z` };
  const workflow_run = { id: 9, run_attempt: 1, conclusion: "failure" };
  runner.runs.push({ ...workflow_run, jobs: [{ id: 1, name: "Test", conclusion: "failure", steps: [step], log }] });
  await runner.green(template("retry-transient.yaml"), { name: "workflow_run", payload: { workflow_run } });
  expect(runner.runs[0].run_attempt).toBe(2);
});

test.each([
  [4_000, /^<!--.*\nNo vulnerable package\..*cut short at GitHub's size limit/s],
  [10_000, /Vulnerable packages: left-pad, lodash\. Its report is cut short here; .*\/actions\/runs\/1\)/],
])("a dependency report of %d lines is cut, and the run is green", async (copies, body) => {
  using runner = withPull();
  const env = { STAND_IN_REPORT_COPIES: copies, STAND_IN_VULNERABLE: '[{"name":"left-pad"},{"name":"lodash"}]' };
  await runner.green(
    triggeredBy("pull_request", template("dependency-review.yaml")).replace(/ +if: .*\n/, ""),
    runner.pullEvent(runner.pulls[0]),
    { env },
  );
  expect(runner.comments).toMatchObject([{ body: expect.stringMatching(body) }]);
});

test("security.yaml calls each scanner, and a fork's review is one comment from workflow_run", async () => {
  using runner = withPull({ fork: "stranger/widgets" });
  const run = await runner.green(template("security.yaml", { sonar: true, "gradle-java-version": "21" }), {
    name: "push",
  });
  expect(run.jobs).toMatchObject({ codeql: "success", sonar: "success", submit: "success" });
  expect(callTo(run, "aquasecurity/trivy-action").inputs["trivy-config"]).toBe("trivy.yaml");

  const head_sha = runner.remote.sha("change-1");
  const workflow_run = {
    event: "pull_request",
    head_sha,
    head_branch: "change-1",
    head_repository: { owner: { login: "stranger" } },
  };
  const review = await runner.green(template("dependency-review.yaml", { "config-file": "review.yml" }), {
    name: "workflow_run",
    payload: { workflow_run },
  });
  expect(callTo(review, "actions/dependency-review-action").inputs).toMatchObject({
    "head-ref": head_sha,
    "config-file": "review.yml",
  });
  await runner.green(template("security.yaml"), runner.pullEvent(runner.pulls[0]));
  const gradle = await runner.green(
    template("security.yaml", { "gradle-java-version": "21" }),
    runner.pullEvent(runner.pulls[0]),
  );
  expect(gradle.jobs.graph).toBe("success");
  expect(runner.comments.map(({ body }) => body)).toEqual([expect.stringContaining("No vulnerable package.")]);
});

test("Claude answers a writer, and no one else", async () => {
  using runner = withPull();
  runner.permissions.maintainer = "write";
  const started = async (name, { payload, ...event }, login) =>
    Boolean(
      callTo(
        await runner.green(template(name), { ...event, payload: { ...payload, sender: { login } } }),
        "anthropics/claude-code-action",
      ),
    );
  const mention = {
    name: "issue_comment",
    payload: { issue: { number: 1, pull_request: {} }, comment: { body: "@claude hi" } },
  };
  expect(await started("claude.yaml", mention, "stranger")).toBe(false);
  expect(await started("claude.yaml", mention, "maintainer")).toBe(true);
  expect(await started("claude-review.yaml", runner.pullEvent(runner.pulls[0], "opened"), "maintainer")).toBe(true);
});

test("labels.yaml syncs on a push", async () => {
  using runner = new Runner();
  Repo.create({ ".github/labels.yaml": "- name: bug\n" }).publish(runner.remote);
  await runner.green(template("labels.yaml"), { name: "push" });
  expect(runner.labels).toMatchObject([{ name: "bug" }]);
});
