import { expect, test } from "bun:test";
import { substitutionsFor } from "../../scripts/lib/images/building/substitutions.ts";

const pins = { alpine: "alpine@sha256:a", "c:1": "c@sha256:c", "docker/dockerfile:1": "docker/dockerfile@sha256:f" };
const bases = [{ name: "base", images: ["ghcr.io/acme/shop"], reference: "ghcr.io/acme/shop@sha256:b" }];
const ALPINE = "docker-image://alpine@sha256:a";
const BASE = "docker-image://ghcr.io/acme/shop@sha256:b";

test.each([
  ["FROM alpine AS build", {}, [`alpine=${ALPINE}`], undefined],
  [
    "FROM alpine AS alpine\nRUN a",
    {},
    [`slipway-image-alpine=${ALPINE}`],
    "FROM slipway-image-alpine AS alpine\nRUN a",
  ],
  [
    "ARG A=alpine\nFROM \\\n  $A AS Alpine",
    {},
    [`slipway-image-alpine=${ALPINE}`],
    "ARG A=alpine\nFROM \\\n  slipway-image-alpine AS Alpine",
  ],
  ["FROM base AS base\nFROM base", {}, [`slipway-image-base=${BASE}`], "FROM slipway-image-base AS base\nFROM base"],
  [
    "FROM scratch AS base\nCOPY --from=base:latest / /",
    {},
    [`slipway-image-base=${BASE}`],
    "FROM scratch AS base\nCOPY --from=slipway-image-base / /",
  ],
  ["FROM ghcr.io/acme/shop:edge\nCOPY --from=other/base / /", {}, [`ghcr.io/acme/shop:edge=${BASE}`], undefined],
  ["FROM c:1", { "c:1": "target:base" }, [], undefined],
  ["FROM x", { x: "docker-image://c:1" }, ["x=docker-image://c@sha256:c"], undefined],
  ["FROM scratch AS x\nFROM x", { x: "docker-image://alpine" }, [`x=${ALPINE}`], undefined],
])("%j with the contexts %j gets its pins", (text, contexts, expected, rewritten) => {
  const found = substitutionsFor(text, { contexts: new Map(Object.entries(contexts)) }, { pins, bases });
  expect([found.contexts, found.rewritten]).toEqual([expected, rewritten]);
});

test("the frontend is pinned too", () => {
  const { buildArgs } = substitutionsFor("# syntax=docker/dockerfile:1\nFROM scratch", {}, { pins, bases: [] });
  expect(buildArgs).toEqual(["BUILDKIT_SYNTAX=docker/dockerfile@sha256:f"]);
});
