import { expect, test } from "bun:test";
import Ajv from "ajv";
import schema from "../../schemas/images.schema.json";
import { referencesOf } from "../../scripts/lib/images/specs/spec.ts";
import { branch, COMMIT, MAIN, PULL, QUEUE, release, resolveFile, specOf } from "./support.ts";

const SHOP = {
  slipway: 2,
  defaults: {
    platforms: ["linux/amd64", "arm64", "linux/arm/v7"],
    tags: ["type=edge", "type=semver,pattern={{version}}"],
    build_args: { MODE: "release" },
    sign: true,
  },
  images: {
    api: { names: ["ghcr.io/{{repository}}", "acme/shop"], build_args: "VERSION={{version}}" },
    slim: { names: ["ghcr.io/acme/shop"], target: "slim", flavor: ["suffix=-slim", "latest=false"], sign: null },
    billing: { context: "billing", prepare: "./gradlew bootJar", "x-team": "money" },
  },
};
const published = async (...args) =>
  Object.fromEntries((await resolveFile(...args)).specs.map((spec) => [spec.name, referencesOf(spec)]));

test("defaults and entries meet, and the schema takes the file", async () => {
  const [api, slim] = (await resolveFile(SHOP)).specs;
  expect(api).toMatchObject({
    platforms: ["linux/amd64", "linux/arm64", "linux/arm/v7"],
    source: { buildArgs: ["MODE=release", "VERSION=edge"] },
  });
  expect([api.signing, slim.signing, api.hosts]).toEqual([
    { format: "bundle", transparencyLog: true },
    undefined,
    ["ghcr.io", "docker.io"],
  ]);
  expect(api.cache.tag).not.toBe(slim.cache.tag);
  const isValid = (file) => new Ajv({ strictTypes: false, allowMatchingProperties: true }).validate(schema, file);
  expect([
    isValid(SHOP),
    isValid({ slipway: 2, images: { a: { tag: [] } } }),
    isValid({ images: { a: { tag: [] } } }),
  ]).toEqual([true, false, true]);
});

test.each(["v1.2.3", "1.2.3"])("%s releases every image", async (tag) => {
  expect(await published(SHOP, release(tag))).toEqual({
    api: ["ghcr.io/acme/shop:1.2.3", "ghcr.io/acme/shop:latest", "acme/shop:1.2.3", "acme/shop:latest"],
    slim: ["ghcr.io/acme/shop:1.2.3-slim"],
    billing: ["ghcr.io/acme/billing:1.2.3", "ghcr.io/acme/billing:latest"],
  });
  const { specs } = await resolveFile({ images: { a: {}, b: {} } }, release(tag));
  expect(specs.map(({ source, tags }) => [source.buildArgs, tags[1].name])).toEqual(
    Array(2).fill([[`VERSION=${tag}`], tag]),
  );
});

test("an image's own tag releases it alone, and the others stay as the default branch has them", async () => {
  expect(await published(SHOP, release("slim/v2.0.0"))).toEqual({
    api: [],
    slim: ["ghcr.io/acme/shop:2.0.0-slim"],
    billing: [],
  });
  expect((await resolveFile(SHOP, release("slim/v2.0.0"))).specs[0].version).toBe("edge");
});

test("format 1 keeps placeholders as text and new fields as passengers, and names them", async () => {
  const entry = {
    build_args: "A={{version}}",
    tags: ["type=edge"],
    platforms: ["arm64"],
    prepare: "make",
    extra_tags: "x",
    labels: ["gpu"],
  };
  const { specs, warnings } = await resolveFile({ defaults: { push: false }, images: { a: entry } });
  expect(specs[0]).toMatchObject({
    source: { buildArgs: ["A={{version}}"] },
    platforms: ["linux/amd64", "linux/arm64"],
    prepare: undefined,
    push: true,
  });
  expect(referencesOf(specs[0])).toEqual([`ghcr.io/acme/a:${COMMIT}`, "ghcr.io/acme/a:main"]);
  expect(warnings.map(({ message }) => /^(?:a: )?(\w+)/.exec(message)[1])).toEqual([
    "defaults",
    "tags",
    "platforms",
    "prepare",
    "extra_tags",
    "labels",
  ]);
});

