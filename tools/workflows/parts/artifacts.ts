import pagesPreview from "../../../scripts/pages-preview.ts";
import type { References } from "./expression.ts";
import { expr, type Value } from "./expression.ts";
import { run, uses } from "./step.ts";

/** Hands a whole folder to a later job. A re-run replaces it. */
export const handOver = (name: Value, path: Value, days: Value = 3) =>
  uses("actions/upload-artifact", {
    name,
    path,
    "if-no-files-found": "error",
    "include-hidden-files": true,
    overwrite: true,
    "retention-days": days,
  });

export const receive = (name: Value, path: Value) => uses("actions/download-artifact", { name, path });

/** Several artifacts, merged into one folder. */
export const receiveAll = (pattern: Value, path: Value) =>
  uses("actions/download-artifact", { pattern, "merge-multiple": true, path });

export const temporary = (name: Value) => `${expr`runner.temp`}/${name}`;

/** Before a site is handed over: an artifact follows every link, and the next job could no longer tell. */
export const checkSource = (inputs: References<"source" | "exclude">) =>
  run(pagesPreview.commands["check-source"], inputs);
