import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { nodeTag } from "../../scripts/lib/images/testing/kind-settings.ts";
import { slipway } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { spies } from "../support/spies.ts";

const CONTRACT = 'echo "$PWD|$IMAGE|$REFERENCE_IMAGE|$KIND_CLUSTER|$GITHUB_TOKEN" > "$ARTIFACTS_DIR/seen"';

async function runSuite(files, flags = [], env = {}) {
  const cwd = folderWith(files);
  const result = await slipway(
    cwd,
    ["integration-test", "--suite=smoke", "--artifacts-dir=out", "--pull=never", ...flags],
    { env },
  );
  return { ...result, cwd, read: (name) => readFileSync(join(cwd, "out", name), "utf8").trim() };
}

test("a suite runs in its folder under the contract, executable or not, and without the token", async () => {
  const { code, cwd, read } = await runSuite(
    { "api/tests/smoke/run.sh": CONTRACT },
    ["--image=app:1", "--test-context=api"],
    { GITHUB_TOKEN: "token" },
  );
  expect([code, read("seen")]).toEqual([0, `${cwd}/api/tests/smoke|app:1|||`]);
});

test("a suite that is not there, or has CRLF line ends, is bad usage", async () => {
  expect(await runSuite({ "tests/parity/run.sh": "" }, ["--image=a"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("The suites are: parity."),
  });
  expect((await runSuite({ "tests/smoke/run.sh": "true\r\n" }, ["--image=a"])).stderr).toContain("CRLF");
});

test.each([
  ["a time-out", "wait", 1],
  ["the suite's end", "true", 0],
])("%s ends all that it started, even what ignores SIGTERM", async (_, last, expected) => {
  const script = `(trap "" TERM; exec sleep 9999) &\necho $! > "$ARTIFACTS_DIR/pid"\n${last}`;
  const { code, read } = await runSuite({ "tests/smoke/run.sh": script }, [
    "--image=a",
    `--timeout-minutes=${expected ? 0.02 : 9}`,
  ]);
  expect(code).toBe(expected);
  expect(
    Bun.spawnSync(["ps", "-o", "stat=", "-p", read("pid")])
      .stdout.toString()
      .trim(),
  ).toMatch(/^(Z.*)?$/);
});

test("the kind marker brings a cluster with both images, diagnostics on failure, and its deletion", async () => {
  const { PATH, calls } = spies({ kind: "", kubectl: "echo found", docker: "" });
  const files = { "tests/smoke/run.sh": `${CONTRACT}\nexit 5`, "tests/smoke/kind": "" };
  const { code, outputs, cwd, read } = await runSuite(
    files,
    [`--image=r:5000/app@sha256:${"a".repeat(64)}`, "--reference-image=app:main"],
    { PATH },
  );
  const [, image, reference, cluster] = read("seen").split("|");
  expect([code, outputs.exit_code, image, reference]).toEqual([1, "5", "r:5000/app:sha256-aaaaaaaaaaaa", "app:main"]);
  expect(
    calls()
      .filter((call) => call.startsWith("kind"))
      .map((call) => call.replace(cluster, "NAME").replace(cwd, "")),
  ).toEqual([
    "kind create cluster --name NAME --wait 5m",
    `kind load docker-image ${image} --name NAME`,
    "kind load docker-image app:main --name NAME",
    "kind export logs /out/kind/logs --name NAME",
    "kind delete cluster --name NAME",
  ]);
  expect(readdirSync(join(cwd, "out/kind"))).toHaveLength(4);
});

test("a cluster gets the version, the workers and the feature gates that were asked for", async () => {
  const { PATH, calls } = spies({ kind: '[ "$1" != create ] || { for last; do :; done; cat "$last"; }', docker: "" });
  const flags = ["--image=a", "--k8s-version=1.33.7", "--kind-worker-count=2", "--kind-feature-gates=A,B=false"];
  const { stderr } = await runSuite({ "tests/smoke/run.sh": "#!/bin/sh", "tests/smoke/kind": "" }, flags, { PATH });
  expect(calls().find((call) => call.startsWith("kind create"))).toContain("--image kindest/node:v1.33.7");
  expect(JSON.parse(/\{"kind".*\}/.exec(stderr)[0])).toMatchObject({
    featureGates: { A: true, B: false },
    nodes: [{ role: "control-plane" }, { role: "worker" }, { role: "worker" }],
  });
  expect(await nodeTag("1.33.x", async () => ["v1.33.10", "v1.33.7", "v1.34.0", "latest"])).toBe("v1.33.10");
});

test("a suite gets the GH_TOKEN that its caller set", async () => {
  const suite = { "tests/smoke/run.sh": 'echo "$GH_TOKEN" > "$ARTIFACTS_DIR/seen"' };
  expect((await runSuite(suite, ["--image=a"], { GH_TOKEN: "own" })).read("seen")).toBe("own");
});
