// What images.yaml costs: each job that starts is at least a minute on the bill.

import { expect, test } from "bun:test";
import { parse, stringify } from "yaml";
import { CONFIG } from "../plan/support.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { thirdPartySteps } from "../support/workflows.ts";
import { Runner, template } from "./support/act.ts";
import { dataIn, shellIn } from "./support/catalog.ts";
import { useEngine } from "./support/engine.ts";

const engine = useEngine();

const N = 2;

function project(fields, files = {}, images = { a: fields, b: fields }) {
  const runner = new Runner();
  const namespace = crypto.randomUUID().slice(0, 8);
  const entries = Object.entries(images).map(([name, own]) => [name, { context: name, ...own }]);
  const config = { images: Object.fromEntries(entries) };
  Repo.create({ [CONFIG]: config, ...shellIn("a"), ...shellIn("b"), ...files }).publish(runner.remote);
  const caller = (inputs) => template("images.yaml", { registry: `${engine.registry}/${namespace}`, ...inputs });
  return Object.assign(runner, { namespace, caller });
}

const push = (runner, inputs) => runner.green(runner.caller(inputs), { name: "push" }, { env: engine.env });

test("two platforms with smoke take 3N+2 jobs, nothing new takes 2, and a deploy job can follow", async () => {
  using runner = project({ smoke: [{ args: ["true"] }] });
  expect((await push(runner)).started).toBe(3 * N + 2);
  const { digest, manifests } = await engine.manifest(`${runner.namespace}/a`, "main");
  expect(manifests.map(({ platform }) => platform.architecture)).toEqual(["amd64", "arm64"]);

  pushTo(runner, "main", { README: "" });
  const caller = parse(runner.caller());
  const steps = [
    { run: 'echo "$A"', env: { A: "$\u007b{ fromJSON(needs.images.outputs.images_json).a.reference }}" } },
  ];
  caller.jobs.deploy = { needs: "images", "runs-on": "ubuntu-latest", steps };
  const again = await runner.green(stringify(caller), { name: "push" }, { env: engine.env });
  expect(again.started - 1).toBe(2);
  expect(again.lines).toContain(`${engine.registry}/${runner.namespace}/a@${digest}`);
});

test("a suite each takes 4N+2", async () => {
  const suite = '#!/bin/sh\ndocker run --rm "$IMAGE" echo tested';
  using runner = project({ tests: ["it"] }, { "a/tests/it/run.sh": suite, "b/tests/it/run.sh": suite });
  const { started, lines } = await push(runner);
  expect([started, lines.filter((line) => line === "tested").length]).toEqual([4 * N + 2, N]);
});

test("a pull request on one platform takes N+2, and its next push builds only what that changed", async () => {
  using runner = project({});
  pushTo(runner, "change-1", { ...dataIn("a"), ...dataIn("b") });
  const pull = runner.openPull({});
  const run = () =>
    runner.green(runner.caller({ pull_request_platforms: "amd64" }), runner.pullEvent(pull), { env: engine.env });
  expect((await run()).started).toBe(N + 2);
  pushTo(runner, "change-1", { "a/data": "more" });
  expect((await run()).started).toBe(1 + 2);
});

test("a fork's pull request is built and tested, and pushed nowhere", async () => {
  using runner = project(
    {},
    { "a/tests/it/run.sh": '#!/bin/sh\ndocker run --rm "$IMAGE" echo tested' },
    { a: { tests: ["it"] } },
  );
  pushTo(runner, "change-1", { "a/tests/it/new": "", "a/.dockerignore": "tests" });
  const event = runner.pullEvent(runner.openPull({ fork: "stranger/widgets" }));
  const { lines } = await runner.green(runner.caller(), event, { env: engine.env });
  expect([lines.includes("tested"), await engine.tags(`${runner.namespace}/a`)]).toEqual([true, []]);
});

function chain(depth) {
  const names = Array.from({ length: depth }, (_, at) => `level${at}`);
  const images = names.map((name, at) => [name, { depends_on: at ? [names[at - 1]] : [] }]);
  const above = names.slice(1).map((name, at) => [`${name}/Dockerfile`, `FROM ${names[at]}\nLABEL ${name}=1`]);
  return project({}, { ...dataIn("level0"), ...Object.fromEntries(above) }, Object.fromEntries(images));
}

test("depends_on may be eight deep, and nine is refused before anything is built", async () => {
  using eight = chain(8);
  expect((await push(eight, { platforms: "amd64" })).started).toBe(8 + 2);
  expect(await engine.tags(`${eight.namespace}/level7`)).toContain("main");
  using nine = chain(9);
  const { code, log, jobs } = await nine.act(nine.caller(), { name: "push" }, { env: engine.env });
  expect([code, log, jobs.build]).toEqual([1, expect.stringContaining("more than 8 images deep"), undefined]);
});

test.each(["images.yaml", "docker.yaml"])("%s sets no tag after a finding, and else copies the image", async (name) => {
  using runner = project({}, {}, { a: { skip_arm64: true } });
  const [own, copy] = ["own", "copy"].map((place) => `${runner.namespace}/${place}`);
  const inputs = {
    registry: `${engine.registry}/${own}`,
    extra_registries: `${engine.registry}/${copy}`,
    scan: "high",
    ...(name === "docker.yaml" && { image_name: "a", context: "a", skip_arm64: true }),
  };
  const finding = (STAND_IN_FINDING) =>
    runner.act(template(name, inputs), { name: "push" }, { env: { ...engine.env, STAND_IN_FINDING } });
  expect([(await finding("CRITICAL")).code, await engine.tags(`${own}/a`)]).toEqual([1, ["buildcache-amd64"]]);
  const { code, log } = await finding("LOW");
  expect(code, log).toBe(0);
  expect((await engine.manifest(`${copy}/a`, "main")).digest).toBe((await engine.manifest(`${own}/a`, "main")).digest);
});

test("the action is the whole pipeline in one job", async () => {
  using runner = project({ smoke: [{ args: ["true"] }] });
  const inputs = { command: "build", reuse: true, registry: `${engine.registry}/${runner.namespace}` };
  const checkout = thirdPartySteps.find(({ uses }) => uses.startsWith("actions/checkout@")).uses;
  const steps = [{ uses: checkout }, { uses: "OWNER/slipway/actions/images@REF", with: inputs }];
  const caller = stringify({ on: "push", jobs: { images: { "runs-on": "ubuntu-latest", steps } } });
  const run = () => runner.green(caller, { name: "push" }, { env: engine.env });
  expect(await run()).toMatchObject({ started: 1, lines: expect.arrayContaining(["2 images: 2 built."]) });
  expect((await run()).lines).toContain("2 images: 2 reused.");
  expect((await engine.manifest(`${runner.namespace}/b`, "main")).manifests).toHaveLength(2);
});
