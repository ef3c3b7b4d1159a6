import { log } from "../../core/messages/log.ts";
import type { Plan } from "./plan.ts";
import type { Target } from "./target.ts";

type Entry = Record<string, unknown>;

const MATRIX_LIMIT = 256;

/** The fields that image.yaml would pass over, or take as text. It refuses an entry that has any. */
function pipelineOnly({ fields }: Target): Entry {
  const { PIPELINE_FIELDS, PAIR_FIELDS }: typeof import("./format-2-schema.ts") = require("./format-2-schema.ts");
  const needsRun = (name: string) => Array.isArray(fields[name]) || `${fields[name]}`.includes("{{");
  const names = Object.keys(fields).filter(
    (name) => name in PIPELINE_FIELDS || PAIR_FIELDS.some((pairs) => pairs === name && needsRun(name)),
  );
  return names.length ? { pipeline_only: names.join(", ") } : {};
}

export function matrixOf(
  { decisions, catalog }: Pick<Plan, "decisions" | "catalog">,
  section: Target["section"],
  extra: Entry = {},
): Entry[] {
  const nameKey = section === "images" ? "image_name" : "group_name";
  const entries = decisions
    .filter(({ target, reasons }) => target.section === section && reasons.length > 0)
    .map(({ target }) => {
      const { paths: _, ...fields } = target.fields;
      const entry = { ...fields, [nameKey]: target.name, ...extra, tests: fields.tests ?? [] };
      return catalog.format === 2 && section === "images" ? { ...entry, ...pipelineOnly(target) } : entry;
    });
  if (entries.length > MATRIX_LIMIT) {
    const fix = section === "images" ? "Fan out over plan's batches_json instead." : "Split them over two configs.";
    log.warning(`${entries.length} ${section} are planned, and a GitHub matrix holds ${MATRIX_LIMIT} jobs. ${fix}`);
  }
  return entries;
}

export function batchesOf(entries: Entry[]): Entry[][] {
  const length = Math.ceil(entries.length / MATRIX_LIMIT);
  return Array.from({ length }, (_, batch) => entries.slice(batch * MATRIX_LIMIT, (batch + 1) * MATRIX_LIMIT));
}
