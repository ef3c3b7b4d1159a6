// An entry's fields that go beyond its build, by the file's format.
import { isRecord } from "../../core/files/data.ts";
import { type Location, UsageError } from "../../core/messages/errors.ts";
import { pairLines } from "../inference/entry.ts";
import { type Catalog, FORMAT_KEY, locateField } from "../plan/catalog.ts";
import { PIPELINE_FIELDS, type PipelineFields } from "../plan/format-2-schema.ts";
import type { Target } from "../plan/target.ts";

export interface Warning {
  message: string;
  location: Location;
}

/** One image of the file, while it is resolved. */
export interface Stated extends Target {
  own: PipelineFields;
  catalog: Catalog;
}

/** Inputs of docker.yaml that look as if an entry could have them. */
const WORKFLOW_ONLY = [
  "extra_tags",
  "extra_registries",
  "attest",
  "lfs",
  "submodules",
  "allow_rollback",
  "stamp_version",
  "floating_tags",
  "tag",
];

/** An entry may hold a switch as text. */
export const isOn = (value: unknown): boolean => `${value}` === "true";
const unlessOff = (value: unknown) => (`${value}` === "false" ? false : undefined);

/** Format 1 passes every field on, so there one counts only where it can hardly mean anything else. */
function format1Fields({ fields: { push, cache, scan, labels } }: Target): PipelineFields {
  const lines = pairLines(labels);
  const arePairs = lines.length > 0 && lines.every((line) => /^[\w./-]+=/.test(line));
  const isNested = isRecord(labels) && Object.values(labels).some((value) => typeof value === "object");
  return {
    push: unlessOff(push),
    cache: unlessOff(cache),
    scan: typeof scan === "string" && /^(\W*(low|medium|high|critical))+\W*$/i.test(scan) ? scan : undefined,
    labels: arePairs && !isNested ? lines : undefined,
  };
}

export function statedOf(target: Target, catalog: Catalog): Stated {
  return { ...target, catalog, own: catalog.format === 2 ? (target.fields as PipelineFields) : format1Fields(target) };
}

function whyUnread(field: string): string | undefined {
  if (field in PIPELINE_FIELDS)
    return `${field} is only passed on to the matrix. "${FORMAT_KEY}": 2 at the top turns it on.`;
  if (WORKFLOW_ONLY.includes(field)) return `${field} is only passed on to the matrix, and shapes no image.`;
  return undefined;
}

/** Names what format 1 lets through and no image gets. */
export function unreadFields({ name, fields, own, catalog }: Stated): Warning[] {
  if (catalog.format === 2) return [];
  const isRead = (field: string) =>
    own[field as keyof PipelineFields] !== undefined || (field in own && isOn(fields[field]) && field !== "scan");
  return Object.keys(fields).flatMap((field) => {
    if (fields[field] === null || isRead(field)) return [];
    const reason = whyUnread(field);
    // Finding a field's place loads a slow parser, so it is left until there is something to say.
    return reason ? { message: `${name}: ${reason}`, location: locateField(catalog, name, field) } : [];
  });
}

/** Gives an error in the reading of a field its image and its place. */
export function inField<Value>({ name, catalog }: Stated, field: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UsageError) || error.location) throw error;
    throw new UsageError(`${name}: ${error.message}`, locateField(catalog, name, field));
  }
}
