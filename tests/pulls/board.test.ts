import { expect, test } from "bun:test";
import { STATUSES } from "../../scripts/lib/pulls/board/work.ts";
import { Hub, webhook } from "./support.ts";

const BOARD = ["project-board", "--project", "https://github.com/orgs/acme/projects/3/views/1"];
const at = (name) => ({ Status: { singleSelectOptionId: name } });

function withBoard(items = {}, options = Object.values(STATUSES)) {
  return Object.assign(new Hub(), { board: { number: 3, options, items } });
}

test("an issue and its pull request go from Backlog to Released", async () => {
  using hub = withBoard();
  const { items } = hub.board;
  const issue = { number: 70, labels: [], milestone: 4 };
  const after = async (event) => {
    await hub.twice(BOARD, event);
    return ["I_70", "PR_1"].map((id) => items[id]?.Status.singleSelectOptionId);
  };
  const both = (name) => [name, name];
  expect(await after(webhook("issues", "opened", { issue: { number: 70, node_id: "I_70" } }))).toEqual([
    "Backlog",
    undefined,
  ]);

  items.I_70.Estimate = { number: 5 };
  const pull = hub.propose({ a: "" }, { draft: true, closes: [issue] });
  const opened = hub.event(pull);
  expect(await after(opened)).toEqual(both("In progress"));
  expect([pull.assignees, pull.milestone, items.PR_1.Estimate]).toEqual([["contributor"], 4, { number: 5 }]);
  pull.draft = false;
  expect(await after(hub.event(pull, "ready_for_review"))).toEqual(both("In review"));
  pull.reviews.push({ state: "APPROVED" });
  expect(await after(hub.event(pull, "submitted", "pull_request_review"))).toEqual(both("Ready to Merge"));
  issue.state = "closed";
  expect(await after(hub.event(hub.merge(pull), "closed"))).toEqual(both("Merged"));
  expect(await after(hub.event(hub.propose({ b: "" }, { branch: "release/v1.0.0" })))).toEqual(
    both("Release Prepared"),
  );
  const published = (prerelease) => webhook("release", "published", { release: { prerelease, draft: false } });
  expect(await after(published(true))).toEqual(both("Release Prepared"));
  expect(await after(published(false))).toEqual(both("Released"));
  expect(await after(opened)).toEqual(both("Released"));
});

test("a release reads every page, takes the team's names, and leaves other repositories' work", async () => {
  const waiting = Object.fromEntries(Array.from({ length: 120 }, (_, number) => [`I_${number}`, at("Backlog")]));
  using hub = withBoard({ ...waiting, PR_500: at("Merged"), ELSEWHERE_1: at("Merged") }, [
    "Backlog",
    "Merged",
    "Shipped",
  ]);
  expect((await hub.run([...BOARD, "--stage=released"])).stderr).toContain("no status Released. It has Backlog");
  const { outputs } = await hub.twice([...BOARD, "--stage=released", "--statuses=released=Shipped"]);
  expect([outputs.moves, hub.board.items.ELSEWHERE_1]).toEqual(['["#500: Shipped"]', at("Merged")]);
});

test("without a board it passes; without a token, or with a wrong board, it says why not", async () => {
  using hub = withBoard();
  await hub.twice(["project-board"]);
  expect((await hub.run(BOARD, undefined, { env: { GITHUB_TOKEN: "" } })).stderr).toContain("cannot reach Projects");
  expect((await hub.run(["project-board", "--project=9"])).stderr).toContain("acme has no project 9");
});

test("a fork's pull request waits for the push that merges it, and Dependabot's run is not red", async () => {
  using hub = withBoard();
  const [fork, bump] = [
    hub.propose({ a: "" }, { fork: "stranger/widgets" }),
    hub.propose({ b: "" }, { author: "dependabot[bot]" }),
  ];
  for (const pull of [fork, bump]) await hub.twice(BOARD, hub.pullEvent(pull), { env: { GITHUB_TOKEN: "" } });
  const before = hub.remote.sha("main");
  hub.merge(fork);
  await hub.twice(BOARD, hub.pushEvent("main", before));
  expect(hub.board.items).toEqual({ PR_1: at("Merged") });
});

test("first stands for the owner's first board", async () => {
  using hub = withBoard();
  await hub.twice(
    ["project-board", "--project=first"],
    webhook("issues", "opened", { issue: { number: 7, node_id: "I_7" } }),
  );
  expect(hub.board.items).toEqual({ I_7: at("Backlog") });
});
