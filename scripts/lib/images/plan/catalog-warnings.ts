import { type DataPath, formatPath } from "../../core/files/data.ts";
import { log } from "../../core/messages/log.ts";
import { nearest } from "../../core/messages/words.ts";
import type { FileSet } from "../../core/paths/file-set.ts";
import { isCancelled, type Pattern } from "../../core/paths/patterns.ts";
import { type Catalog, FORMAT_KEY, type PatternList, SHARED_KEY } from "./catalog.ts";
import { GROUP_FIELDS, IMAGE_FIELDS } from "./catalog-schema.ts";

interface Warning {
  at: DataPath;
  message: string;
}

export function keyWarnings({ source, format, targets, shared }: Catalog): Warning[] {
  const warnings: Warning[] = [];
  const suggestions = new Map<string, string | undefined>();
  const check = (within: DataPath, fields: object, known: string[]) => {
    for (const key of Object.keys(fields).filter((name) => !known.includes(name))) {
      const id = `${within[0]}.${key}`;
      if (!suggestions.has(id)) suggestions.set(id, nearest(key, known));
      const [meant, at] = [suggestions.get(id), [...within, key]];
      if (meant)
        warnings.push({ at, message: `${formatPath(at)} is not a key that Slipway reads. Did you mean ${meant}?` });
    }
  };

  const types = new Set(targets.flatMap(({ fields }) => fields.type ?? []));
  const typeKeys = [...types].map((type) => `shared_${type}_paths`);
  const topKeys = ["images", "groups", "version", FORMAT_KEY, "shared_paths", ...(format === 2 ? ["defaults"] : [])];
  check([], source.value as object, [...topKeys, ...typeKeys, ...shared.keys()]);
  const known = { images: Object.keys(IMAGE_FIELDS), groups: Object.keys(GROUP_FIELDS) };
  // In format 2, an image's unknown field has been refused already.
  const open = targets.filter(({ section }) => format === 1 || section === "groups");
  for (const { section, name, fields } of open) check([section, name], fields, known[section]);

  for (const key of shared.keys()) {
    const type = SHARED_KEY.exec(key)?.[1];
    if (type && !types.has(type)) {
      warnings.push({
        at: [key],
        message: `${key} applies to nothing. Give "type": "${type}" to the images it is for.`,
      });
    }
  }
  return warnings;
}

export function patternWarnings(list: PatternList, patterns: Pattern[], known: readonly FileSet[]): Warning[] {
  const subtracts = patterns.some(({ negated }) => negated);
  if (!subtracts && patterns.every(({ found }) => found === "files")) return [];
  const cancelled = (pattern: Pattern) =>
    known.every((files) => isCancelled(pattern, patterns, files)) && known.some((files) => files.some(pattern.matcher));
  function problemWith(pattern: Pattern): string | undefined {
    if (pattern.found === "nothing") return "matches no file in the repository. Patterns start at its root.";
    if (pattern.found === "only folders") return `matches only folders. To say so, write "${pattern.text}/**".`;
    if (pattern.negated || !subtracts || !cancelled(pattern)) return undefined;
    return "has no effect: ! patterns subtract all that it matches, wherever in the list they stand.";
  }
  return patterns.flatMap((pattern, index) => {
    const problem = problemWith(pattern);
    const message = problem && `${formatPath(list.at)}: ${JSON.stringify(pattern.text)} ${problem}`;
    return message ? { at: [...list.at, index], message } : [];
  });
}

const MOST_WARNINGS = 50;

/** Logs each at its place, and gives the messages for the summary. */
export function warn(catalog: Catalog, warnings: Warning[]): string[] {
  const shown = warnings.slice(0, MOST_WARNINGS);
  for (const { at, message } of shown) log.warning(message, catalog.source.locate(at, "key"));
  if (warnings.length > shown.length) log.warning(`${warnings.length - shown.length} more warnings are not shown.`);
  return shown.map(({ message }) => message);
}
