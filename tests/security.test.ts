// The promises of docs/security.md that no subject's own tests hold. tests/guards lists which test holds which.
import { expect, test } from "bun:test";
import { existsSync, lstatSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ImageRepository } from "../scripts/lib/hosts/registry/client.ts";
import { Project } from "./support/project.ts";
import { Repo } from "./support/repo.ts";
import { mustExecute, scriptCommand, slipway, succeed } from "./support/run.ts";
import { folderWith, scratch } from "./support/scratch.ts";
import { spies } from "./support/spies.ts";
import { reusable } from "./support/workflows.ts";

const jobs = reusable.flatMap(({ name, data }) =>
  Object.entries(data.jobs).map(([id, job]) => ({ steps: [], ...job, place: `${name}: ${id}` })),
);
const runs = ({ steps }, words) => steps.some(({ run = "" }) => `${run} `.includes(`run.sh" ${words} `));
const checkouts = ({ steps }) => steps.filter(({ uses }) => uses?.startsWith("actions/checkout@"));
const places = (some) => some.map(({ place }) => place).sort();

/** A server that is nobody's business, and the credentials that reach it. */
function stranger(headers = {}) {
  const seen = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      seen.push(request.headers.get("authorization"));
      return new Response("{}", { status: headers["www-authenticate"] ? 401 : 404, headers });
    },
  });
  return { seen, url: server.url.origin, [Symbol.dispose]: () => server.stop(true) };
}

test("children get no token, no means to ask for one, and no verb's inputs", async () => {
  const names = ["GITHUB_TOKEN", "GH_TOKEN", "ACTIONS_ID_TOKEN_REQUEST_TOKEN", "SLIPWAY_NPM_TOKEN"];
  const env = { ...Object.fromEntries(names.map((name) => [name, "secret"])), SEEN: "plain" };
  const { stderr } = await succeed(scratch(), ["ci", "--language=other", "--test-command=env"], { env });
  expect(stderr.match(/^\w+(?==(secret|plain)$)/gm)).toEqual(["SEEN"]);
});

test("git sends the token to GitHub alone", async () => {
  using github = new Project({ README: "" });
  using other = stranger();
  const deploy = (remote) =>
    slipway(folderWith({ "index.html": "" }), ["pages-preview", "deploy", "--source=.", `--remote=${remote}`], {
      env: github.env,
    });
  await deploy(`${other.url}/a/b`);
  expect([(await deploy(github.cloneUrl)).code, [...new Set(other.seen)]]).toEqual([0, [null]]);
});

test("a registry cannot have its password sent to another host", async () => {
  using other = stranger();
  using registry = stranger({ "www-authenticate": `Bearer realm="${other.url}/token"` });
  const repository = new ImageRepository(registry.url, "a/b", async () => "secret");
  await expect(repository.manifest("latest")).rejects.toThrow("another host");
  expect(other.seen).toEqual([]);
});

test("the workflow token signs in to GHCR alone, and a fork's pull request nowhere", async () => {
  const { PATH, calls } = spies({ docker: "" });
  const fork = { name: "pull_request", payload: { pull_request: { head: { repo: null } } } };
  for (const [registry, event] of [["example.com"], ["ghcr.io/fork", fork], ["ghcr.io/acme"]])
    await succeed(scratch(), ["registry-login", `--registry=${registry}`], {
      event,
      env: { PATH, GITHUB_TOKEN: "secret" },
    });
  expect(calls()).toEqual([expect.stringMatching(/^docker login \S+ --password-stdin ghcr.io$/)]);
});

test("a fork's pull request pushes no image", async () => {
  const event = { name: "pull_request", payload: { pull_request: { head: { repo: null } } } };
  const { outputs, stderr } = await succeed(
    scratch(),
    ["docker-build", "prepare", "--registry=example.com", "--image-name=a"],
    { event },
  );
  expect([outputs.push, stderr]).toEqual(["false", expect.stringContaining("::notice::")]);
});

