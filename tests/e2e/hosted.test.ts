// The harness itself: were it to allow these, the other tests would prove little.
import { expect, test } from "bun:test";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { Runner, template, triggeredBy } from "./support/act.ts";

function withPull(fields) {
  const runner = new Runner();
  Repo.create({ README: "" }).publish(runner.remote);
  pushTo(runner, runner.openPull(fields).branch, { a: "" });
  return runner;
}

const job = (steps, more) => ({ "runs-on": "ubuntu-latest", steps, ...more });
const commenting = (key, permissions) =>
  job([{ uses: "OWNER/slipway/actions/commit-status@REF", with: { context: key, result: "success" } }], {
    permissions,
  });

test.each([
  ["a contributor", {}, ["granted"], "secret: there"],
  ["Dependabot", { author: "dependabot[bot]" }, ["granted"], "secret:"],
  ["a fork", { fork: "stranger/widgets" }, [], "secret:"],
])(
  "on the pull request of %s, each job has the token and the secrets that GitHub gives",
  async (_, fields, set, line) => {
    using runner = withPull(fields);
    const jobs = {
      granted: commenting("granted", { statuses: "write" }),
      reading: commenting("reading", { statuses: "read" }),
      unstated: commenting("unstated"),
      secret: job([{ run: 'echo "secret: $(test -z "$A" || echo there)"', env: { A: `\${{ secrets.A }}` } }]),
    };
    const event = runner.pullEvent(runner.pulls[0]);
    const { lines } = await runner.act(JSON.stringify({ on: "pull_request", jobs }), event, { secrets: { A: "hush" } });
    expect([runner.statuses.map(({ context }) => context), lines]).toEqual([set, expect.arrayContaining([line])]);
  },
);

test("a job's output is dropped when it holds a secret or another mask", async () => {
  using runner = withPull({});
  const names = ["plain", "secret", "masked"];
  const step = {
    id: "set",
    run: 'echo ::add-mask::true; printf "plain=1\\nsecret=a-$A\\nmasked=true\\n" >> "$GITHUB_OUTPUT"',
    env: { A: `\${{ secrets.A }}` },
  };
  const jobs = {
    first: job([step], {
      outputs: Object.fromEntries(names.map((name) => [name, `\${{ steps.set.outputs.${name} }}`])),
    }),
    second: job([{ run: `echo "got ${names.map((name) => `[\${{ needs.first.outputs.${name} }}]`).join("")}"` }], {
      needs: "first",
    }),
  };
  const { lines } = await runner.green(
    JSON.stringify({ on: "push", jobs }),
    { name: "push" },
    { secrets: { A: "hush" } },
  );
  expect(lines).toContain("got [1][][]");
});

test("nothing starts when a caller grants too little, or uses pull_request_target in public without a policy", async () => {
  using runner = withPull({});
  const [pull] = runner.pulls;
  const stingy = template("review-brief.yaml").replace("pull-requests: write", "pull-requests: read");
  expect((await runner.act(stingy, runner.pullEvent(pull))).log).toContain("is requesting 'pull-requests: write'");

  runner.publicRepositories.add(runner.slug);
  const run = () =>
    runner.act(
      triggeredBy("pull_request_target", template("review-brief.yaml")),
      runner.pullEvent(pull, "opened", "pull_request_target"),
    );
  expect((await run()).log).toContain("No Actions policy");
  runner.allowsPullRequestTarget = true;
  expect([(await run()).code, runner.comments.length]).toEqual([0, 1]);
});
