import { log } from "../../core/messages/log.ts";
import type { Decision } from "./affected.ts";
import type { Target } from "./target.ts";

type Entry = Record<string, unknown>;

const MATRIX_LIMIT = 256;

export function matrixOf(decisions: Decision[], section: Target["section"], extra: Entry = {}): Entry[] {
  const nameKey = section === "images" ? "image_name" : "group_name";
  const entries = decisions
    .filter(({ target, reasons }) => target.section === section && reasons.length > 0)
    .map(({ target }) => {
      const { paths: _, ...fields } = target.fields;
      return { ...fields, [nameKey]: target.name, ...extra, tests: fields.tests ?? [] };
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
