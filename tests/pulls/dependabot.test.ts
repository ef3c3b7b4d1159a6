import { expect, test } from "bun:test";
import { bump, entry } from "../support/dependabot.ts";
import { pushTo } from "../support/project.ts";
import { Hub } from "./support.ts";

test.each([
  ["a minor update", [entry("a", "minor")], [], "squash"],
  ["a group with one major", [entry("a", "patch", "g"), entry("b", "major", "g")], [], undefined],
  ["a security update across a major", [entry("left-pad")], [], undefined],
  ["a chosen group", [entry("a", "patch", "g")], ["--groups=g", "--merge-method=rebase"], "rebase"],
  ["another group", [entry("a", "patch", "h")], ["--groups=g"], undefined],
  ["no list of updates", [], [], undefined],
])("%s is approved once, and merges only if it may", async (_, entries, flags, method) => {
  using hub = new Hub();
  const pull = bump(hub, entries);
  await hub.twice(["dependabot", ...flags], hub.event(pull));
  expect([pull.reviews.length, pull.autoMerge]).toEqual([1, method]);
});

test("a person's commit turns auto-merge off again, and a forged author gets nothing", async () => {
  using hub = new Hub();
  const [pull, forged] = [bump(hub, [entry("a", "patch")]), bump(hub, [entry("b", "patch")], { forged: true })];
  await hub.twice(["dependabot"], hub.event(pull));
  pushTo(hub, pull.branch, { extra: "" });
  await hub.twice(["dependabot"], hub.event(pull, "synchronize"));
  await hub.twice(["dependabot"], hub.event(forged));
  expect([pull.reviews.length, pull.autoMerge, forged.reviews, forged.autoMerge]).toEqual([
    1,
    undefined,
    [],
    undefined,
  ]);
});

test.each(["clean", "unstable"])(
  "in %s status it merges, and with auto-merge off it names the setting",
  async (mergeState) => {
    using hub = new Hub();
    const pull = bump(hub, [entry("a", "patch")], { mergeState });
    hub.settings.allow_auto_merge = false;
    expect((await hub.run(["dependabot"], hub.event(pull))).stderr).toContain("Allow auto-merge");
    hub.settings.allow_auto_merge = true;
    await hub.twice(["dependabot"], hub.event(pull));
    expect(pull.mergeCommit).toBe(hub.remote.sha("main"));
  },
);

const addEntry = (hub, pull) => hub.run(["changelog", "dependabot"], hub.event(pull));

test("our own changelog commit leaves auto-merge on, and gets its approval", async () => {
  using hub = new Hub();
  const pull = bump(hub, [entry("a", "patch")]);
  await hub.twice(["dependabot"], hub.event(pull));
  await addEntry(hub, pull);
  await hub.twice(["dependabot"], hub.event(pull, "synchronize"));
  expect([pull.autoMerge, pull.reviews.at(-1).commit_id]).toEqual(["squash", hub.remote.sha(pull.branch)]);
  expect(hub.remote.show(pull.branch, "CHANGELOG.md")).toContain("(#1)");
});

test.each(["pulls/list-commits", "graphql"])("that commit may arrive during the run, before %s", async (operation) => {
  using hub = new Hub();
  const pull = bump(hub, [entry("a", "patch")]);
  hub.fail(operation, { before: () => addEntry(hub, pull) });
  expect(await hub.run(["dependabot"], hub.event(pull))).toMatchObject({ code: 0, outputs: { "auto-merge": "true" } });
  expect([pull.autoMerge, pull.reviews.at(-1).commit_id]).toEqual(["squash", hub.remote.sha(pull.branch)]);
});

test("a commit with that message which changes more than the changelog is a person's", async () => {
  using hub = new Hub();
  const pull = bump(hub, [entry("a", "patch")]);
  const clone = hub.remote.clone().switch(pull.branch);
  clone.commit({ "CHANGELOG.md": "- An entry", "install.sh": "" }, "Add a changelog entry\n\n[dependabot skip]");
  clone.git("push", "origin", pull.branch);
  await hub.twice(["dependabot"], hub.event(pull));
  expect([pull.autoMerge, pull.reviews]).toEqual([undefined, []]);
});
