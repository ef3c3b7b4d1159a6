import { existsSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { type DataFile, type DataPath, isRecord, recordAt } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { readTextFile, type TextFile } from "../../core/files/text-file.ts";
import { type Location, UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";
import { globs } from "../../core/paths/globs-shape.ts";
import { catalogShape } from "./catalog-schema.ts";
import { checkDependencies } from "./check-dependencies.ts";
import { CONFIG_NAMES } from "./inputs.ts";
import type { Target } from "./target.ts";

export interface PatternList {
  at: DataPath;
  patterns: string[];
}

export interface Catalog {
  fileName: string;
  source: DataFile;
  /** 2 has defaults, placeholders and the fields of a whole pipeline. 1 passes what it does not know on, as it is. */
  format: 1 | 2;
  /** In the file's order, images first. */
  targets: Target[];
  /** By key: `shared_paths` and each `shared_<type>_paths`. */
  shared: Map<string, PatternList>;
}

export const SHARED_KEY = /^shared_(?:(.+)_)?paths$/;

export const FORMAT_KEY = "slipway";

function formatOf(source: DataFile): Catalog["format"] {
  const stated = `${(isRecord(source.value) && source.value[FORMAT_KEY]) || 1}`;
  if (stated === "2") return 2;
  // Anything but a number was no mark of a format when the file was written.
  if (stated === "1" || !/^\d+$/.test(stated)) return 1;
  const problem = `"${FORMAT_KEY}": ${stated} marks a format that this Slipway does not read. Update Slipway, or write 2.`;
  throw new UsageError(problem, source.locate([FORMAT_KEY]));
}

async function readTop(source: DataFile, format: Catalog["format"]) {
  if (format === 1 || !isRecord(source.value)) return catalogShape.check(source.value, source, []);
  const top = catalogShape.check({ ...source.value, images: null }, source, []);
  const images = (await import("./format-2.ts")).readFormat2Images(source);
  return { ...top, images: source.value.images ? images : null };
}

export async function parseCatalog(file: TextFile): Promise<Catalog> {
  const source = await parseDataFile(file);
  const version = isRecord(source.value) ? (source.value.version ?? 1) : 1;
  if (`${version}` !== "1") {
    const problem = `"version": ${JSON.stringify(version)} marks another format, which Slipway does not read.`;
    const fix = 'Write each image with its "paths" under "images", and remove "version".';
    throw new UsageError(`${problem} ${fix}`, source.locate(["version"]));
  }
  const format = formatOf(source);
  const top = await readTop(source, format);
  if (!top.images && !top.groups) {
    const typed = Object.keys(top).find((key) => didYouMean(key, ["images", "groups"]));
    const fix = 'Write {"images": {"api": {"paths": ["api/**"]}}}.';
    throw new UsageError(`There is no "images" object. ${fix}`, source.locate(typed ? [typed] : [], "key"));
  }

  const targets = (["images", "groups"] as const).flatMap((section) =>
    Object.entries(top[section] ?? {}).map(([name, fields]) => ({ section, name, fields })),
  );
  const shared = new Map<string, PatternList>();
  for (const [key, value] of Object.entries(top)) {
    if (SHARED_KEY.test(key)) shared.set(key, { at: [key], patterns: globs.check(value ?? [], source, [key]) });
  }
  checkDependencies(targets, source);
  return { fileName: file.name, source, format, targets, shared };
}

/** A relative path is tried from here, then from the repository's root. The default may also be spelled as YAML. */
export async function readCatalog(path: string, root?: string): Promise<Catalog> {
  const names = path === CONFIG_NAMES[0] ? CONFIG_NAMES : [path];
  const fromRoot = root ? names.map((name) => relative(process.cwd(), join(root, name))) : [];
  const file = readTextFile([...names, ...fromRoot].find((name) => existsSync(name)) ?? path);
  if (file) return parseCatalog(file);
  const fix = 'Create it, as in {"images": {"api": {"paths": ["api/**"]}}}, or name another with --config.';
  throw new UsageError(`There is no such file. ${fix} In a workflow, check the repository out first.`, { file: path });
}

/** The config's path as git knows it, or `undefined` when it lies outside the repository. */
export function pathInRepository({ fileName }: Catalog, root: string): string | undefined {
  const path = existsSync(fileName) ? relative(root, realpathSync(fileName)) : "../";
  return path.startsWith("../") ? undefined : path;
}

export function ownPatterns({ section, name, fields }: Target): PatternList | undefined {
  return fields.paths ? { at: [section, name, "paths"], patterns: fields.paths } : undefined;
}

export function servicesOf({ section, fields }: Target): string[] {
  return section === "groups" ? ((fields.services as string[] | null | undefined) ?? []) : [];
}

export function sharedPatterns({ shared }: Catalog, { fields }: Target): PatternList[] {
  return [(fields.type && shared.get(`shared_${fields.type}_paths`)) || [], shared.get("shared_paths") ?? []].flat();
}

export const prepareOf = ({ section, fields }: Target, { format }: Catalog): string | undefined =>
  format === 2 && section === "images" && fields.prepare ? `${fields.prepare}` : undefined;

/** Its tags are docker/metadata-action's, and not the built-in ones. */
export const hasTagRules = ({ section, fields }: Target, { format }: Catalog): boolean =>
  format === 2 && section === "images" && ["names", "tags", "flavor"].some((field) => fields[field] !== undefined);

/** Where an image's field is written: in its entry, or in the defaults. */
export function locateField({ source }: Catalog, name: string, field: string): Location {
  const isOwn = field in recordAt(recordAt(source.value, "images"), name);
  const isDefault = !isOwn && field in recordAt(source.value, "defaults");
  return source.locate(isDefault ? ["defaults", field] : ["images", name, field]);
}
