// The rules for moving tags, on a registry in memory. The end-to-end tests repeat the main ones on a real one.
import { afterAll, expect, test } from "bun:test";
import { INDEX_TYPE, manifestOf, openImage } from "../../scripts/lib/hosts/registry/client.ts";
import { commitRecord } from "../../scripts/lib/images/publishing/commit-records.ts";
import { Publisher } from "../../scripts/lib/images/publishing/publisher.ts";
import { pushedIndex } from "../../scripts/lib/images/publishing/pushed-index.ts";
import { registryInMemory, release, specOf } from "./support.ts";

const { server, stored } = registryInMemory();
afterAll(() => server.stop());

const RULES = ["{{version}}", "{{major}}.{{minor}}", "{{major}}"].map((pattern) => `type=semver,pattern=${pattern}`);

function newImage(rules = RULES) {
  const path = crypto.randomUUID();
  const image = `${server.url.host}/${path}`;
  async function built(revision) {
    const config = { digest: `sha256:${crypto.randomUUID()}` };
    stored.set(
      `/v2/${path}/blobs/${config.digest}`,
      JSON.stringify({ config: { Labels: { "org.opencontainers.image.revision": revision } } }),
    );
    const index = manifestOf(Buffer.from(JSON.stringify({ config })), INDEX_TYPE);
    await openImage(image).put(index.digest, index);
    return index;
  }
  async function publish(tag, commit, index, settings) {
    const { tags } = await specOf({ tags: rules }, release(tag));
    const pushed = pushedIndex(image, index ?? (await built(commit)));
    return new Publisher({ ...settings }).publish({ index: pushed, commit, workingImage: image, names: [image], tags });
  }
  return { built, publish, repository: openImage(image) };
}

test.each([
  [RULES, ["v1.2.0", "v2.0.0", "v1.10.0"], ["1.10.0", "1.10", "1"]],
  [RULES, ["v1.10.0", "v1.2.1"], ["1.2.1", "1.2"]],
  [RULES, ["v2.0.0-rc.1", "v1.9.0"], ["1.9.0", "1.9", "1", "latest"]],
  [["type=ref,event=tag"], ["v2.0.0-rc.2", "v2.0.0-rc.1"], ["v2.0.0-rc.1"]],
  [["type=ref,event=tag"], ["v2.0.0-rc.2", "v2.0.0"], ["v2.0.0", "latest"]],
  [["type=ref,event=tag"], ["nightly", "nightly"], ["nightly", "latest"]],
])("with %j, the last of %j takes %j", async (rules, releases, expected) => {
  const { publish } = newImage(rules);
  let last;
  for (const tag of releases) last = await publish(tag, crypto.randomUUID());
  expect(last.tags).toEqual(expected);
});

test.each([{}, { allowRollback: true }])(
  "a version from another commit is refused, and nothing moves (%j)",
  async (settings) => {
    const { publish, repository } = newImage();
    const first = await publish("v1.0.0", "one");
    await expect(publish("v1.0.0", "two", undefined, settings)).rejects.toThrow("a version never moves");
    for (const tag of first.tags) expect(await repository.digestOf(tag)).toBe(first.digest);
  },
);

test("a release that is run again is finished with the image that has its version", async () => {
  const { built, publish, repository } = newImage();
  const first = await built("one");
  await repository.put("1.0.0", first);
  expect(await publish("v1.0.0", "one")).toEqual({ digest: first.digest, tags: ["1.0.0", "1.0", "1", "latest"] });
  expect(await repository.digestOf("latest")).toBe(first.digest);
});

test("a reused image's release is known by its commit's record", async () => {
  const { built, publish, repository } = newImage();
  const reused = await built("earlier");
  await publish("v1.0.0", "one", reused);
  await expect(publish("v1.0.0", "one")).rejects.toThrow("another commit");
  await repository.put(commitRecord("one", reused.digest), reused);
  expect((await publish("v1.0.0", "one")).digest).toBe(reused.digest);
});

test("a dry run tells the tags, and sets none", async () => {
  const { publish, repository } = newImage();
  expect([(await publish("v1.0.0", "one", undefined, { dryRun: true })).tags.length, await repository.tags()]).toEqual([
    4,
    [],
  ]);
});
