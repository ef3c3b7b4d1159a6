import { mapValues } from "../workflows/parts/expression.ts";
import type { Workflow } from "../workflows/parts/workflow.ts";
import { INTERNAL } from "../workflows/parts/workflow.ts";
import type { Field } from "./interface.ts";
import { inputTable, outputTable } from "./reference.ts";

function fieldsOf(declared: Record<string, { description?: string; default?: unknown; required?: boolean }>): Field[] {
  return Object.entries(declared)
    .filter(([name]) => !name.startsWith("gh-workflows-"))
    .map(([name, { description = "", default: fallback, required }]) => ({
      name,
      description,
      default: fallback?.toString(),
      required,
    }));
}

export function workflowReference(workflows: Workflow[]): string {
  const offered = workflows.filter(({ file }) => !INTERNAL.includes(file));
  const sections = offered.flatMap(({ file, about, inputs, secrets, outputs }) => [
    `## ${file}`,
    `${about.replace(/\n */g, "\n")} [Template](../.github/workflow-templates/${file}).`,
    ...inputTable(fieldsOf(inputs)),
    ...inputTable(fieldsOf(mapValues(secrets, (description) => ({ description }))), "Secret"),
    ...outputTable(fieldsOf(outputs)),
  ]);
  const introduction = [
    "<!-- Made from tools/workflows by `npm run generate`. -->",
    "# Reusable workflows",
    "Copy a template into `.github/workflows/` and replace `OWNER/slipway` and `REF`. It holds the triggers and the\n" +
      "permissions that the workflow needs. Every workflow also takes the\n" +
      "[`gh-workflows-*` settings](architecture.md#how-a-reusable-workflow-runs).",
  ];
  return `${[...introduction, ...sections].join("\n\n")}\n`;
}
