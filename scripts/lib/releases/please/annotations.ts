// Versions that a comment marks: x-release-please-version on a line, or x-release-please-start-version above a block.
import { today } from "../changelog/dates.ts";
import { partsOf } from "./version.ts";

export const ANY_VERSION = /(?<!\d)\d+\.\d+\.\d+(-[\w.]+)?(\+[-\w.]+)?/;

const SCOPE = "(major|minor|patch|version-date|version|date)";

interface Marking {
  version: string;
  dateFormat?: string | null;
  /** Java's other marks, which a snapshot leaves alone. */
  onlyReleased?: boolean;
}

function withDate(line: string, format: string): string {
  const [year = "", month = "", day = ""] = today().split("-");
  const values: Record<string, string> = { "%Y": year, "%m": month, "%d": day };
  const pieces = format.split(/(%[Ymd])/);
  const pattern = pieces.map((piece) => (values[piece] ? `\\d{${values[piece].length}}` : RegExp.escape(piece)));
  return line.replace(new RegExp(pattern.join("")), () => pieces.map((piece) => values[piece] ?? piece).join(""));
}

function rewritten(line: string, scope: string, { version, dateFormat }: Marking): string {
  const { major, minor, patch } = partsOf(version);
  if (scope === "major") return line.replace(/(?<!\d)\d+\b/, `${major}`);
  if (scope === "minor" || scope === "patch") return line.replace(/\b\d+\b/, `${scope === "minor" ? minor : patch}`);
  const dated = scope.endsWith("date") ? withDate(line, dateFormat ?? "%Y-%m-%d") : line;
  return scope === "date" ? dated : dated.replace(ANY_VERSION, version);
}

export function withMarkedVersions(text: string, marking: Marking): string {
  const mark = marking.onlyReleased ? "x-release-please-released" : "x-release-please";
  const onLine = new RegExp(`${mark}-${SCOPE}`);
  const start = new RegExp(`${mark}-start-${SCOPE}`);
  let block: string | undefined;

  function next(line: string): string {
    const own = onLine.exec(line)?.[1];
    const scope = own ?? block;
    if (!scope) block = start.exec(line)?.[1];
    else if (!own && line.includes(`${mark}-end`)) block = undefined;
    return scope ? rewritten(line, scope, marking) : line;
  }
  return text.split("\n").map(next).join("\n");
}