test("a suite starts with Docker signed out", async () => {
  const { PATH, calls } = spies({ docker: "" });
  const cwd = folderWith({ "tests/a/run.sh": "docker suite" });
  await succeed(cwd, ["integration-test", "--image=a", "--suite=a", "--sign-out=example.com/acme"], { env: { PATH } });
  expect(calls().slice(-2)).toEqual(["docker logout example.com", "docker suite"]);
});

test("a committed folder is never taken for the repository", async () => {
  const mark = join(scratch(), "was-run");
  const config = `[core]\nrepositoryformatversion = 0\nworktree = .\nsshCommand = touch ${mark}; false\n[remote "origin"]\nurl = host:a\n`;
  const repo = Repo.create({
    "app/HEAD": "ref: refs/heads/main\n",
    "app/config": config,
    "app/objects/a": "",
    "app/refs/a": "",
    "app/docs/a": "",
  });
  repo.git("tag", "1.0.0");
  for (const folder of ["app", "app/docs"])
    expect(
      (await slipway(join(repo.folder, folder), ["release-train", "version", "--branch=development"])).stdout,
    ).toBe("1.1.0-dev.0\n");
  expect(existsSync(mark)).toBe(false);
});

test("a pipe is not written over, nor read through a link", async () => {
  const cwd = folderWith({
    "task.json": { family: "a", containerDefinitions: [{ name: "a", image: "$\u007bIMAGE}" }] },
  });
  await mustExecute(["mkfifo", "pipe"], { cwd });
  symlinkSync("pipe", join(cwd, "CHANGELOG.md"));
  const written = await slipway(cwd, ["ecs-task-definition", "--template=task.json", "--image=a", "--target=pipe"]);
  expect([written.stderr, lstatSync(join(cwd, "pipe")).isFIFO()]).toEqual([
    expect.stringContaining("not a regular file"),
    true,
  ]);
  const read = await slipway(cwd, ["changelog", "next"], { signal: AbortSignal.timeout(10_000) });
  expect(read.stderr).toContain("a link to a device or a pipe");
});

test("a pipe that never ends is read up to the limit", async () => {
  const command = [
    "bash",
    "-c",
    'head -c 200000000 /dev/zero | "$@"',
    "-",
    ...scriptCommand("changelog", ["next", "--changelog-file=/dev/stdin"]),
  ];
  const script = Bun.spawn(command, { stderr: "pipe" });
  expect([await script.stderr.text(), await script.exited]).toEqual([
    expect.stringContaining("over the limit of 32 MiB"),
    2,
  ]);
});

test("no checkout keeps its credential, except Claude's, which cannot push", () => {
  const keeping = jobs.filter((job) => checkouts(job).some((step) => step.with["persist-credentials"] !== false));
  expect(keeping.map(({ place, permissions }) => [place.split(/[.-]/)[0], permissions.contents])).toEqual(
    keeping.map(() => ["claude", "read"]),
  );
  expect(reusable.filter(({ data }) => JSON.stringify(data.permissions) !== "{}")).toEqual([]);
});

test("jobs that run a pull request's checks or builds can write nothing", () => {
  const building = jobs.filter(
    (job) =>
      !/^(ecs-deploy|release)\./.test(job.place) &&
      ["ci", "codegen-drift", "artifacts build"].some((words) => runs(job, words)),
  );
  expect(building.length).toBeGreaterThan(3);
  expect(places(building.filter(({ permissions }) => Object.values(permissions).includes("write")))).toEqual([]);
});

test("no checkout names a pull request's head, which on a trusted event may be a fork's", () => {
  const isHead = (step) => /\.head\b|head_(sha|ref|branch|repository)|refs\/pull/.test(JSON.stringify(step.with));
  expect(places(jobs.filter((job) => checkouts(job).some(isHead)))).toEqual([]);
});

test("the launcher installs only what is locked, and runs no package's scripts", async () => {
  const install = /"\$bun" install .*/.exec(await Bun.file(`${import.meta.dir}/../scripts/run.sh`).text())[0];
  expect(install).toMatch(/--frozen-lockfile --ignore-scripts/);
});
