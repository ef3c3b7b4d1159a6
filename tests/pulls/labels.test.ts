import { expect, test } from "bun:test";
import { pushTo } from "../support/project.ts";
import { folderWith } from "../support/scratch.ts";
import { Hub } from "./support.ts";

test("do-not-notify comes while only .github changes, and goes with anything else", async () => {
  using hub = new Hub();
  const pull = hub.propose({ ".github/new.yaml": "" });
  await hub.twice(["labels", "paths"], hub.event(pull));
  expect(pull.labels).toEqual(["do-not-notify"]);
  pushTo(hub, pull.branch, { src: "" });
  await hub.twice(["labels", "paths"], hub.event(pull, "synchronize"));
  expect(pull.labels).toEqual([]);
});

test("a file moved into .github changed its old place too", async () => {
  using hub = new Hub({ "deploy.sh": "one\ntwo\nthree\n" });
  const pull = hub.propose({ "deploy.sh": null, ".github/deploy.sh": "one\ntwo\nthree\n" });
  await hub.twice(["labels", "paths"], hub.event(pull));
  expect(pull.labels).toEqual([]);
});

test("rules come from a file, and a fork's read-only run is green", async () => {
  using hub = new Hub();
  const cwd = folderWith({ "rules.yaml": "docs: { any: [docs] }\napi: { any: [api] }\n", "bad.yaml": "docs: {}\n" });
  const pull = hub.propose({ "docs/a.md": "" }, { labels: ["API", "kept"], fork: "stranger/widgets" });
  const args = ["labels", "paths", "--rules", "rules.yaml"];
  await hub.twice(args, hub.event(pull, "opened", "pull_request"), { cwd });
  expect(pull.labels).toEqual(["API", "kept"]);
  await hub.twice(args, hub.event(pull), { cwd });
  expect(pull.labels).toEqual(["kept", "docs"]);
  expect((await hub.run(args.with(3, "bad.yaml"), hub.event(pull), { cwd })).code).toBe(2);
});

test("labels are copied from this repository's linked issues, but none that skips a check", async () => {
  using hub = new Hub();
  const closes = [
    { number: 7, labels: ["bug", "skip-changelog"] },
    { number: 8, labels: ["approved"], repository: "stranger/own" },
  ];
  const pull = hub.propose({ a: "" }, { closes });
  await hub.twice(["labels", "linked"], hub.event(pull));
  expect(pull.labels).toEqual(["bug"]);
});

test("sync renames, merges and creates without losing an issue, and deletes only when asked", async () => {
  using hub = new Hub();
  hub.labels = ["defect", "docs", "documentation", "stray"].map((name) => ({ name, color: "ffffff" }));
  hub.issues = [{ number: 7, labels: ["defect", "documentation"] }];
  const cwd = folderWith({
    ".github/labels.yaml":
      '- { name: bug, color: "#D73A4A", aliases: [defect] }\n- { name: docs, aliases: [documentation] }\n- name: a/b?\n',
  });
  const names = () => hub.labels.map(({ name }) => name);
  await hub.twice(["labels", "sync", "--dry-run", "--prune"], undefined, { cwd });
  expect(names()).toContain("defect");
  hub.fail("issues/create-label", { late: true });
  await hub.twice(["labels", "sync"], undefined, { cwd });
  expect([names(), hub.labels[0].color, hub.issues[0].labels]).toEqual([
    ["bug", "docs", "stray", "a/b?"],
    "d73a4a",
    ["bug", "docs"],
  ]);
  await hub.twice(["labels", "sync", "--prune"], undefined, { cwd });
  expect(names()).toEqual(["bug", "docs", "a/b?"]);
});

test.each([
  ["- { name: a, color: 000000 }", "in quotes"],
  ["- name: a\n- { name: b, aliases: [A] }", "A stands twice"],
  ["[]", "would delete them all"],
])("sync refuses %p", async (text, message) => {
  using hub = new Hub();
  const run = await hub.run(["labels", "sync", "--prune"], undefined, {
    cwd: folderWith({ ".github/labels.yaml": text }),
  });
  expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test("on an issue's event, a missing labels file is no failure", async () => {
  using hub = new Hub();
  const sync = async (name) => (await hub.run(["labels", "sync"], { name })).code;
  expect([await sync("issues"), await sync("push")]).toEqual([0, 2]);
});
