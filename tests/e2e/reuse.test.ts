import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { ImageRepository } from "../../scripts/lib/hosts/registry/client.ts";
import { folderWith } from "../support/scratch.ts";
import { Catalog, dataIn, PUSH, release, shellIn } from "./support/catalog.ts";
import { useEngine } from "./support/engine.ts";

const engine = useEngine();

const one = (fields = {}, files = {}) => new Catalog(engine, { a: fields }, { ...dataIn("a"), ...files });
const inRegistry = ({ namespace }, name) => new ImageRepository(engine.registry, `${namespace}/${name}`);

async function pushBase(reference, text) {
  await engine.docker("buildx", "build", "--push", `--tag=${reference}`, `${folderWith(dataIn("a", text))}/a`);
}

test("a push builds only what is new, a revert nothing, and a release ships the digest that main tested", async () => {
  const catalog = new Catalog(engine, { a: {}, b: {} }, { ...dataIn("a"), ...dataIn("b") });
  const first = await catalog.build();
  expect(first.statuses).toEqual({ a: "built", b: "built" });

  catalog.repo.commit({ "a/data": "more than before", README: "" });
  const second = await catalog.build();
  expect(second.statuses).toEqual({ a: "built", b: "reused" });
  expect(second.stdout).toContain("changed since its last record: data in a/Dockerfile");
  expect(second.summary).toContain("against main");
  expect((await catalog.manifest("b", catalog.repo.sha())).digest).toBe(first.images.b.digest);

  catalog.repo.commit(dataIn("a"));
  expect(await catalog.statuses()).toEqual({ a: "reused", b: "reused" });
  expect(await catalog.statuses([], release("a/v1.2.3"))).toEqual({ a: "reused", b: "skipped" });
  for (const tag of ["main", "v1.2.3"]) expect((await catalog.manifest("a", tag)).digest).toBe(first.images.a.digest);
  expect(await catalog.statuses(["--reuse=false"])).toEqual({ a: "built", b: "built" });
});

test("a release is built again when the build takes VERSION", async () => {
  const catalog = one({}, { "a/Dockerfile": "FROM scratch\nARG VERSION\nLABEL v=$VERSION\nCOPY data /" });
  await catalog.build();
  expect(await catalog.statuses([], release("a/v1.0.0"))).toEqual({ a: "built" });
  expect(await catalog.statuses([], release("a/v1.0.0"))).toEqual({ a: "reused" });
});

test("a base that moved rebuilds what stands on it, and a dependency counts by its key, not its digest", async () => {
  const outside = `${engine.registry}/outside:1`;
  await pushBase(outside, "one");
  const files = {
    "base/Dockerfile": `FROM ${outside}\nLABEL a=b`,
    "app/Dockerfile": "FROM base\nLABEL c=d",
    ...dataIn("other"),
  };
  const catalog = new Catalog(engine, { base: {}, app: { depends_on: ["base"] }, other: {} }, files);
  const first = await catalog.build(["--reuse=false"]);
  const keys = async () => (await catalog.run(["keys"])).outputs.keys_json;
  const before = await keys();
  catalog.repo.commit({ README: "" });
  expect((await catalog.build()).images.base.digest).not.toBe(first.images.base.digest);
  expect(await keys()).toBe(before);

  await pushBase(outside, "two");
  const scheduled = await catalog.build([], { event: { ...PUSH, name: "schedule" } });
  expect(scheduled.statuses).toEqual({ base: "built", app: "built", other: "reused" });
  expect(scheduled.stdout).toContain(`the base ${outside}`);
  const { manifests } = await catalog.manifest("app", "main");
  const ofBase = await engine.manifest("outside", (await engine.manifest("outside", "1")).manifests[0].digest);
  expect((await catalog.manifest("app", manifests[0].digest)).layers).toEqual(ofBase.layers);
});

