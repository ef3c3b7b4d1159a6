// What each image may ask for alone, and two cannot together.
import { UsageError } from "../../core/messages/errors.ts";
import { hostOfImage } from "../../hosts/registry/client.ts";
import { type Catalog, locateField } from "../plan/catalog.ts";
import { type ImageSpec, referencesOf } from "./spec.ts";

/** Docker Hub's names can be written in several ways. */
const inOneSpelling = (reference: string) =>
  hostOfImage(reference) === "docker.io" ? reference.replace(/^((index\.)?docker\.io\/)?(library\/)?/, "") : reference;

function refuseSharedTags(specs: ImageSpec[], catalog: Catalog): void {
  const takers = new Map<string, string>();
  for (const spec of specs) {
    // Also where nothing is pushed, so that a fork's pull request and a laptop tell of it.
    for (const reference of referencesOf({ ...spec, push: true })) {
      const taker = takers.getOrInsert(inOneSpelling(reference), spec.name);
      if (taker === spec.name) continue;
      const fix = 'Give one a flavor such as "suffix=-slim,onlatest=true".';
      throw new UsageError(
        `${taker} and ${spec.name} would both be ${reference}. ${fix}`,
        locateField(catalog, spec.name, "names"),
      );
    }
  }
}

function refuseUnpushedBases(specs: ImageSpec[], catalog: Catalog): void {
  const keptBack = catalog.targets.filter(({ fields }) => `${fields.push}` === "false").map(({ name }) => name);
  for (const { name, push, dependsOn } of specs) {
    const base = push && dependsOn.find((each) => keptBack.includes(each.name));
    if (!base) continue;
    const fix = `To push ${base.name} by its digest alone, give it "tags": [] instead.`;
    throw new UsageError(
      `${name} is pushed, and its base ${base.name} is not. ${fix}`,
      locateField(catalog, base.name, "push"),
    );
  }
}

export function refuseConflicts(specs: ImageSpec[], catalog: Catalog): void {
  const published = new Set(
    catalog.targets.filter(({ fields }) => `${fields.push}` !== "false").map(({ name }) => name),
  );
  refuseSharedTags(
    specs.filter(({ name }) => published.has(name)),
    catalog,
  );
  refuseUnpushedBases(specs, catalog);
}
