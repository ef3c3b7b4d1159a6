import { afterEach, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Repo } from "../support/repo.ts";
import { scriptCommand, slipway, start } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { Runner, template } from "./support/act.ts";
import { BUSYBOX, FROM_BUSYBOX, useEngine } from "./support/engine.ts";

const engine = useEngine();
const TAG = "@acme/api@1.2.3-rc.1";
const SERVE = "busybox env > /www/env; exec busybox httpd -f -p $PORT -h /www";

const service = (command = SERVE) => ({
  ...BUSYBOX,
  "package.json": { workspaces: ["apps/*"] },
  "apps/lib/package.json": { name: "lib" },
  "apps/api/package.json": { name: "@acme/api", scripts: { test: 'curl -fsS "$TEST_BASE_URL/env"' } },
  "apps/api/Dockerfile": `${FROM_BUSYBOX}COPY package.json /www/health-check\nCMD ["/bin/busybox", "sh", "-c", "${command}"]`,
});

const dockerTest = (files, flags = [], env = {}) =>
  slipway(folderWith(files), ["docker-test", "--tag", TAG, ...flags], { env: { ...engine.env, ...env } });

afterEach(async () => {
  expect(await engine.docker("ps", "--all", "--quiet")).toBe("");
  expect(await engine.docker("images", "--quiet", "slipway-test")).toBe("");
});

test("a service passes, and its container gets only the named variables", async () => {
  const { code, stderr, outputs } = await dockerTest(service(), ["--test-vars", "WANTED", "--port", "8123"], {
    WANTED: "a b=$c",
    UNWANTED: "1",
  });
  expect(code, stderr).toBe(0);
  expect(stderr).toContain("WANTED=a b=$c\n");
  expect(stderr).toContain("PORT=8123\n");
  expect(stderr).not.toContain("UNWANTED");
  expect(outputs).toEqual({
    should_build: "true",
    image_name: "api",
    image_tag: "1.2.3-rc.1",
    dockerfile_path: "apps/api/Dockerfile",
    checkout_ref: TAG,
  });
});

test.each([
  ["failing tests", SERVE, ["--test-command", "exit 3"], "The tests ended with exit code 3."],
  [
    "a container that dies",
    "echo no database; exit 42",
    ["--timeout-seconds", "9999"],
    "no database\nerror: The container ended with exit code 42.",
  ],
  [
    "one that dies under the tests",
    "busybox httpd -p $PORT -h /www; busybox sleep 2; exit 7",
    ["--test-command", "sleep 9999"],
    "exit code 7.",
  ],
  ["one that is never healthy", SERVE, ["--health-path", "ready", "--timeout-seconds", "1"], "ready still answers 404"],
])("%s: the run fails and says why", async (_, command, flags, message) => {
  expect(await dockerTest(service(command), flags)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});

test.each(["SIGINT", "SIGTERM"])("%s removes the container", async (signal) => {
  const cwd = folderWith(service());
  const { child, done } = start(
    scriptCommand("docker-test", ["--tag", TAG, "--test-command", "touch started; sleep 9999"]),
    { cwd, env: engine.env },
  );
  while (child.exitCode === null && !existsSync(join(cwd, "apps/api/started"))) await Bun.sleep(50);
  expect(await engine.docker("ps", "--format={{.Ports}}")).toMatch(/^127\.0\.0\.1:\d+->3000/);
  child.kill(signal);
  expect((await done).code).toBeGreaterThan(128);
});

function tagged() {
  const runner = new Runner();
  const repo = Repo.create(service());
  for (const tag of [TAG, "lib@1.0.0"]) repo.git("tag", tag);
  repo.publish(runner.remote);
  return runner;
}

test("each action works as a job's only step", async () => {
  using runner = tagged();
  const job = (action) => ({
    "runs-on": "ubuntu-latest",
    steps: [{ uses: `OWNER/slipway/actions/${action}@REF`, with: { tag: TAG } }],
  });
  const workflow = { on: "push", jobs: { gate: job("check-dockerfile"), test: job("docker-test") } };
  const { lines } = await runner.green(JSON.stringify(workflow), { name: "push" }, { env: engine.env });
  expect(lines).toEqual(
    expect.arrayContaining(["@acme/api in apps/api has a Dockerfile.", `The image of ${TAG} passes its tests.`]),
  );
});

test("docker-release.yaml takes a service's tag to a pushed image, and a library's to nothing", async () => {
  using runner = tagged();
  // Each value is masked, and every output that the build needs holds one of these.
  const secrets = { test_env: "MOCK_CHAIN=true\nSERVICE=api\nRETRIES=1" };
  const workflow = template("docker-release.yaml", { registry: engine.registry }, secrets);
  const push = (tag) => runner.green(workflow, { name: "push", ref: `refs/tags/${tag}` }, { env: engine.env });
  await push("lib@1.0.0");
  await push(TAG);
  expect([await engine.tags("lib"), (await engine.manifest("api", "1.2.3-rc.1")).manifests.length]).toEqual([[], 2]);
});
