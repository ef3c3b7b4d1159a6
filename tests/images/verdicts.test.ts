import { expect, test } from "bun:test";
import { basesIn, cacheFreshSince, hasExpired, recordTags } from "../../scripts/lib/images/keys/records.ts";
import { recordAnnotations } from "../../scripts/lib/images/pipeline/bookkeeping.ts";
import { decideVerdicts } from "../../scripts/lib/images/pipeline/verdicts.ts";
import { MAIN, PULL, QUEUE, resolveFile } from "./support.ts";

const { specs } = await resolveFile({ images: { base: {}, app: { depends_on: ["base"] }, other: {} } });

const none = { recorded: [], reason: "new", recording: { pins: {} } };
const recorded = (digest, bases = {}) => ({ ...none, recorded: [{ digest, bases }] });

test.each([
  ["without reuse, only what is selected is built", ["app"], {}, "skip build skip"],
  ["a record is reused", ["other"], { other: recorded("o") }, "skip skip reuse"],
  [
    "a dependant is reused on the base that it was built on",
    ["app"],
    { base: recorded("b"), app: recorded("a", { base: "b" }) },
    "reuse reuse skip",
  ],
  [
    "a base that is built takes its dependant along",
    ["app"],
    { base: none, app: recorded("a", { base: "b" }) },
    "build build skip",
  ],
  [
    "so does one that an earlier run has built",
    ["app"],
    { base: recorded("new"), app: recorded("a", { base: "b" }) },
    "reuse build skip",
  ],
  [
    "a record that names no base does not count",
    ["app"],
    { base: recorded("b"), app: recorded("a") },
    "reuse build skip",
  ],
  [
    "a published release needs neither a record nor its base",
    ["app"],
    { base: none, app: { ...none, released: { digest: "r" } } },
    "skip reuse skip",
  ],
])("%s", (_, selected, findings, expected) => {
  const verdicts = decideVerdicts(
    specs,
    new Map(selected.map((name) => [name, "changed"])),
    new Map(Object.entries(findings)),
  );
  expect([...verdicts.values()].map(({ kind }) => kind).join(" ")).toBe(expected);
});

test.each([
  ["a pull request", PULL, "the default branch", MAIN, false],
  ["a pull request", PULL, "another", { ...PULL, scope: "8" }, false],
  ["a pull request", PULL, "itself", PULL, true],
  ["the default branch", MAIN, "a pull request", PULL, true],
  ["the merge queue", QUEUE, "that commit's push", MAIN, true],
  ["the merge queue", QUEUE, "another commit's push", { ...MAIN, commit: "other" }, false],
  ["a pull request of that commit", { ...PULL, scope: "merge queue" }, "its push", MAIN, false],
])("what %s (%j) records, %s (%j) reads: %p", (_, writer, __, reader, isRead) => {
  expect(recordTags("key", "checks", reader).read.includes(recordTags("key", "checks", writer).written)).toBe(isRead);
});

const NOW = new Date("2026-03-10T00:00:00Z");
const daysAgo = (days) => new Date(NOW - days * 86_400_000).toISOString();
const index = (built, fresh, cache = "id") => ({
  manifests: [{ platform: { os: "linux", architecture: "arm64", variant: "v8" } }],
  annotations: { "slipway.built": daysAgo(built), "slipway.fresh": fresh && daysAgo(fresh), "slipway.cache": cache },
});
const AGE = { now: NOW, maxAgeDays: 7 };

test("a record is as old as its oldest step", () => {
  expect([index(1, 6), index(1, 8), index(6), index(8), {}].map((each) => hasExpired(each, AGE))).toEqual([
    false,
    true,
    false,
    true,
    true,
  ]);
});

test.each([
  ["young", [index(1, 6)], "linux/arm64", daysAgo(6)],
  ["renewed by a release", [index(1, 6), index(2, 2)], "linux/arm64", daysAgo(2)],
  ["older than its last build", [index(1, 8)], "linux/arm64", undefined],
  ["of another salt", [index(1, 1, "other")], "linux/arm64", undefined],
  ["of other platforms", [index(1, 1)], "linux/amd64", undefined],
  ["of unknown age", [], "linux/arm64", undefined],
])("a cache that is %s", (_, earlier, platform, since) => {
  expect(cacheFreshSince(earlier, { ...AGE, cacheId: "id", platforms: [platform] })).toBe(since);
});

test.each([
  ["write", undefined, false, true],
  ["write", undefined, true, false],
  ["read", undefined, false, false],
  ["read", daysAgo(3), false, true],
])(
  "a build with %s access to a cache fresh since %p, losing it %p, vouches for it: %p",
  (access, freshSince, hasLostCache, vouches) => {
    const work = {
      spec: { cache: { access } },
      verdict: { kind: "build", recording: { cache: { id: "id", freshSince } } },
    };
    const annotations = recordAnnotations(work, { bases: { base: "a@sha256:b" }, hasLostCache });
    expect(["slipway.cache" in annotations, basesIn({ annotations })]).toEqual([vouches, { base: "sha256:b" }]);
    expect(annotations["slipway.fresh"]).toBe(freshSince ?? annotations["slipway.built"]);
  },
);