test("the build uses the digest that was hashed, though the base's tag moves in between", async () => {
  const outside = `${engine.registry}/moving:1`;
  await pushBase(outside, "one");
  const catalog = one({}, { "a/Dockerfile": `FROM ${outside}\nLABEL a=b` });
  const started = await catalog.run(["start", "--reuse", "--platforms=amd64", `--registry=${catalog.registry}`]);
  const [[{ work }]] = JSON.parse(started.outputs.waves_json);
  const hashed = await engine.manifest("moving", (await engine.manifest("moving", "1")).manifests[0].digest);
  await pushBase(outside, "two");
  const { outputs } = await catalog.run(["platform", `--work=${JSON.stringify(work)}`, "--platform=linux/amd64"]);
  const pushed = await catalog.manifest("a", outputs.digest);
  const image = pushed.manifests ? await catalog.manifest("a", pushed.manifests[0].digest) : pushed;
  expect(image.layers).toEqual(hashed.layers);
});

test("what cannot be resolved has no key, and is built each time", async () => {
  const files = {
    Dockerfile: "FROM scratch\nCOPY .git /git",
    "far/Dockerfile": "FROM 127.0.0.1:9/gone",
    ...dataIn("ref"),
  };
  const all = new Catalog(engine, { git: { context: "." }, far: {}, ref: { source_ref: "main" } }, files);
  const { outputs, stdout } = await all.run(["keys"]);
  expect(JSON.parse(outputs.keys_json)).toEqual({ git: null, far: null, ref: null });
  for (const reason of ["reads .git", "cannot be resolved", "source_ref"]) expect(stdout).toContain(reason);
  all.repo.commit(all.config({ git: { context: "." } }));
  expect([await all.statuses(), await all.statuses(), await all.records("git")]).toEqual([
    { git: "built" },
    { git: "built" },
    [],
  ]);
});

test("only a whole, fresh record of these very inputs counts, and it needs no local state", async () => {
  const catalog = one();
  await catalog.build(["--reuse=false"]);
  const plain = await inRegistry(catalog, "a").require("main");
  expect(await catalog.statuses()).toEqual({ a: "built" });
  catalog.repo = catalog.repo.clone();
  expect(await catalog.statuses()).toEqual({ a: "reused" });
  expect((await catalog.build(["--max-age-days=0.000001"])).stdout).toContain("its record has expired");

  const [record] = await catalog.records("a");
  await inRegistry(catalog, "a").put(record, plain);
  expect((await catalog.build()).stdout).toContain("its record names an image of other inputs");

  const [{ digest }] = (await catalog.manifest("a", record)).manifests;
  const stored = `docker/registry/v2/repositories/${catalog.namespace}/a/_manifests/revisions`;
  rmSync(join(engine.storage, stored, digest.replace(":", "/")), { recursive: true });
  expect((await catalog.build()).stdout).toContain("has lost linux/amd64");
  expect(await catalog.statuses(["--salt=again"])).toEqual({ a: "built" });
});

test("a pull request reads shared records and writes only its own, and only the default branch writes the cache", async () => {
  const catalog = new Catalog(engine, { a: {}, b: {} }, { ...dataIn("a"), ...dataIn("b") });
  await catalog.build();
  catalog.repo.commit({ "a/data": "proposed" });
  const from = (ref, name, payload) => ({
    event: { name, ref, payload: { ...PUSH.payload, ...payload } },
    env: { GITHUB_REPOSITORY: "acme/widgets" },
  });
  const pull = (number) =>
    from(`refs/pull/${number}/merge`, "pull_request", {
      pull_request: { number, head: { repo: { full_name: "acme/widgets" } } },
    });
  const flags = ["--all", "--cache=true"];
  const cached = async () => (await catalog.tags("a")).filter((tag) => tag.startsWith("buildcache-"));
  expect(await catalog.statuses(flags, pull(1))).toEqual({ a: "built", b: "reused" });
  expect(await catalog.statuses(flags, pull(1))).toEqual({ a: "reused", b: "reused" });
  expect(await catalog.statuses(flags, pull(2))).toEqual({ a: "built", b: "reused" });
  expect(await catalog.statuses(flags, from("refs/heads/side", "push"))).toEqual({ a: "built", b: "reused" });
  expect(await cached()).toEqual([]);
  expect(await catalog.statuses(flags)).toEqual({ a: "built", b: "reused" });
  expect(await cached()).toHaveLength(1);
});

