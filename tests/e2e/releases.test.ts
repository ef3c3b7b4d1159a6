import { expect, test } from "bun:test";
import { COMPONENTS, changeset, PACKAGES } from "../releases/support.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { mustExecute } from "../support/run.ts";
import { Runner, template } from "./support/act.ts";
import { startVerdaccio } from "./support/registries.ts";
import { NODE_TOOLS } from "./support/tools.ts";

const tags = ({ releases }) => releases.map(({ tag_name }) => tag_name);

test("release-train.yaml cuts a candidate and promotes it; build-version.yaml names the build", async () => {
  using runner = new Runner();
  Repo.create({ README: "" }).branch("release-1.0").publish(runner.remote);
  const ref = "refs/heads/release-1.0";
  await runner.green(template("release-train.yaml"), { name: "push", ref });
  await runner.green(template("release-train.yaml"), {
    name: "workflow_dispatch",
    ref,
    payload: { inputs: { promote: "true" } },
  });
  expect(tags(runner)).toEqual(["1.0.0-rc.0", "1.0.0"]);
  expect((await runner.green(template("build-version.yaml"), { name: "push" })).lines).toContainEqual(
    expect.stringMatching(/^Building [\d-]{10}-\w{7}-1-1$/),
  );
});

test("component-release.yaml tags new components, proposes the next versions, and publishes them", async () => {
  using runner = new Runner();
  Repo.create(COMPONENTS).publish(runner.remote);
  const push = () => runner.green(template("component-release.yaml"), { name: "push" });
  await push();
  pushTo(runner, "main", { "actions/api/a": "" });
  await push();
  runner.merge(runner.pulls[0]);
  await push();
  expect([tags(runner), runner.pulls.length]).toEqual([["api/v1.0.0", "build/v2.3.4", "api/v1.0.1"], 1]);
});

test.each(["changesets-2", "changesets-3"])(
  "%s: check, version pull request, publish and snapshot, against Verdaccio",
  async (cli) => {
    using runner = new Runner();
    await using registry = await startVerdaccio();
    // The CLI cannot be fetched in here, so the install links to the one among the tools.
    const bin = `${NODE_TOOLS}/node_modules/${cli}/bin.js`;
    const scripts = { postinstall: `mkdir -p node_modules/.bin && ln -sf ${bin} node_modules/.bin/changeset` };
    const repo = Repo.create({
      ...PACKAGES,
      "package.json": { ...PACKAGES["package.json"], scripts },
      ".npmrc": "audit=false\n",
    });
    await mustExecute(["npm", "install", "--package-lock-only", "--ignore-scripts"], { cwd: repo });
    repo.commit();
    repo.publish(runner.remote);
    const signs = cli === "changesets-3";
    const workflow = template("npm-release.yaml", { "registry-url": registry.url, "sign-commits": signs });
    const settings = {
      secrets: { NPM_TOKEN: registry.token, RELEASE_APP_PRIVATE_KEY: "key" },
      vars: { RELEASE_APP_CLIENT_ID: "app" },
    };
    const release = (event) => runner.green(workflow, event, settings);

    pushTo(runner, "change-1", { "packages/lib/index.js": "", ...changeset('"@acme/lib": minor\napp: patch') });
    await runner.green(template("changeset-check.yaml"), runner.pullEvent(runner.openPull({})));
    runner.merge(runner.pulls[0]);
    const { calls } = await release({ name: "push" });
    expect(calls.map(({ name }) => name)).toContain("actions/create-github-app-token");
    expect(runner.pulls[1]).toMatchObject({
      branch: "changeset-release/main",
      body: expect.stringContaining("## @acme/lib@1.1.0"),
    });
    expect(runner.remote.show("changeset-release/main", "package-lock.json")).toContain('"version": "1.1.0"');
    const proposed = runner.remote.sha("changeset-release/main");
    await release({ name: "push" });
    expect(runner.remote.sha("changeset-release/main")).toBe(proposed);
    expect(runner.remote.git("cat-file", "commit", proposed).includes("gpgsig")).toBe(signs);
    expect(runner.remote.git("for-each-ref", "refs/slipway")).toBe("");
    runner.merge(runner.pulls[1]);
    runner.fail("git-push-access", { status: 403 });
    expect((await runner.act(workflow, { name: "push" }, settings)).code).toBe(1);
    await release({ name: "push" });
    expect(tags(runner)).toEqual(["app@1.0.1", "@acme/lib@1.1.0"]);
    expect(runner.releases[1].body).toContain("A change");

    pushTo(runner, "next", changeset('"@acme/lib": major'));
    await release({
      name: "workflow_dispatch",
      ref: "refs/heads/next",
      payload: { inputs: { snapshot_tag: "canary" } },
    });
    expect(await registry.distTags("@acme/lib")).toEqual({
      latest: "1.1.0",
      canary: expect.stringMatching(/^0\.0\.0-canary-/),
    });
    expect(runner.releases).toHaveLength(2);
  },
);

test("component-release.yaml can do with an App that lacks the Workflows permission, and each tag starts workflows", async () => {
  using runner = new Runner();
  Repo.create(COMPONENTS).publish(runner.remote);
  const inputs = { "app-client-id": "app", "app-workflows-permission": false };
  await runner.green(template("component-release.yaml", inputs, { "app-private-key": "key" }), { name: "push" });
  expect(runner.pushEvents).toHaveLength(6);
});
