// Format 2 of the images file, and the runs that have to stay green, through images.yaml.

import { expect, test } from "bun:test";
import { parse, stringify } from "yaml";
import { CONFIG } from "../plan/support.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import { thirdPartySteps } from "../support/workflows.ts";
import { Runner, template } from "./support/act.ts";
import { dataIn, shellIn } from "./support/catalog.ts";
import { BY_KEY, newKeyPair } from "./support/cosign.ts";
import { startPrivateRegistry, useEngine } from "./support/engine.ts";
import { contentOf } from "./support/image-content.ts";

const engine = useEngine();

const PUSH = { name: "push" };
const callsOf = ({ calls }, action) => calls.filter(({ name }) => name === action);

function project(file, files) {
  const runner = new Runner();
  const repo = Repo.create({ [CONFIG]: file, ...files });
  repo.publish(runner.remote);
  return runner;
}

test("an image that runs nothing on its target takes one job, with a prepare for each platform before any sign-in", async () => {
  const platforms = ["amd64", "arm64", "arm/v7"];
  const entry = {
    context: "a",
    platforms,
    prepare: 'test "$KEY" = hidden && mkdir -p a/dist && echo "$TARGETPLATFORM" | tee a/dist/app',
    prepare_secrets: ["KEY"],
    toolchains: ["node@22"],
  };
  using runner = project(
    { slipway: 2, images: { a: entry } },
    { "a/Dockerfile": "FROM scratch\nCOPY dist /", ".gitignore": "dist" },
  );
  const registry = `${engine.registry}/prepared`;
  const caller = template("images.yaml", { registry }, { build_secrets: "KEY=hidden" });
  const run = await runner.green(caller, PUSH, { env: engine.env });
  expect(run.started).toBe(1 + 2);
  for (const platform of platforms.map((each) => `linux/${each}`))
    expect((await contentOf(`${registry}/a`, "main", platform)).files.app).toBe(`644 ${platform}\n`);
  expect(run.lines.indexOf("linux/arm/v7")).toBeLessThan(
    run.lines.findLastIndex((line) => line.startsWith("Not signing in")),
  );
  expect(callsOf(run, "actions/setup-node")).toMatchObject([{ inputs: { "node-version": "22" } }]);
  expect([callsOf(run, "actions/cache").length, callsOf(run, "docker/setup-qemu-action").length]).toEqual([1, 0]);
});

test("work that a job's output cannot hold reaches the jobs that build and tag", async () => {
  using runner = project({ images: { a: { context: "a", notes: "long ".repeat(100_000) } } }, dataIn("a"));
  const run = await runner.green(template("images.yaml", { registry: `${engine.registry}/large` }), PUSH, {
    env: engine.env,
  });
  expect([run.jobs.build, run.jobs.tag]).toEqual(["success", "success"]);
  expect((await engine.manifest("large/a", "main")).manifests).toHaveLength(2);
});

test("six platforms take the jobs of two, and each is scanned as its own", async () => {
  const entry = {
    context: "a",
    platforms: ["amd64", "386", "s390x", "arm64", "arm/v6", "arm/v7"],
    smoke: [{ args: ["true"] }],
    scan: "high",
  };
  using runner = project({ slipway: 2, images: { a: entry } }, shellIn("a"));
  const trivy = Repo.create({ trivy: '#!/bin/sh\necho "Trivy looks for $5"' }).folder;
  const env = { ...engine.env, PATH: `${trivy}:${process.env.PATH}` };
  const run = await runner.green(template("images.yaml", { registry: `${engine.registry}/six` }), PUSH, { env });
  expect([run.started, callsOf(run, "docker/setup-qemu-action").length]).toEqual([3 + 2, 2]);
  expect((await engine.manifest("six/a", "main")).manifests).toHaveLength(6);
  const scanned = run.lines.flatMap((line) => /^Trivy looks for .*?linux\/(.*)/.exec(line)?.[1] ?? []);
  expect(scanned.sort()).toEqual(entry.platforms.toSorted());
});

