// What reuse and the cache must never keep: old packages, an old base, an edit. And what a new build must never replace.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { INDEX_TYPE, manifestOf, openImage } from "../../scripts/lib/hosts/registry/client.ts";
import { Project, pushTo } from "../support/project.ts";
import { spies } from "../support/spies.ts";
import { Catalog, dataIn, FORMAT_2, fetchingIn, PUSH, release } from "./support/catalog.ts";
import { useEngine } from "./support/engine.ts";

const engine = useEngine();

const fetchedBy = async (catalog, name, tag = "main") => (await catalog.content(name, tag)).files.fetched;

/** As if that many days had passed, for every index that Slipway's own tags and the branch name. */
async function age(catalog, name, days) {
  const repository = openImage(`${catalog.registry}/${name}`);
  for (const tag of (await repository.tags()).filter((each) => /^(key-|main$|.*last-build)/.test(each))) {
    const index = JSON.parse(Buffer.from((await repository.require(tag)).bytes));
    for (const time of ["slipway.built", "slipway.fresh"])
      index.annotations[time] = new Date(Date.parse(index.annotations[time]) - days * 86_400_000).toISOString();
    await repository.put(tag, manifestOf(Buffer.from(JSON.stringify(index)), INDEX_TYPE));
  }
}

test.each([
  ["built-in tags", {}],
  ["tag rules", { tags: "type=ref,event=branch" }],
])("with %s, no step outlives max_age_days or a salt, in a record or in the cache", async (_, fields) => {
  const catalog = new Catalog(engine, { a: fields }, { ...fetchingIn("a", "COPY data /"), "a/data": "" }, FORMAT_2);
  let last;
  async function isFetchedAgain(flags = []) {
    // Only the registry's cache is left, as on a runner.
    await engine.docker("buildx", "prune", "--all", "--force");
    expect(await catalog.statuses(["--cache=true", ...flags])).toEqual({ a: "built" });
    const before = last;
    last = await fetchedBy(catalog, "a");
    return last !== before;
  }
  const edit = () => catalog.repo.commit({ "a/data": crypto.randomUUID() });
  await isFetchedAgain();

  await age(catalog, "a", 4);
  edit();
  expect(await isFetchedAgain()).toBe(false);
  await age(catalog, "a", 4);
  edit();
  expect(await isFetchedAgain()).toBe(true);
  edit();
  expect(await isFetchedAgain()).toBe(false);

  await age(catalog, "a", 8);
  expect(await isFetchedAgain()).toBe(true);
  expect(await isFetchedAgain(["--salt=new"])).toBe(true);
  edit();
  expect(await isFetchedAgain(["--salt=new"])).toBe(false);
});

test("a warm builder's own cache is bypassed too", async () => {
  const catalog = new Catalog(engine, { a: {} }, fetchingIn("a"));
  await catalog.build();
  const first = await fetchedBy(catalog, "a");
  await catalog.build(["--max-age-days=0.000001"]);
  expect(await fetchedBy(catalog, "a")).not.toBe(first);
});

test("a stage that images share is run afresh once for each platform, and each one's own every time", async () => {
  const shared = fetchingIn("a")["a/Dockerfile"].replace(
    "FROM scratch",
    "FROM --platform=$BUILDPLATFORM scratch AS shared",
  );
  const own = `FROM shared AS own\nARG NAME TARGETARCH\nRUN ["/bin/busybox", "cp", "/proc/sys/kernel/random/uuid", "/own"]`;
  const files = {
    ...fetchingIn("a"),
    "a/Dockerfile": `${shared}${own}\nFROM scratch\nCOPY --from=own /fetched /own /`,
  };
  const entry = (name) => ({ context: "a", build_args: `NAME=${name}` });
  const catalog = new Catalog(engine, { a: entry("a"), b: entry("b") }, files);
  const contents = [];
  for (const salt of ["one", "two"]) {
    await catalog.build([`--salt=${salt}`, "--parallel=1", "--platforms=amd64,arm64"]);
    for (const name of ["a", "b"])
      for (const platform of ["linux/amd64", "linux/arm64"])
        contents.push((await catalog.content(name, "main", platform)).files);
  }
  const distinct = (file) => new Set(contents.map((each) => each[file])).size;
  expect([distinct("fetched"), distinct("own")]).toEqual([4, 8]);
});

