// One template for a value, such as a build argument, from what it was in each sample.
import type { Sample } from "../replay/samples.ts";
import type { Conditions } from "./conditions.ts";
import type { Templates } from "./templates.ts";

export interface Generalizing {
  templates: Templates;
  conditions: Conditions;
  /** What `{{version}}` comes to. */
  versionIn(sample: Sample): string;
}

/** Without a template, the value is absent. */
interface Branch {
  template?: string;
  samples: Sample[];
}

function branchesFor(
  observed: Map<Sample, string | undefined>,
  { templates, versionIn }: Generalizing,
): Branch[] | undefined {
  const present = [...observed].flatMap(([sample, text]) => (text === undefined ? [] : [{ sample, text }]));
  const candidates = [
    ...new Set(present.flatMap(({ sample, text }) => templates.candidatesFor(text, sample))),
    "{{version}}",
  ];
  const gives = (template: string) => (each: (typeof present)[number]) =>
    templates.render(template, each.sample, versionIn(each.sample)) === templates.concrete(each.text, each.sample);
  const branches: Branch[] = [];
  for (let left = present; left.length; ) {
    const covers = candidates.map((template) => ({ template, covered: left.filter(gives(template)) }));
    const [best] = covers.sort((a, b) => b.covered.length - a.covered.length);
    if (!best?.covered.length) return undefined;
    branches.push({ template: best.template, samples: best.covered.map(({ sample }) => sample) });
    left = left.filter((each) => !best.covered.includes(each));
  }
  const absent = [...observed.keys()].filter((sample) => observed.get(sample) === undefined);
  return absent.length ? [...branches, { samples: absent }] : branches;
}

export const hasTemplate = (text: string, sample: Sample, generalizing: Generalizing): boolean =>
  branchesFor(new Map([[sample, text]]), generalizing) !== undefined;

/** A template as an operand of an expression. */
export function operandOf(template: string | undefined): string {
  if (template === undefined) return "null";
  const pieces = template.split(/\$\{\{ (.*?) \}\}/);
  const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;
  if (pieces.length === 1) return literal(template);
  const format = pieces.map((piece, at) => (at % 2 ? `{${(at - 1) / 2}}` : piece.replace(/[{}]/g, "$&$&")));
  return `format(${[literal(format.join("")), ...pieces.filter((_, at) => at % 2)].join(", ")})`;
}

/** `undefined` where some sample's value has no template. */
export function templateFor(observed: Map<Sample, string | undefined>, generalizing: Generalizing): string | undefined {
  const branches = branchesFor(observed, generalizing);
  if (!branches || branches.length === 1) return branches?.[0]?.template;
  // An empty value would not stop an `||`, so it goes last. Otherwise that of the default branch does.
  const [usual] = observed.keys();
  const lateness = ({ template, samples }: Branch) =>
    template === undefined ? 3 : template === "" ? 2 : Number(samples.some((each) => each === usual));
  const ordered = branches.toSorted((a, b) => lateness(a) - lateness(b));
  const choices = ordered.map(({ template, samples }, at) => {
    const later = ordered.slice(at + 1).flatMap((each) => each.samples);
    if (!later.length) return operandOf(template);
    const condition = generalizing.conditions.expressionFor(samples, later);
    return `${condition.includes("||") ? `(${condition})` : condition} && ${operandOf(template)}`;
  });
  return `\${{ ${choices.join(" || ")} }}`;
}