test("a release goes signed to two registries with their own sign-ins, from the job that has the environment", async () => {
  const pair = await newKeyPair();
  await using first = await startPrivateRegistry("robot", "first-password");
  await using second = await startPrivateRegistry("android", "second-password");
  const defaults = {
    names: [`${first.host}/shop`, `${second.host}/shop`],
    tags: ["type=edge", "type=semver,pattern={{version}}"],
    sign: BY_KEY,
    environment: "live",
  };
  const images = { a: { context: "a" }, b: { context: "b", flavor: "suffix=-b,onlatest=true", environment: null } };
  using runner = project({ slipway: 2, defaults, images }, { ...dataIn("a"), ...dataIn("b") });
  const secrets = {
    registry_password: "first-password",
    registry_logins: `${second.host}=android:second-password`,
    cosign_private_key: pair.privateKey,
    cosign_password: pair.password,
  };
  const caller = template("images.yaml", { registry_username: "robot" }, secrets);
  await runner.green(caller, PUSH, { env: engine.env });
  runner.remote.git("tag", "v1.2.3", "main");
  const run = await runner.green(caller, { ...PUSH, ref: "refs/tags/v1.2.3" }, { env: engine.env });
  expect([run.started, run.jobs.tag, run.jobs.build]).toEqual([1 + 2, "success", undefined]);
  for (const reference of [`${first.host}/shop:1.2.3`, `${second.host}/shop:latest`, `${second.host}/shop:1.2.3-b`])
    expect(
      await pair.verify(`cosign verify --key cosign.pub --insecure-ignore-tlog ${reference}`, engine.env),
      reference,
    ).toBe(1);
});

test.each(["images.yaml", "docker.yaml"])(
  "%s builds Dependabot's pull request without the password, and pushes nothing",
  async (name) => {
    await using registry = await startPrivateRegistry("robot", "open-sesame");
    const suite = { "a/tests/it:all/run.sh": '#!/bin/sh\ndocker run --rm "$IMAGE" echo tested' };
    using runner = project(
      { images: { a: { context: "a", tests: ["it:all"], skip_arm64: true } } },
      { ...shellIn("a"), ...suite },
    );
    pushTo(runner, "change-1", { "a/.dockerignore": "tests" });
    const event = runner.pullEvent(runner.openPull({}));
    event.payload.sender = { login: "dependabot[bot]" };
    const own = name === "docker.yaml" && { context: "a", skip_arm64: true };
    const workflow = parse(template(name, { registry: registry.host, registry_username: "robot", ...own }));
    const { lines, log } = await runner.green(stringify({ ...workflow, on: "pull_request" }), event, {
      env: engine.env,
    });
    expect([log, lines.includes("tested")]).toEqual([
      expect.stringContaining("Dependabot's run has no password"),
      !own,
    ]);
  },
);

test("the caller's own artifact result-… and a second registry's sign-in disturb nothing", async () => {
  await using registry = await startPrivateRegistry("robot", "open-sesame");
  using runner = project({ images: { a: { context: "a", skip_arm64: true } } }, dataIn("a"));
  const inputs = { registry: registry.host, registry_username: "robot", extra_registries: `${engine.registry}/second` };
  const caller = parse(template("images.yaml", inputs, { registry_password: "open-sesame" }));
  const upload = thirdPartySteps.find(({ uses }) => uses.startsWith("actions/upload-artifact@")).uses;
  const steps = [
    { run: "echo passed > report.txt" },
    { uses: upload, with: { name: "result-tests", path: "report.txt" } },
  ];
  caller.jobs = { own: { "runs-on": "ubuntu-latest", steps }, images: { ...caller.jobs.images, needs: "own" } };
  await runner.green(stringify(caller), PUSH, { env: engine.env });
  expect(await engine.tags("second/a")).toContain("main");
});

