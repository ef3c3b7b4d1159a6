import { expect, test } from "bun:test";
import { Project, pushTo } from "../support/project.ts";
import { succeed } from "../support/run.ts";
import { useEngine } from "./support/engine.ts";

const engine = useEngine();
const FILES = { Dockerfile: "FROM scratch\nARG STAGE\nLABEL stage=$STAGE\nCOPY Dockerfile /\n" };

/** Builds and merges as the push of `commit` would, and gives a function that sets more tags. */
async function pushed(github, commit, { name, tag, registry = engine.registry, args = [] }) {
  const clone = github.remote.clone();
  clone.git("checkout", "-q", commit);
  const options = { event: { name: "push" }, env: { ...github.env, ...engine.env, GITHUB_SHA: commit } };
  const run = (verb, ...flags) =>
    succeed(clone, ["docker-build", verb, `--registry=${registry}`, `--image-name=${name}`, ...flags], options);
  const tagged = tag ? [`--tag=${tag}`] : [];
  const { digest } = (await run("build", "--cache=false", ...tagged, ...args)).outputs;
  const merged = await run("merge", `--digests=${digest}`, ...tagged);
  return {
    ...merged,
    digest: merged.outputs.digest,
    tag: (...flags) => run("tag", `--digest=${merged.outputs.digest}`, ...flags),
  };
}

const digestOf = async (name, tag) => (await engine.manifest(name, tag)).digest;

test("a branch's tag moves forward, also in a late run, and back only on purpose", async () => {
  using github = new Project(FILES);
  const image = { name: "branch", tag: "main" };
  const first = github.remote.sha("main");
  await pushed(github, first, image);
  const second = pushTo(github, "main", { a: "" });
  pushTo(github, "main", { README: "starts no build" });
  const newer = await pushed(github, second, image);
  const again = await pushed(github, first, image);
  expect([await digestOf("branch", "main"), again.stderr]).toEqual([
    newer.digest,
    expect.stringContaining("The tag main stays"),
  ]);
  await again.tag("--tag=main", "--allow-rollback");
  expect(await digestOf("branch", "main")).toBe(again.digest);
});

test("latest goes to no lower version, though the run was told that it is the latest", async () => {
  using github = new Project(FILES);
  const release = (tag) => pushed(github, pushTo(github, "main", { [tag]: "" }), { name: "lines", tag });
  const higher = await release("1.1.0");
  await higher.tag("--tag=latest");
  await (await release("1.0.1")).tag("--tag=latest", "--tag=1.0");
  expect([await digestOf("lines", "latest"), await digestOf("lines", "1.0")]).toEqual([
    higher.digest,
    await digestOf("lines", "1.0.1"),
  ]);
});

test("where tags are immutable, as in ECR, a commit's second image gets a tag of its own", async () => {
  using github = new Project(FILES);
  using immutable = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      const [, tag] = /\/manifests\/([^:]+)$/.exec(pathname) ?? [];
      const body = /GET|HEAD/.test(request.method) ? undefined : await request.bytes();
      const holder = request.method === "PUT" && tag && (await digestOf("fixed", tag));
      if (holder && holder !== `sha256:${Bun.SHA256.hash(body, "hex")}`)
        return Response.json(
          { errors: [{ code: "TAG_INVALID", message: "the repository is immutable" }] },
          { status: 400 },
        );
      return fetch(`http://${engine.registry}${pathname}${search}`, {
        method: request.method,
        headers: request.headers,
        body,
      });
    },
  });
  const commit = github.remote.sha("main");
  const deploy = (stage) =>
    pushed(github, commit, {
      name: "fixed",
      registry: `127.0.0.1:${immutable.port}`,
      args: [`--build-args=STAGE=${stage}`],
    });
  const [staging, production] = [await deploy("staging"), await deploy("production")];
  expect([await digestOf("fixed", commit), await digestOf("fixed", JSON.parse(production.outputs.tags)[0])]).toEqual([
    staging.digest,
    production.digest,
  ]);
  expect(production.digest).not.toBe(staging.digest);
});
