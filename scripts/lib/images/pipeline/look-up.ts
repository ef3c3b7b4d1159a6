// The reading half of stage 3: what the registry holds for each image's inputs.
import { Failure } from "../../core/messages/errors.ts";
import { listSome } from "../../core/messages/words.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { imageTag } from "../docker/names.ts";
import { unlessUnresolvedLater } from "../dockerfile/unresolved.ts";
import { hashOf, type Keys, keyOf } from "../keys/keys.ts";
import { differences, KEY, PARTS, readRecord, recordTags } from "../keys/records.ts";
import type { ImageSpec } from "./spec.ts";
import type { Trigger } from "./trigger.ts";
import type { Finding } from "./verdicts.ts";

interface Lookup {
  keys: Keys;
  trigger: Trigger;
  maxAgeDays: number;
  dryRun: boolean;
}

async function whyNew(spec: ImageSpec, parts: Record<string, string>, trigger: Trigger): Promise<string> {
  const repository = openImage(spec.workingImage);
  const earlier =
    (await repository.manifest(imageTag(spec.version))) ?? (await repository.manifest(imageTag(trigger.defaultBranch)));
  const changed = differences(parts, earlier);
  if (!changed) return "it has no earlier record";
  if (!changed.length) return "no record of these inputs counts here";
  return `changed since its last record: ${listSome(changed, 5)}`;
}

async function findRecord(spec: ImageSpec, { keys, trigger, maxAgeDays, dryRun }: Lookup): Promise<Finding> {
  const target = { section: "images", name: spec.name, fields: spec.fields } as const;
  const inputs = await keys.of(target);
  const suites = await unlessUnresolvedLater(() => keys.suitesOf(target));
  if (typeof inputs === "string") return { recording: { pins: {} }, reason: `it has no key: ${inputs}` };
  if (suites === undefined) return { recording: { pins: {} }, reason: "it has no key: its suites cannot be read" };

  const checks = hashOf(spec.fields.smoke, spec.fields.tests, suites, spec.fields.reference_image, spec.checks.scan);
  const key = keyOf(inputs, spec.platforms);
  const parts = { ...inputs.parts, "its platforms": `${spec.platforms}`, "its checks": checks.slice(0, 8) };
  const annotations = { [KEY]: key, [PARTS]: JSON.stringify(parts) };
  const recording = {
    pins: inputs.pins,
    record: { tag: recordTags(key, checks, trigger).at(-1) as string, annotations },
  };

  // What was built for every platform will do for a pull request that asks for fewer.
  const keysThatDo = new Set([key, keyOf(inputs, spec.allPlatforms)]);
  const candidates = [...keysThatDo].flatMap((each) =>
    recordTags(each, checks, trigger).map((tag) => ({ key: each, tag, platforms: spec.platforms, maxAgeDays })),
  );
  const repository = openImage(spec.workingImage);
  try {
    const records = await Promise.all(candidates.map((each) => readRecord(repository, each)));
    const found = records.find((record) => typeof record === "object");
    const fault = records.find((record) => typeof record === "string");
    if (!found) return { recording, reason: fault ?? (await whyNew(spec, parts, trigger)) };
    // This job is signed in to the shared registry alone. Pushing what is there already tells whether it could tag.
    if (spec.fields.registry && !dryRun) await repository.put(found.digest, found);
    return { recording, recorded: found.digest, reason: "these inputs were built and checked before" };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { recording, reason: `its records are out of reach: ${error.message}` };
  }
}

export async function lookUp(specs: ImageSpec[], lookup: Lookup): Promise<Map<string, Finding>> {
  return new Map(await mapLimited(specs, 16, async (spec) => [spec.name, await findRecord(spec, lookup)] as const));
}