test("a dependant follows a base that was built again, and waits for one that fails", async () => {
  const images = (smoke) => ({ base: { smoke }, app: { depends_on: ["base"] } });
  const catalog = new Catalog(engine, images(), {
    ...fetchingIn("base"),
    "app/Dockerfile": "FROM base AS base\nLABEL a=b",
  });
  await catalog.build();
  expect((await catalog.content("app", "main")).config.Labels).toEqual({ a: "b" });
  expect(await catalog.statuses()).toEqual({ base: "reused", app: "reused" });

  await age(catalog, "base", 8);
  expect(await catalog.statuses([], release("base/v1.0.0"))).toEqual({ base: "built", app: "skipped" });
  expect(await catalog.statuses()).toEqual({ base: "reused", app: "built" });
  expect(await fetchedBy(catalog, "app")).toBe(await fetchedBy(catalog, "base"));

  catalog.repo.commit(catalog.config(images([{ args: ["false"] }])));
  expect(await catalog.statuses()).toEqual({ base: "failed", app: "blocked" });
  expect(await catalog.tags("app")).not.toContain(catalog.repo.sha());
});

test.each(["true", "false"])("with reuse %s, a version and its floating tags keep their first image", async (reuse) => {
  const catalog = new Catalog(engine, { a: {} }, fetchingIn("a"));
  const flags = [`--reuse=${reuse}`, "--floating-tags", "--max-age-days=0.000001"];
  const { digest } = (await catalog.build(flags, release("v1.0.0"))).images.a;
  await engine.docker("buildx", "prune", "--all", "--force");
  expect((await catalog.build(flags, release("v1.0.0"))).images.a).toMatchObject({ status: "reused", digest });

  catalog.repo.commit({ README: "" });
  const again = await catalog.build(flags, release("v1.0.0"));
  expect([again.code, again.stderr]).toEqual([1, expect.stringContaining("a version never moves")]);
  for (const tag of ["v1.0.0", "1.0", "1", "latest"]) expect((await catalog.manifest("a", tag)).digest).toBe(digest);
});

test("a release of a reused image can be run again after a scheduled build has taken its commit's tag", async () => {
  const catalog = new Catalog(engine, { a: {} }, fetchingIn("a"));
  await catalog.build();
  catalog.repo.commit({ README: "" });
  const { digest } = (await catalog.build([], release("v1.0.0"))).images.a;
  await catalog.build(["--salt=weekly"]);
  expect((await catalog.build(["--salt=weekly"], release("v1.0.0"))).images.a).toMatchObject({
    status: "reused",
    digest,
  });
});

test("a file that is edited during a run leaves no record", async () => {
  const catalog = new Catalog(engine, { a: {} }, dataIn("a", "before"));
  const { PATH } = spies({
    docker: `printf edit > ${join(catalog.repo.folder, "a/data")}; exec ${Bun.which("docker")} "$@"`,
  });
  expect((await catalog.build([], { env: { PATH } })).stderr).toContain("so it gets no record");
  catalog.repo.git("checkout", ".");
  expect(await catalog.statuses()).toEqual({ a: "built" });
  expect((await catalog.content("a", "main")).files.data).toBe("644 before");
});

test("a late run takes no branch tag back from a newer commit that reused an older image", async () => {
  const catalog = new Catalog(engine, { a: { tags: "type=edge" } }, dataIn("a"), FORMAT_2);
  using github = new Project({ ...catalog.config({ a: { tags: "type=edge" } }), ...dataIn("a") });
  async function run(commit) {
    catalog.repo = github.remote.clone();
    catalog.repo.git("checkout", "-q", commit);
    return catalog.build([], { env: github.env });
  }
  const { digest } = (await run("main")).images.a;
  const late = pushTo(github, "main", dataIn("a", "a mistake"));
  await run(pushTo(github, "main", dataIn("a")));
  expect((await run(late)).stderr).toContain("The tag edge stays where it is");
  expect((await catalog.manifest("a", "edge")).digest).toBe(digest);
});

test("the default branch reuses what the merge queue built for that very commit", async () => {
  const entry = { tags: "type=edge", build_args: "V={{version}}" };
  const catalog = new Catalog(
    engine,
    { a: entry },
    { "a/Dockerfile": "FROM scratch\nARG V\nENV V=$V\nCOPY data /", "a/data": "" },
    FORMAT_2,
  );
  const payload = { ...PUSH.payload, merge_group: { base_ref: "refs/heads/main" } };
  const queue = () =>
    catalog.build(["--all"], {
      event: { name: "merge_group", ref: "refs/heads/gh-readonly-queue/main/pr-1", payload },
    });
  const { digest } = (await queue()).images.a;
  expect(await catalog.named("a")).toEqual([]);
  expect((await catalog.build()).images.a).toMatchObject({ status: "reused", digest, tags: ["edge"] });
  expect((await catalog.content("a", "edge")).config.Env).toContain("V=edge");
  catalog.repo.commit({ README: "" });
  expect(await catalog.statuses()).toEqual({ a: "reused" });

  catalog.repo.commit({ "a/data": "dropped from the queue" });
  await queue();
  catalog.repo.commit({ README: "another commit" });
  expect(await catalog.statuses()).toEqual({ a: "built" });
});
