import { expect, test } from "bun:test";
import { slack } from "../support/slack.ts";
import { Hub, webhook } from "./support.ts";

test("a merge is announced once, with nothing that pings and nothing over Slack's limits", async () => {
  using hub = new Hub();
  using channel = slack();
  const fields = { title: `<!channel> ${"&".repeat(200)}`, body: `<!-- hint -->${"😀".repeat(2000)}` };
  await hub.twice(["slack-notify"], hub.event(hub.merge(hub.propose({ a: "" }, fields)), "closed"), channel);
  expect(channel.messages).toHaveLength(1);
  const [header, section] = channel.messages[0].blocks.map(({ text }) => text?.text);
  expect(header).toMatch(/^&lt;!channel&gt; (&amp;)+…$/);
  expect([header.length <= 150, section.length <= 3000, section.isWellFormed()]).toEqual([true, true, true]);
  expect(JSON.stringify(channel.messages)).not.toMatch(/<!|hint/);
});

test("a push announces each pull request that it merged, a fork's too, and no earlier one", async () => {
  using hub = new Hub();
  using channel = slack();
  const before = hub.merge(hub.propose({ a: "" }, { title: "Earlier" })).mergeCommit;
  hub.merge(hub.propose({ b: "" }, { title: "Own" }));
  hub.merge(hub.propose({ c: "" }, { title: "Forked", fork: "stranger/widgets" }));
  const event = hub.pushEvent("main", before);
  const byDependabot = { ...event, payload: { ...event.payload, sender: { login: "dependabot[bot]" } } };
  expect((await hub.twice(["slack-notify"], byDependabot)).stderr).toContain("::notice::#2 is not announced");
  await hub.twice(["slack-notify"], event, channel);
  expect(channel.messages.map(({ blocks }) => blocks[0].text.text)).toEqual(["Own", "Forked"]);
});

test("what is unmerged or labelled is not announced, and a refusal keeps the webhook secret", async () => {
  using hub = new Hub();
  using channel = slack(404);
  const pull = hub.propose({ a: "" }, { labels: ["do-not-notify"] });
  await hub.twice(["slack-notify"], hub.event(pull, "closed"), channel);
  await hub.twice(["slack-notify"], hub.event(hub.merge(pull), "closed"), channel);
  expect(channel.messages).toEqual([]);
  pull.labels = [];
  const { code, stderr } = await hub.run(["slack-notify"], hub.event(pull, "closed"), channel);
  expect([code, /no_service/.test(stderr), /secret-path/.test(stderr), hub.statuses]).toEqual([1, true, false, []]);
});

test("the brief waits for a draft, unless it is asked for, and names each surface", async () => {
  using hub = new Hub();
  const pull = hub.propose({ "src/a|b.ts": "", ".github/workflows/ci.yaml": "", "CHANGELOG.md": "" }, { draft: true });
  await hub.twice(["review-brief"], hub.event(pull));
  expect(hub.comments).toEqual([]);
  await hub.twice(["review-brief", "--pull-request-number=1"]);
  pull.draft = false;
  await hub.twice(["review-brief"], hub.event(pull, "ready_for_review"));
  expect(hub.comments).toHaveLength(1);
  expect(hub.comments[0].body).toMatch(/no test does.*\| Workflows .*\| Changelog .*\| Source /s);
});

test("pr-context finds a fork's pull request from workflow_run, unless it has moved on", async () => {
  using hub = new Hub();
  hub.permissions.maintainer = "write";
  const { branch } = hub.propose({ a: "" }, { fork: "stranger/widgets" });
  const context = async (head_sha, login) => {
    const workflow_run = { head_sha, head_branch: branch, head_repository: { owner: { login: "stranger" } } };
    return (await hub.twice(["pr-context"], webhook("workflow_run", "completed", { workflow_run, sender: { login } })))
      .outputs;
  };
  expect(await context(hub.remote.sha(branch), "stranger")).toMatchObject({
    number: "1",
    "is-fork": "true",
    "can-write": "false",
  });
  expect(await context(hub.remote.sha("main"), "maintainer")).toMatchObject({ number: "", "can-write": "true" });
});

test("a skipped job is no passed check", async () => {
  using hub = new Hub();
  await hub.run(["commit-status", "--context=CI", "--result=skipped", "--sha=abc"]);
  expect(hub.statuses).toMatchObject([{ sha: "abc", context: "CI", state: "failure" }]);
});

test.each([
  [504, 1],
  [429, 4],
])(
  "a post that Slack answers with %d is sent %d times, since only a refused one cannot have appeared",
  async (status, times) => {
    using hub = new Hub();
    using channel = slack(status);
    const { code } = await hub.run(["slack-notify"], hub.event(hub.merge(hub.propose({ a: "" })), "closed"), channel);
    expect([code, channel.messages.length]).toEqual([1, times]);
  },
);
