import { expect, test } from "bun:test";
import { CONFIG } from "../plan/support.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { reusable } from "../support/workflows.ts";
import { Runner, template } from "./support/act.ts";
import { BUSYBOX, FROM_BUSYBOX, startPrivateRegistry, useEngine } from "./support/engine.ts";

const engine = useEngine();

const serviceIn = (folder, verdict) => ({
  [`${folder}/busybox`]: BUSYBOX.busybox,
  [`${folder}/Dockerfile`]: `${FROM_BUSYBOX}ARG VERSION\nENV VERSION=$VERSION\nENTRYPOINT ["/bin/busybox"]`,
  [`${folder}/tests/smoke/run.sh`]: `#!/bin/sh\ndocker run --rm "$IMAGE" env | grep VERSION | tee "$ARTIFACTS_DIR/log"\nexit ${verdict}`,
});

function project(namespace) {
  const runner = new Runner();
  const image = (context, tests) => ({ context, paths: [context], tests, registry: `${engine.registry}/${namespace}` });
  const images = {
    good: image("good", ["smoke"]),
    bad: image("bad", ["smoke"]),
    untested: { ...image("good"), skip_arm64: true },
  };
  const repo = Repo.create({ [CONFIG]: { images }, ...serviceIn("good", 0), ...serviceIn("bad", 1) });
  repo.git("tag", "good/v1.2.3");
  repo.publish(runner.remote);
  return runner;
}

const tagsOf = async (name) => (await engine.tags(name)).filter((tag) => !/^(buildcache-|key-|[\da-f]{40}$)/.test(tag));
const named = ({ calls }, action) => calls.filter(({ name }) => name === action).map(({ inputs }) => inputs);

test("images.yaml tags each image only after its own suites pass, and one failure holds back no other", async () => {
  using runner = project("push");
  runner.publicRepositories.add(runner.slug);
  const run = await runner.act(template("images.yaml", { reuse: false }), { name: "push" }, { env: engine.env });
  expect(await Promise.all(["good", "bad", "untested"].map((name) => tagsOf(`push/${name}`))), run.log).toEqual([
    ["main"],
    [],
    ["main"],
  ]);
  expect(run.code).toBe(1);
  expect([
    (await engine.manifest("push/good", "main")).manifests.length,
    (await engine.manifest("push/untested", "main")).manifests.length,
  ]).toEqual([2, 1]);
  expect(named(run, "actions/attest").map((inputs) => inputs["subject-digest"])).toContain(
    (await engine.manifest("push/good", "main")).digest,
  );
  expect(named(run, "actions/upload-artifact").map(({ name }) => name)).toContain("integration-bad-smoke-1-1");
});

test("a release tag builds one image with its version; an empty plan is green", async () => {
  using runner = project("release");
  const run = await runner.green(
    template("images.yaml", { registry: engine.registry }),
    { name: "push", ref: "refs/tags/good/v1.2.3" },
    { env: engine.env },
  );
  expect(run.lines).toContain("VERSION=v1.2.3");
  expect([await tagsOf("release/good"), await tagsOf("release/untested")]).toEqual([["v1.2.3"], []]);
  expect(
    (await runner.green(template("images.yaml", { base: "main", reuse: false }), { name: "push" })).jobs.images,
  ).toBe("success");
});

test("a fork's pull request is built and tested without a sign-in, and pushed nowhere", async () => {
  using runner = project("fork");
  pushTo(runner, "change-1", { "good/new": "" });
  const event = runner.pullEvent(runner.openPull({ fork: "stranger/widgets" }));
  const run = await runner.green(template("image.yaml"), event, { env: engine.env });
  expect(run.lines).toContain("VERSION=");
  expect([await engine.tags("fork/good"), run.log.includes("registry-login")]).toEqual([[], false]);
});

test("docker.yaml and integration-test.yaml run on their own, and a bad mode stops before any build", async () => {
  using runner = project("alone");
  const inputs = {
    registry: engine.registry,
    context: "good",
    aws_role_arn: "role",
    aws_region: "region",
    extra_tags: "latest",
  };
  const built = await runner.green(template("docker.yaml", inputs), { name: "push" }, { env: engine.env });
  expect(await tagsOf("widgets")).toEqual(["latest", "main"]);
  expect([named(built, "actions/attest"), built.log]).toEqual([
    [],
    expect.stringContaining("::notice::Provenance is not attested"),
  ]);
  expect(named(built, "aws-actions/amazon-ecr-login")).toHaveLength(3);
  const event = { name: "workflow_dispatch", payload: { inputs: { image: `${engine.registry}/widgets:main` } } };
  const tested = await runner.green(
    template("integration-test.yaml", { test_context: "good", registry: engine.registry }),
    event,
    { env: engine.env },
  );
  expect(tested.jobs.suite).toBe("success");
  const refused = await runner.act(template("docker.yaml", { mode: "apko" }), { name: "push" });
  expect([refused.log.includes('mode must be one of build, bake, ko, got "apko"'), refused.jobs.build]).toEqual([
    true,
    undefined,
  ]);
});

