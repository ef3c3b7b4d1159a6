import { code, escapeMarkdown, table } from "../../scripts/lib/core/messages/markdown.ts";
import type { Mapping, System } from "../../scripts/lib/sync/migration/mapping.ts";
import { SYSTEMS } from "../../scripts/lib/sync/migration/systems.ts";

const MARK = "<!-- The rest is made from scripts/lib/sync/migration/systems by `npm run generate`. -->";

const listed = (names: string[]) => names.map(code).join(", ");

function rowOf({ from, to, defaults, set, adapts, notes = [] }: Mapping): string[] {
  const toKnow = [...(adapts ? [adapts] : []), ...notes].join(" ");
  return [listed(from), code(to), listed(Object.keys({ ...defaults, ...set })), escapeMarkdown(toKnow)];
}

function sectionOf({ title, source, mappings, byHand = {} }: System): string[] {
  const left = [...Map.groupBy(Object.keys(byHand), (name) => byHand[name] as string)];
  const rows = [
    ...mappings.map(rowOf),
    ...left.map(([advice, names]) => [listed(names), "Left", "", escapeMarkdown(advice)]),
  ];
  return [
    `## ${title}`,
    `Calls of ${code(source)}.`,
    table(["Theirs", "Ours", "Kept by writing out", "To know"], rows),
  ];
}

/** The page's own introduction, and then the tables. */
export function migrationReference(page: string): string {
  return `${[page.split(MARK)[0]?.trimEnd(), MARK, ...SYSTEMS.flatMap(sectionOf)].join("\n\n")}\n`;
}
