// What stage 3 makes of a registry's records. tests/e2e repeats the main rows on a real registry.
import { afterAll, expect, test } from "bun:test";
import { Repository } from "../../scripts/lib/hosts/git/repository.ts";
import { INDEX_TYPE, manifestOf, openImage } from "../../scripts/lib/hosts/registry/client.ts";
import { Unresolved } from "../../scripts/lib/images/dockerfile/unresolved.ts";
import { Keys } from "../../scripts/lib/images/keys/keys.ts";
import { BUILT, KEY } from "../../scripts/lib/images/keys/records.ts";
import { lookUp } from "../../scripts/lib/images/pipeline/look-up.ts";
import { Repo } from "../support/repo.ts";
import { MAIN, PULL, QUEUE, registryInMemory, resolveFile } from "./support.ts";

const { server } = registryInMemory();
afterAll(() => server.stop());

const asManifest = (content) => manifestOf(Buffer.from(JSON.stringify(content)), INDEX_TYPE);

const BASES = {
  pin: async (reference) => `${reference}@sha256:1`,
  async refuseOnBuild(reference) {
    if (reference.includes("onbuild")) throw new Unresolved("its base has ONBUILD");
  },
};

function newProject(files = {}) {
  const repo = Repo.create({
    "api/Dockerfile": "FROM alpine\nCOPY file /",
    "api/file": "one",
    "web/Dockerfile": "FROM api",
    ...files,
  });
  const registry = `${server.url.host}/${crypto.randomUUID()}`;
  const repository = openImage(`${registry}/api`);

  async function findings(trigger = MAIN, fields = {}) {
    const images = { api: { context: "api", ...fields }, web: { context: "web", depends_on: ["api"] } };
    const file = { slipway: 2, defaults: { platforms: ["amd64"] }, images };
    const { specs } = await resolveFile(file, trigger, { registry });
    const keys = await Keys.open(new Repository(repo.folder, ""), specs, { bases: BASES, withLocalTools: false });
    return Object.fromEntries(await lookUp(specs, { keys, trigger, maxAgeDays: 7, dryRun: false }));
  }

  /** Leaves what a build of api would. */
  async function record({ by = MAIN, annotations, isWhole = true }) {
    const { tag, annotations: own } = (await findings(by)).api.recording.record;
    const part = asManifest({ id: crypto.randomUUID() });
    if (isWhole) await repository.put(part.digest, part);
    const index = asManifest({
      manifests: [{ digest: part.digest, platform: { os: "linux", architecture: "amd64" } }],
      annotations: { ...own, [BUILT]: "2026-03-01T00:00:00Z", ...annotations },
    });
    await repository.put(tag, index);
    if (by === MAIN) await repository.put("main", index);
    return index.digest;
  }
  return { repo, findings, record };
}

test.each([
  ["the default branch", "the default branch", MAIN, MAIN],
  ["the default branch", "a pull request", MAIN, PULL],
  ["a pull request", "itself", PULL, PULL],
  ["the merge queue", "the push of its commit", QUEUE, MAIN],
])("the record of %s counts for %s", async (_, __, by, trigger) => {
  const { findings, record } = newProject();
  const digest = await record({ by });
  expect((await findings(trigger)).api.recorded).toMatchObject([{ digest }]);
});

test.each([
  ["it has no earlier record", { by: PULL }],
  ["its record has expired", { annotations: { [BUILT]: "2026-02-01T00:00:00Z" } }],
  ["its record names an image of other inputs", { annotations: { [KEY]: "another" } }],
  ["its recorded image has lost linux/amd64", { isWhole: false }],
  ["changed since its last record: its checks", { fields: { smoke: [{ args: ["true"] }] } }],
  ["changed since its last record: file in api/Dockerfile", { files: { "api/file": "two" } }],
])("nothing is reused where %s", async (reason, { fields, files = {}, ...recorded }) => {
  const { repo, findings, record } = newProject();
  await record(recorded);
  repo.write(files);
  const { api } = await findings(MAIN, fields);
  expect(api.recorded).toEqual([]);
  expect(api.reason).toBe(reason);
});

test("an image on a base with ONBUILD gets no record, nor does one that is built on it", async () => {
  const { api, web } = await newProject({ "api/Dockerfile": "FROM node:onbuild" }).findings();
  expect([api.reason, web.reason]).toEqual([
    "it has no key: its base has ONBUILD",
    "it has no key: its base api has no key",
  ]);
  expect([api.recording.record, web.recording.record]).toEqual([undefined, undefined]);
  expect((await newProject().findings()).web.recording.record.tag).toStartWith("key-");
});