test("a private repository that asks for attestations gets them, and Google's default provider needs a number", async () => {
  using runner = project("private");
  const inputs = { registry: `${engine.registry}/private`, context: "good", skip_arm64: true, attest: true };
  const build = (gcp_project_id) =>
    runner.act(
      template("docker.yaml", { ...inputs, gcp_project_id }),
      { name: "push" },
      { env: { ...engine.env, STAND_IN_ENTERPRISE_CLOUD: "1" } },
    );
  const refused = await build("my-project");
  expect([refused.log, refused.jobs.build]).toEqual([
    expect.stringContaining("::error::The default Google provider"),
    undefined,
  ]);
  const run = await build("123456789012");
  expect([run.code, named(run, "actions/attest").length], run.log).toEqual([0, 1]);
});

test("a suite cannot use the credential that pulled its image, unless the caller says so", async () => {
  using runner = new Runner();
  await using registry = await startPrivateRegistry("robot", "open-sesame");
  const suite =
    '#!/bin/sh\ndocker tag "$IMAGE" "$IMAGE-stolen"\ndocker push -q "$IMAGE-stolen" && echo pushed || echo refused';
  Repo.create({ ...serviceIn(".", 0), "tests/smoke/run.sh": suite }).publish(runner.remote);
  const [inputs, secrets] = [
    { registry: registry.host, registry_username: "robot" },
    { registry_password: "open-sesame" },
  ];
  await runner.green(
    template("docker.yaml", { ...inputs, skip_arm64: true }, secrets),
    { name: "push" },
    { env: engine.env },
  );
  const event = { name: "workflow_dispatch", payload: { inputs: { image: `${registry.host}/widgets:main` } } };
  const linesWith = async (more) =>
    (await runner.green(template("integration-test.yaml", { ...inputs, ...more }, secrets), event, { env: engine.env }))
      .lines;
  expect(await linesWith({})).toContain("refused");
  expect(await linesWith({ stay_signed_in: true })).toContain("pushed");
});

test("setting ko up signs in nowhere", async () => {
  using runner = project("ko");
  pushTo(runner, "main", { "go.mod": "module example.com/ko\n\ngo 1.24\n" });
  const event = runner.pullEvent(runner.openPull({ fork: "stranger/widgets", branch: "main" }));
  const { lines } = await runner.act(template("docker.yaml", { mode: "ko", skip_arm64: true }), event, {
    env: engine.env,
  });
  expect(lines.filter((line) => line.includes("ghcr.io") && line.includes("login"))).toEqual([
    "Skipping login to ghcr.io",
  ]);
});

test("image-cleanup.yaml deletes an old untagged version", async () => {
  using runner = project("cleanup");
  runner.packages.widgets = [{ id: 1, digest: "sha256:old", tags: [], date: "2020-01-01T00:00:00Z", manifest: {} }];
  await runner.green(template("image-cleanup.yaml", { registry: runner.url }), { name: "schedule" });
  expect(runner.packages.widgets).toEqual([]);
});

// act ends the whole run when a called workflow fails, so the aggregate job is tried behind plain jobs.
test.each([
  ["false", "true"],
  ["true", "false"],
])("the aggregate check fails when plan runs %s and an image %s", async (plan, image) => {
  using runner = project("aggregate");
  const plain = (run, more) => ({ "runs-on": "ubuntu-latest", steps: [{ run }], ...more });
  const images = {
    ...reusable.find(({ name }) => name === "images.yaml").data.jobs.images,
    "runs-on": "ubuntu-latest",
  };
  const jobs = {
    plan: plain(plan, { outputs: { has_builds: "true" } }),
    "wave-0": plain(image, { needs: "plan" }),
    images: { ...images, needs: ["plan", "wave-0"], outputs: undefined, steps: images.steps.slice(-1) },
  };
  expect((await runner.act(JSON.stringify({ on: "push", jobs }), { name: "push" })).jobs.images).toBe("failure");
});