test.each([1, 2])("format %d acts on push, scan, cache and labels", async (slipway) => {
  const images = { a: { push: false }, b: { scan: "high", cache: false, labels: { team: "shop" } } };
  const { specs, warnings } = await resolveFile({ slipway, images });
  expect(specs).toMatchObject([
    { push: false },
    { checks: { scan: "HIGH,CRITICAL" }, cache: { access: "off" }, labels: { own: ["team=shop"] } },
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  [{ secret_args: ["KEY"] }, "off"],
  [{ prepare: "make", prepare_secrets: ["KEY"] }, "off"],
  [{ secret_args: ["KEY"], cache: true }, "write"],
])("an image with %j has the cache access %s", async (entry, access) => {
  const { specs } = await resolveFile({ slipway: 2, images: { a: entry } });
  expect(specs[0].cache.access).toBe(access);
});

const ARGUMENTS = {
  V: "{{version}}",
  C: "{{commit}}",
  D: "{{date}}",
  G: "{{describe}}",
  N: "{{run_number}}",
  B: "{{branch}}",
  T: "{{tag}}",
  TEXT: "one\n\\{{two}}",
};

test.each([
  [{}, MAIN, ["C", "D", "G", "N"]],
  [{}, release("v1.0.0"), ["C", "D", "N"]],
  [{ tags: "type=sha" }, MAIN, ["V", "C", "D", "G", "N"]],
  [{ exact_stamps: true }, MAIN, []],
])("with %j, the stamps are passed and not hashed (%#)", async (fields, trigger, stamps) => {
  const spec = await specOf(
    { tags: "type=ref,event=branch\ntype=ref,event=tag", build_args: ARGUMENTS, ...fields },
    trigger,
  );
  expect(spec.stamps).toEqual(stamps);
  expect(spec.source.buildArgs).toEqual(
    expect.arrayContaining([`C=${COMMIT}`, "D=2026-03-02T23:30:00Z", "N=41", "TEXT=one\n{{two}}"]),
  );
  expect(`${spec.hashed.buildArgs}`.includes(COMMIT)).toBe(!stamps.length);
});

test("a merge queue builds what its base's push will ask for, and publishes none of it", async () => {
  const fields = { names: ["acme/api"], build_args: ARGUMENTS, prepare: "make", sign: true };
  const queued = await specOf(fields, QUEUE);
  const pushed = await specOf(fields, MAIN);
  expect([queued.hashed, queued.tags, queued.signing, queued.cache.access]).toEqual([
    pushed.hashed,
    [],
    undefined,
    "read",
  ]);
});

test.each([
  [{}, MAIN, {}, { push: true, cache: { access: "write" } }],
  [{}, branch("side"), {}, { push: true, cache: { access: "read" } }],
  [{}, { ...PULL, isFromFork: true }, {}, { push: false, cache: { access: "off" } }],
  [{}, { ...PULL, isDependabot: true }, { credentials: "missing" }, { push: false }],
  [{}, { ...PULL, isDependabot: true }, { credentials: "none" }, { push: true }],
  [{ names: "acme/api" }, { ...PULL, isDependabot: true }, { credentials: "none" }, { push: false }],
  [{ names: "acme/api" }, { ...PULL, isDependabot: true }, { credentials: "given" }, { push: true }],
  [{}, PULL, { credentials: "missing" }, { push: true }],
  [{ push: true }, MAIN, { push: false }, { push: false }],
  [
    { names: "acme/api", working_registry: "ghcr.io/{{owner}}/work" },
    MAIN,
    {},
    { workingImage: "ghcr.io/acme/work/api", names: ["acme/api"] },
  ],
  [{}, MAIN, { registry: "r.io/x", extraRegistries: ["q.io/y"] }, { names: ["r.io/x/api", "q.io/y/api"] }],
  [
    { platforms: "aarch64, linux/arm, linux/arm64/v8" },
    MAIN,
    { platforms: ["linux/amd64"] },
    { platforms: ["linux/arm64", "linux/arm/v7"] },
  ],
  [
    {},
    PULL,
    { pullRequestPlatforms: ["linux/amd64"] },
    { platforms: ["linux/amd64"], allPlatforms: ["linux/amd64", "linux/arm64"] },
  ],
  [{ sign: true, environment: "live" }, PULL, {}, { signing: undefined, jobs: { environment: undefined } }],
  [{ environment: "live" }, release("v1.0.0"), {}, { jobs: { environment: "live" } }],
  [{ scan: false }, MAIN, { scan: "CRITICAL" }, { checks: { scan: "" } }],
])("%j is resolved for its run (%#)", async (fields, trigger, settings, expected) => {
  expect(await specOf(fields, trigger, settings)).toMatchObject(expected);
});

test("with tag rules, the labels are docker/metadata-action's", async () => {
  const { labels, annotations } = await specOf({ names: "acme/api", annotations: ["index:a=b"] });
  const usual = [
    "title=shop",
    "description=A shop",
    "url=https://github.com/Acme/shop",
    "source=https://github.com/Acme/shop",
    "version=main",
    "licenses=MIT",
  ];
  expect(labels.usual).toEqual(usual.map((label) => `org.opencontainers.image.${label}`));
  expect(annotations).toEqual([...labels.usual, "index:a=b"]);
});

test.each([
  [{ a: { names: "acme/x" }, b: { names: "docker.io/acme/x" } }, "a and b would both be docker.io/acme/x:main"],
  [{ a: { push: false }, b: { depends_on: ["a"] } }, "b is pushed, and its base a is not"],
  [{ a: { names: "acme/x:1" } }, "is no image name"],
  [{ a: { platforms: ["amd46"] } }, "Did you mean amd64?"],
  [{ a: { platform: ["amd64"] } }, "An image has no platform. Did you mean platforms?"],
  [{ a: { build_args: "A={{comit}}" } }, "Did you mean commit?"],
  [{ a: { sign: { transparency_log: false } } }, "keyless"],
  [{ a: { sign: "yes" } }, "must be an object"],
  [{ a: { scan: "bad" } }, "must be one of LOW"],
  [{ a: { prepare: "make", toolchains: ["nodejs"] } }, "toolchains may hold"],
])("%j is refused", async (images, message) => {
  const error = await resolveFile({ slipway: 2, images }).catch((thrown) => thrown);
  expect(error).toMatchObject({
    exitCode: 2,
    message: expect.stringContaining(message),
    location: { file: "images.json" },
  });
});

test("a later format is refused, and a stray attribute is named", async () => {
  await expect(resolveFile({ slipway: 3, images: {} })).rejects.toThrow("Update Slipway");
  const { warnings } = await resolveFile({ slipway: 2, images: { a: { tags: "type=edge,enabled=false" } } });
  expect(warnings).toMatchObject([{ message: expect.stringContaining("enabled means nothing") }]);
});
