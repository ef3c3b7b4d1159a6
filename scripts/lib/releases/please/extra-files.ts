import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { ANY_VERSION, withMarkedVersions } from "./annotations.ts";
import { stampPom } from "./poms.ts";
import type { ExtraFile } from "./settings.ts";
import { pathIn, type Target } from "./target.ts";

const FORMATS: Record<string, string> = { json: "json", yaml: "yaml", yml: "yaml", toml: "toml", xml: "xml" };

export function stampMarked({ drafts, version, settings }: Target, path: string, onlyReleased = false): boolean {
  const text = drafts.read(path)?.text;
  if (!text?.includes("x-release-please-")) return false;
  drafts.write(path, withMarkedVersions(text, { version, dateFormat: settings["date-format"], onlyReleased }));
  return true;
}

async function stampQueried(
  { drafts, version }: Target,
  path: string,
  format: string,
  query: string,
): Promise<boolean> {
  const { placesByJsonPath, placesByXPath } = await import("./queries.ts");
  const file = drafts.read(path);
  if (!file) return false;
  if (format === "xml")
    return drafts.edit(path, () => placesByXPath(file, query).map((place) => ({ ...place, text: version })));
  const places = placesByJsonPath(file, format, query);
  if (format !== "json") return drafts.edit(path, () => places.map((place) => ({ ...place, text: version })));
  // In JSON the version may be part of a longer text, such as an image's reference.
  const holding = places.filter(({ value }) => ANY_VERSION.test(value));
  return drafts.edit(path, (text) =>
    holding.map(({ start, end }) => ({ start, end, text: text.slice(start, end).replace(ANY_VERSION, version) })),
  );
}

/** A name alone stands for the file's marks, and for its key `version` where it has a format. */
async function stampNamed(target: Target, path: string): Promise<boolean> {
  const format = FORMATS[path.split(".").at(-1) ?? ""];
  const isMarked = stampMarked(target, path);
  if (!format) return isMarked;
  try {
    return (await stampQueried(target, path, format, format === "xml" ? "/*/version" : "$.version")) || isMarked;
  } catch (error) {
    // A template, such as a chart's, is no valid YAML.
    if (isMarked && error instanceof UsageError) return true;
    throw error;
  }
}

async function stampDescribed(target: Target, path: string, { type, jsonpath, xpath }: ExtraFile): Promise<boolean> {
  if (type === "generic") return stampMarked(target, path);
  if (type === "pom") return stampPom(target, path);
  const query = type === "xml" ? xpath : jsonpath;
  if (!type || !query)
    throw new UsageError(`The extra file ${path} needs a type, and for that a jsonpath or an xpath.`);
  return stampQueried(target, path, type, query);
}

export async function stampExtraFiles(target: Target): Promise<void> {
  const { drafts, folder, paths, settings } = target;
  for (const entry of settings["extra-files"] ?? []) {
    const isNamed = typeof entry === "string";
    const wanted = pathIn(folder, isNamed ? entry : (entry.path ?? ""));
    const files = !isNamed && entry.glob ? paths.filter((path) => new Bun.Glob(wanted).match(path)) : [wanted];
    let isStamped = false;
    for (const path of files.filter((each) => drafts.read(each))) {
      if (await (isNamed ? stampNamed(target, path) : stampDescribed(target, path, entry))) isStamped = true;
    }
    if (!isStamped) log.warning("It is among extra-files, and no version was found there to write.", { file: wanted });
  }
}
