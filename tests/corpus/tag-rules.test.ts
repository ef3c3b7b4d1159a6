// docker/metadata-action's own cases.
import { expect, test } from "bun:test";
import { readFlavor, readNames, readRules, USUAL_RULES } from "../../scripts/lib/images/tags/rule-lines.ts";
import { applyRules } from "../../scripts/lib/images/tags/rules.ts";
import { CONFIG } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import { CORPUS } from "./support.ts";

const { cases, now_and_commit_date: time, default_branch } = await Bun.file(`${CORPUS}/tag-rules.json`).json();

function occasionOf({ group, context: { event, ref, sha, payload } }) {
  return {
    event,
    ref: event === "pull_request_target" ? `refs/pull/${payload.number}/merge` : ref,
    commit: group === "pr-head-sha" ? payload.pr_head_sha : sha,
    shortLength: 7,
    defaultBranch: default_branch,
    baseBranch: payload.pr_base_ref ?? payload.base_ref?.replace("refs/heads/", ""),
    now: new Date(time),
    commitDate: new Date(time),
  };
}

test("there are 114 cases", () => expect(cases).toHaveLength(114));

test.each(cases)("$group $name gives the same tags", (each) => {
  const { images, tags: lines = USUAL_RULES, flavor = [] } = each.inputs;
  const { tags, version } = applyRules(readRules(lines), readFlavor(flavor), occasionOf(each));
  const prefixes = images.length ? images.flatMap(readNames).map((name) => `${name.toLowerCase()}:`) : [""];
  expect(prefixes.flatMap((prefix) => tags.map(({ name }) => prefix + name))).toEqual(each.tags);
  expect(version?.name ?? null).toBe(each.version);
});

// A command cannot be told the time, and needs an event and a name.
const runnable = cases.filter(
  ({ context, inputs }) => context.event && inputs.images.length && !/\{\{date/.test(inputs.tags),
);

test.each(runnable)("$group $name gives them through `images explain` too", async (each) => {
  const { group, context, inputs } = each;
  const { number, pr_base_ref, pr_head_sha, base_ref } = context.payload;
  const repo = Repo.create();
  repo.write({
    [CONFIG]: { slipway: 2, images: { app: { names: inputs.images, tags: inputs.tags, flavor: inputs.flavor } } },
  });
  repo.git("add", "-A");
  repo.run(["commit", "-qm", "Start"], { env: { GIT_COMMITTER_DATE: time } });
  const pull_request = number && { number, base: { ref: pr_base_ref }, head: { sha: pr_head_sha } };
  const event = {
    name: context.event,
    ref: context.ref,
    payload: { number, base_ref, pull_request, repository: { default_branch } },
  };
  const env = { DOCKER_METADATA_PR_HEAD_SHA: `${group === "pr-head-sha"}` };
  const { outputs } = await succeed(repo, ["images", "explain"], { event, env });
  const withOwnCommit = (tag) =>
    tag.replace(context.sha, repo.sha()).replace(context.sha.slice(0, 7), repo.sha().slice(0, 7));
  expect(JSON.parse(outputs.images_json)[0].references).toEqual(each.tags.map(withOwnCommit));
});
