// What init says of images.
import { columns, listSome, printable } from "../core/messages/words.ts";
import type { Comparison, EventComparison } from "../images/discovery/carry/comparison.ts";
import type { Discovery } from "../images/discovery/discover.ts";
import { repositoryOf } from "../images/dockerfile/references.ts";

export const section = (title: string, body: string): string[] => (body ? [`${title}\n${body}`] : []);

const indented = (lines: string[], indent: string) => lines.map((line) => indent + printable(line)).join("\n");

/** A row for each name, with its tags. */
function rowsOf(label: string, references: string[]): string[][] {
  const byName = Map.groupBy(references, (reference) => repositoryOf(reference.replace(/:<.*/s, "")));
  const tagsOf = (name: string, some: string[]) => some.map((reference) => reference.slice(name.length + 1)).join(", ");
  return [...byName].map(([name, some], at) => [at ? "" : label, printable(`${name}: ${tagsOf(name, some)}`)]);
}

function eventText({ events, kept, lost, added }: EventComparison): string {
  const rows = [...rowsOf("as before", kept), ...rowsOf("no longer", lost), ...rowsOf("new", added)];
  return `  On ${listSome(events, 5)}:\n${columns(rows, "    ")}`;
}

function verdictOf({ events, leftovers, gaps }: Comparison): string {
  const differs = events.some(({ lost, added }) => lost.length + added.length > 0);
  if (!events.length) return "Keep it.";
  if (differs || gaps.length)
    return "Do not delete it yet: Slipway would not publish quite the same. Settle the above first.";
  if (leftovers.length)
    return "Keep it for what has no counterpart, and take its image steps out. Slipway does not wait for the rest.";
  return "Slipway publishes the same, so you can delete it.";
}

function comparisonText(comparison: Comparison): string {
  return [
    `${printable(comparison.workflow)}, beside Slipway:`,
    ...comparison.events.map(eventText),
    ...section("  Not carried over:", indented(comparison.gaps, "    ")),
    ...section("  Without a counterpart:", indented(comparison.leftovers, "    ")),
    `  ${verdictOf(comparison)}`,
  ].join("\n");
}

export function imageSections({ images, passedOver, warnings }: Discovery): string[] {
  const origins = images.map(({ name, origin, fields }) => [
    name,
    printable(origin) + (fields.push === false ? " (built for checking only)" : ""),
  ]);
  return [
    ...section("Images, and where each comes from:", columns(origins)),
    ...section("Passed over:", passedOver.map(({ what, why }) => `  ${printable(what)}: ${printable(why)}`).join("\n")),
    ...section("Worth mending:", indented(warnings, "  ")),
  ];
}

export const comparisonSections = ({ comparisons }: Discovery): string[] => comparisons.map(comparisonText);