test("reuse reads a private submodule with source_token", async () => {
  using runner = new Runner();
  const repo = Repo.create({
    [CONFIG]: { images: { a: { skip_arm64: true } } },
    Dockerfile: "FROM scratch\nCOPY sub/data /",
  });
  const submodule = Repo.create({ data: "private" });
  submodule.publish(runner.addRepository("acme/private"));
  repo
    .write({ ".gitmodules": `[submodule "sub"]\npath = sub\nurl = ${runner.url}/acme/private` })
    .point("sub", submodule.sha())
    .commit();
  repo.publish(runner.remote);
  const caller = template(
    "images.yaml",
    { registry: `${engine.registry}/submodule` },
    { source_token: runner.env.GITHUB_TOKEN },
  );
  await runner.green(caller, PUSH, { env: engine.env });
  const again = await runner.green(caller, PUSH, { env: engine.env });
  const withSubmodules = callsOf(again, "actions/checkout").filter(({ inputs }) => inputs.submodules === "recursive");
  expect([again.started, withSubmodules.map(({ inputs }) => Boolean(inputs.token))]).toEqual([2, [true]]);
});

test("image.yaml refuses an entry whose fields it would pass over", async () => {
  using runner = project({ slipway: 2, images: { a: { context: "a", tags: "type=edge" } } }, dataIn("a"));
  const caller = stringify({ ...parse(template("image.yaml")), on: "push" });
  const { code, log } = await runner.act(caller, PUSH, { env: engine.env });
  expect([code, log]).toEqual([1, expect.stringContaining("Only images.yaml acts on the fields tags.")]);
});

test("what init makes of a workflow publishes that workflow's tags, arguments and files", async () => {
  await using registry = await startPrivateRegistry("robot", "open-sesame");
  const name = `${engine.registry}/adopted`;
  const script = `echo "v=$(jq -r .version package.json)" >> $GITHUB_OUTPUT`;
  const steps = [
    { uses: "actions/checkout@v4" },
    { id: "file", run: script },
    { run: "mkdir -p dist && echo ${{ steps.file.outputs.v }} > dist/app" },
    {
      uses: "docker/login-action@v3",
      with: { registry: registry.host, username: "robot", password: "${{ secrets.TOKEN }}" },
    },
    {
      uses: "docker/build-push-action@v6",
      with: {
        context: ".",
        push: true,
        platforms: "${{ matrix.platform }}",
        "build-args": "TRIPLE=${{ matrix.triple }}",
        tags: `${name}:\${{ github.sha }}-\${{ matrix.triple }}`,
      },
    },
  ];
  const legs = [
    { platform: "linux/amd64", triple: "x86" },
    { platform: "linux/arm64", triple: "arm" },
  ];
  const tags = [name, `${registry.host}/shop`].map((each) => `-t ${each}:$GITHUB_REF_NAME`).join(" ");
  const merge = `docker buildx imagetools create ${tags} ${name}:$GITHUB_SHA-{x86,arm}`;
  const jobs = {
    build: { strategy: { matrix: { include: legs } }, steps },
    merge: { needs: "build", steps: [{ run: merge }] },
  };
  const repo = Repo.create({
    Dockerfile: "FROM scratch\nARG TRIPLE\nENV TRIPLE=$TRIPLE\nCOPY dist /",
    "package.json": { version: "1.0.0" },
    ".gitignore": "dist",
    ".dockerignore": ".git",
    ".github/workflows/docker.yml": { on: { push: { branches: ["main"] } }, jobs },
  });
  await succeed(repo, ["sync", "add", "images", "--source=OWNER/slipway", "--ref=REF"]);
  repo.commit({ "package.json": { version: "1.1.0" } });
  using runner = new Runner();
  repo.publish(runner.remote);
  const caller = repo.read(".github/workflows/images.yaml");
  const run = await runner.green(caller, PUSH, { env: engine.env, secrets: { TOKEN: "open-sesame" } });
  expect((await engine.tags("adopted")).filter((tag) => !/^(key-|buildcache|[\da-f]{40})/.test(tag))).toEqual(["main"]);
  for (const { platform, triple } of legs) {
    const { files, config } = await contentOf(name, "main", platform);
    expect([files.app, config.Env]).toEqual(["644 1.1.0\n", expect.arrayContaining([`TRIPLE=${triple}`])]);
  }
  const headers = { authorization: `Basic ${btoa("robot:open-sesame")}` };
  expect(await (await fetch(`http://${registry.host}/v2/shop/tags/list`, { headers })).json(), run.log).toMatchObject({
    tags: ["main"],
  });
});
