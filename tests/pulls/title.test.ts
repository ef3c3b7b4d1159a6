import { expect, test } from "bun:test";
import { suggestTitle } from "../../scripts/lib/pulls/title.ts";
import { slipway } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { Hub, webhook } from "./support.ts";

test.each([
  ["Add retries", "feat: add retries"],
  ["Fix: A crash", "fix: a crash"],
  ["feat(api):no space", "feat(api): no space"],
  ["feature!(api): X goes", "feat(api)!: x goes"],
  ["[docs] API tour", "docs: API tour"],
  ["parser: fix a crash", "fix(parser): fix a crash"],
  ["fix: ", "fix: say what changes"],
])("%p becomes %p", (title, suggestion) => {
  expect(suggestTitle(title, ["feat", "fix", "docs", "chore"])).toBe(suggestion);
});

test("a title is checked on a laptop, with no token", async () => {
  const check = (title) => slipway(scratch(), ["pr-title", "--title", title]);
  expect((await check("feat(api)!: drop v1")).code).toBe(0);
  expect(await check("Add retries")).toMatchObject({ code: 1, outputs: { suggestion: "feat: add retries" } });
  expect((await slipway(scratch(), ["pr-title"])).code).toBe(2);
});

test("a lone commit's subject counts only where a squash would take it; a re-run reads the new title", async () => {
  using hub = new Hub();
  const pull = hub.propose({ a: "" }, { title: "wip" });
  const event = hub.event(pull, "opened", "pull_request");
  expect((await hub.run(["pr-title"], event)).stderr).toContain('The title "wip"');
  pull.title = "fix: a thing";
  expect(await hub.run(["pr-title"], event)).toMatchObject({ code: 1, stderr: expect.stringContaining("only commit") });
  hub.settings.squash_merge_commit_title = "PR_TITLE";
  await hub.twice(["pr-title"], event);
  await hub.twice(["pr-title"], webhook("merge_group", "checks_requested", {}));
});

test("a token that cannot write goes by the event's squash settings, and only warns where there are none", async () => {
  using hub = new Hub();
  const pull = hub.propose({ a: "" }, { title: "fix: a thing" });
  const check = (event, ...flags) =>
    hub.run(["pr-title", ...flags], event, { env: hub.envWith({ contents: "read", "pull-requests": "read" }) });
  expect((await check(hub.pullEvent(pull))).code).toBe(1);
  expect(await check(undefined, "--pr=1")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("cannot read the repository's squash settings"),
  });
  for (const settings of [{ squash_merge_commit_title: "PR_TITLE" }, { allow_squash_merge: false }]) {
    hub.settings = settings;
    expect(await check(hub.pullEvent(pull))).toMatchObject({ code: 0, stderr: "" });
  }
});