test("a failed check leaves no record and no tag, and holds back only what is built on it", async () => {
  const suite = (verdict) => ({ "tested/tests/it/run.sh": `#!/bin/sh\nexit ${verdict}` });
  const images = {
    tested: { tests: ["it"] },
    above: { depends_on: ["tested"] },
    smoked: { smoke: [{ args: ["echo", "hello"], expected_output: "goodbye" }] },
    fine: {},
  };
  const files = { ...dataIn("tested"), ...suite(1), ...shellIn("smoked"), ...dataIn("fine") };
  const catalog = new Catalog(engine, images, { ...files, "above/Dockerfile": "FROM tested\nLABEL a=b" });
  const failed = await catalog.build();
  expect([failed.code, failed.statuses]).toEqual([
    1,
    { tested: "failed", above: "blocked", smoked: "failed", fine: "built" },
  ]);
  expect(failed.stdout).toContain('did not print "goodbye"');
  for (const name of ["tested", "above", "smoked"]) expect(await catalog.tags(name)).toEqual([]);

  catalog.repo.commit(suite(0));
  expect(await catalog.statuses()).toMatchObject({ tested: "built", above: "built" });
  catalog.repo.commit(suite(2));
  expect(await catalog.statuses()).toMatchObject({ tested: "failed" });
});

test("a run that is killed before any of its calls to Docker leaves no record", async () => {
  const catalog = new Catalog(
    engine,
    { a: { smoke: [{ args: ["true"] }], tests: ["it"] } },
    {
      ...shellIn("a"),
      "a/tests/it/run.sh": '#!/bin/sh\ndocker run --rm "$IMAGE" true && touch "$PASSED"',
    },
  );
  const killer = `#!/bin/sh
echo >> "$CALLS"
[ "$(wc -l < "$CALLS")" != "$LAST" ] || { kill -9 "$(cat "$VICTIM")"; exit 1; }
exec ${Bun.which("docker")} "$@"`;
  let kills = 0;
  for (; ; kills++) {
    const folder = folderWith({ docker: killer });
    const [CALLS, VICTIM, PASSED] = ["calls", "victim", "passed"].map((name) => join(folder, name));
    const env = { CALLS, VICTIM, PASSED, LAST: `${kills + 1}`, PATH: `${folder}:${process.env.PATH}` };
    const { code } = await catalog.build([], { env, onStart: ({ pid }) => Bun.write(VICTIM, `${pid}`) });
    if (await Bun.file(PASSED).exists()) break;
    expect([code, await catalog.tags("a")]).toEqual([137, []]);
  }
  expect(kills).toBeGreaterThan(3);
});

test("--dry-run writes nothing to the registry, at any step", async () => {
  const catalog = one();
  expect([await catalog.statuses(["--dry-run"]), await catalog.tags("a")]).toEqual([{ a: "planned" }, []]);
  const start = ["start", "--reuse", "--platforms=amd64", `--registry=${catalog.registry}`];
  const work = `--work=${JSON.stringify(JSON.parse((await catalog.run(start)).outputs.waves_json)[0][0].work)}`;
  const stored = () => [...new Bun.Glob("**").scanSync(engine.storage)].sort();
  async function dryThenReal(words) {
    const before = stored();
    const dry = await catalog.run([...words, "--dry-run"]);
    expect([dry.code, stored()], dry.stderr).toEqual([0, before]);
    const { outputs } = await catalog.run(words);
    expect(stored()).not.toEqual(before);
    return outputs;
  }
  await dryThenReal(["platform", work, "--platform=linux/amd64"]);
  const { digest } = await dryThenReal(["index", work]);
  await dryThenReal(["finish", work, `--digest=${digest}`]);
  catalog.repo.commit({ README: "" });
  await dryThenReal(start);
});
