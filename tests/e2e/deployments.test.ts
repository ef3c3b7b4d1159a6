import { expect, test } from "bun:test";
import { GitLab } from "../support/gitlab.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { mustExecute } from "../support/run.ts";
import { Runner, template } from "./support/act.ts";
import { BUSYBOX, FROM_BUSYBOX, useEngine } from "./support/engine.ts";

const engine = useEngine();

const settingsFor = ({ host }) => ({
  secrets: {
    DEPLOY_HOST: host,
    DEPLOY_TRIGGER_TOKEN: "trigger-secret",
    DEPLOY_ACCESS_TOKEN: "access-secret",
    E2E_USERNAME: "tester",
  },
  vars: { GITLAB_PROJECT_ID: "ops/deploy", REVIEW_REPOSITORIES: "acme/widgets" },
  env: { SLIPWAY_RETRY_MS: "10" },
});

test("gitlab-deploy.yaml mirrors the pipeline, and gives its address though the host is a secret", async () => {
  using runner = new Runner();
  using gitlab = new GitLab();
  Repo.create({ README: "" }).publish(runner.remote);
  // The address holds the secret host, which act hides in the log.
  const workflow = `${template("gitlab-deploy.yaml")}  after:
    needs: deploy
    runs-on: ubuntu-latest
    steps: [{ run: 'echo "at \${{ needs.deploy.outputs.pipeline-url }}"' }]
`;
  const deploy = () => runner.act(workflow, { name: "workflow_dispatch" }, settingsFor(gitlab));
  expect(await deploy()).toMatchObject({ code: 0, lines: expect.arrayContaining(["at http://***/-/pipelines/1"]) });
  gitlab.course = ["failed"];
  expect((await deploy()).code).toBe(1);
});

test("review-env.yaml deploys, runs the test repository's action, and keeps one comment", async () => {
  using runner = new Runner();
  using gitlab = new GitLab();
  const seen = [];
  using application = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: ({ url }) => new Response(`${seen.push(new URL(url).pathname)}`),
  });
  Repo.create({ README: "" }).publish(runner.remote);
  const step = {
    shell: "bash",
    run: `curl -sf "\${{ inputs.environment-url }}/\${{ inputs.report-prefix }}/$E2E_USERNAME"`,
  };
  const inputs = Object.fromEntries(
    ["environment-url", "report-prefix", "test-branch"].map((name) => [name, { description: name }]),
  );
  const action = { name: "Test", description: "Test", inputs, runs: { using: "composite", steps: [step] } };
  Repo.create({ ".github/actions/test-widgets/action.yml": action }).publish(runner.addRepository("acme/tests"));
  runner.publicRepositories.add("acme/tests");
  const sha = pushTo(runner, runner.openPull({}).branch, { a: "" });
  runner.permissions.writer = "write";
  const workflow = template("review-env.yaml", {
    "environment-url": `${application.url}pr-{pr}`,
    "test-repository": "acme/tests",
  });
  async function comment(body, login = "writer") {
    const payload = {
      action: "created",
      issue: { number: 1, pull_request: { url: "" } },
      comment: { body, user: { login }, created_at: "2026-01-01T00:00:00Z" },
    };
    await runner.act(workflow, { name: "issue_comment", payload }, settingsFor(gitlab));
    return runner.comments.map((each) => each.body);
  }

  expect(await comment("/deploy-review", "stranger")).toEqual([]);
  expect(await comment("/deploy-review")).toEqual([expect.stringMatching(/Deployment \| ✅.*Tests \| ✅ passed/s)]);
  expect([seen, gitlab.pipelines]).toMatchObject([
    ["/pr-1", "/pr-1/widgets/tester"],
    [{ variables: { GITHUB_SHA: sha, GITHUB_PR: "1" } }],
  ]);
  expect(await comment("/deploy-review skip-e2e")).toEqual([expect.stringContaining("Tests | skipped")]);
  gitlab.course = ["failed"];
  expect([await comment("/deploy-review"), seen.length]).toEqual([
    [expect.stringContaining("Deployment | ❌ failed")],
    2,
  ]);
});

test("ecs-deploy.yaml builds with npm, pushes, and hands over a task definition that runs that image", async () => {
  using runner = new Runner();
  const repo = Repo.create({
    ...BUSYBOX,
    Dockerfile: `${FROM_BUSYBOX}COPY built /\n`,
    "package.json": { scripts: { build: "echo by-npm > built" } },
    ".npmrc": "audit=false\n",
    ".github/task-definition.yaml": `family: \${FAMILY}\ncontainerDefinitions:\n  - image: \${IMAGE}\n`,
  });
  await mustExecute(["npm", "install", "--package-lock-only"], { cwd: repo });
  repo.commit();
  repo.publish(runner.remote);
  const settings = {
    env: { ...engine.env, STAND_IN_REGISTRY: engine.registry },
    vars: { AWS_ROLE_ARN: "role", AWS_REGION: "here", ECS_CLUSTER: "all" },
  };
  const early = await runner.act(template("ecs-deploy.yaml"), { name: "push" }, settings);
  expect([early.log, early.calls.some(({ name }) => name.startsWith("aws"))]).toEqual([
    expect.stringContaining("no value for FAMILY"),
    false,
  ]);
  const { lines } = await runner.green(
    template("ecs-deploy.yaml", { "npm-build": true, values: "FAMILY=app" }),
    { name: "push" },
    settings,
  );
  const [{ image }] = JSON.parse(lines.find((line) => line.startsWith('{"family"'))).containerDefinitions;
  expect([image, await engine.docker("run", "--rm", image, "/bin/busybox", "cat", "/built")]).toEqual([
    expect.stringContaining("@sha256:"),
    "by-npm",
  ]);
});
