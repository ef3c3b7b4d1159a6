import { posix } from "node:path";
import type { Location } from "../../core/messages/errors.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { bakeBuilds } from "../inference/bake.ts";
import { type Checkout, repositoryPath } from "../inference/checkout.ts";
import { dockerBuildOf, type Entry, forAnyRun, readEntry } from "../inference/entry.ts";
import { mayBeMade } from "../inference/made-files.ts";
import { type Catalog, prepareOf } from "../plan/catalog.ts";
import { wavesOf } from "../plan/dependencies.ts";
import { MOST_WAVES } from "../plan/inputs.ts";
import { basesOf, type Target } from "../plan/target.ts";
import { examine, type Fault, isPresent } from "./faults.ts";
import { siblingFor } from "./siblings.ts";

interface ImageFinding {
  message: string;
  location: Location;
  /** It may be fine after all. */
  isWarning?: boolean;
}

export interface Surroundings {
  checkout: Checkout;
  repository: Repository;
  /** The repository's owner on GitHub, where that is known. */
  owner?: string;
  /** images.yaml builds them, rather than jobs of the caller's own. */
  isBuiltBySlipway: boolean;
}

async function buildsOf(checkout: Checkout, entry: Entry) {
  if (entry.mode === "bake") return bakeBuilds(checkout, entry);
  return entry.mode === "build" ? [dockerBuildOf(entry)] : [];
}

async function checkImage(target: Target, catalog: Catalog, around: Surroundings) {
  const { source } = catalog;
  const { checkout } = around;
  const entry = forAnyRun(readEntry(target.fields));
  const inEntry = (...field: string[]) => source.locate([target.section, target.name, ...field], "key");
  const findings: ImageFinding[] = [];
  const images: { name: string; reference: string; line: number; file: string }[] = [];
  async function report({ message, field, line, missing }: Fault, file: string): Promise<void> {
    if (missing !== undefined && prepareOf(target, catalog)) return;
    const isWarning = missing !== undefined && (await mayBeMade(around.repository, missing));
    const advice = isWarning ? " A step before the build has to make it: name its command in prepare." : "";
    findings.push({
      message: `${target.name}: ${message}.${advice}`,
      location: field ? inEntry(field) : { file, line },
      isWarning,
    });
  }

  try {
    if (entry.mode === "ko" && /^\.\.?(\/|$)/.test(entry.koImportPath)) {
      const folder = repositoryPath(entry.koFolder, entry.koImportPath);
      if (!isPresent(checkout, folder))
        findings.push({
          message: `${target.name}: there is no Go package in ${folder}.`,
          location: inEntry("ko_importpath"),
        });
    }
    for (const build of await buildsOf(checkout, entry)) {
      const { faults, needs } = examine(checkout, build);
      for (const fault of faults) await report(fault, build.dockerfile);
      images.push(...(needs?.images ?? []).map((image) => ({ ...image, file: build.dockerfile })));
    }
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    const isWarning = !error.message.startsWith("bake cannot");
    findings.push({
      message: `${target.name}${isWarning ? " is not checked" : ""}: ${error.message}.`,
      location: inEntry(),
      isWarning,
    });
  }
  const registry = target.fields.registry ?? (around.owner && `ghcr.io/${around.owner}`);
  const usual = registry ? [posix.join(`${registry}`, target.name).toLowerCase()] : [];
  const own =
    catalog.format === 2 ? `${target.fields.names ?? ""}`.toLowerCase().match(/[\w.:-]+(\/[\w.-]+)+/g) : undefined;
  const aliases = own?.flatMap((name) => [name, name.replace(/^docker\.io\//, "")]) ?? usual;
  return { target, name: target.name, aliases, images, findings };
}

const hasOwnNames = ({ fields }: Target) => fields.names !== undefined;

function tooDeep({ targets, source }: Catalog): ImageFinding[] {
  const images = targets.filter(({ section }) => section === "images");
  const waves = wavesOf(images.map(({ name, fields }) => ({ ...fields, image_name: name })));
  return (waves[MOST_WAVES] ?? []).map(({ image_name: name }) => ({
    message: `${name}: with its bases it is ${MOST_WAVES + 1} images deep, and images.yaml builds ${MOST_WAVES}.`,
    location: source.locate(["images", `${name}`, "depends_on"], "key"),
  }));
}

/** What would make the catalog's builds fail, or miss a rebuild. */
export async function checkCatalog(catalog: Catalog, around: Surroundings): Promise<ImageFinding[]> {
  const own = catalog.targets.filter(({ section, fields }) => section === "images" && !fields.source_repo);
  const checked = await Promise.all(own.map((target) => checkImage(target, catalog, around)));
  const undeclared = checked.flatMap((image) =>
    image.images.flatMap(({ reference, file, line }): ImageFinding[] => {
      const { sibling, isCertain } =
        siblingFor(
          reference,
          checked.filter((other) => other !== image),
        ) ?? {};
      if (!sibling || basesOf(image.target).includes(sibling.name)) return [];
      const isOthers =
        !isCertain &&
        (hasOwnNames(sibling.target) ||
          (around.owner !== undefined && reference.includes("/") && !reference.includes(around.owner)));
      const fix = `Add "depends_on": ["${sibling.name}"], or it is not rebuilt when that is.`;
      return [
        {
          message: `${image.name}: it is built on ${sibling.name}, as ${reference}. ${fix}`,
          location: { file, line },
          isWarning: isOthers,
        },
      ];
    }),
  );
  return [
    ...checked.flatMap(({ findings }) => findings),
    ...undeclared,
    ...(around.isBuiltBySlipway ? tooDeep(catalog) : []),
  ];
}
