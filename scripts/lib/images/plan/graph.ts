import type { Decision } from "./affected.ts";
import { basesOf } from "./target.ts";

/** GitHub draws no graph with more. */
const MOST_EDGES = 500;

const asLabel = (name: string) => name.replace(/[^\w. /-]/gu, (character) => `#${character.codePointAt(0)};`);

/** A Mermaid graph of the affected images and their bases, as one block of Markdown; none without dependencies. */
export function graphOf(decisions: Decision[]): string[] {
  const images = decisions.filter(({ target }) => target.section === "images");
  const built = images.filter(({ reasons }) => reasons.length).map(({ target }) => target);
  const edges = built.flatMap((target) => basesOf(target).map((base) => [base, target.name] as const));
  if (!edges.length || edges.length > MOST_EDGES) return [];

  const names = [...new Set([...edges.flat(), ...built.map(({ name }) => name)])];
  const isBuilt = (name: string) => built.some((target) => target.name === name);
  const lines = [
    "flowchart LR",
    ...names.map((name, at) => `  n${at}["${asLabel(name)}"]${isBuilt(name) ? "" : ":::unchanged"}`),
    ...edges.map(([base, image]) => `  n${names.indexOf(base)} --> n${names.indexOf(image)}`),
    "  classDef unchanged stroke-dasharray: 4 4",
  ];
  return [["```mermaid", ...lines, "```"].join("\n")];
}
