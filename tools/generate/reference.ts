import { code, escapeMarkdown, table } from "../../scripts/lib/core/messages/markdown.ts";
import type { Script } from "../../scripts/lib/core/script/command.ts";
import type { Field } from "./interface.ts";

const prose = (text: string) => escapeMarkdown(text).replace(/(?<=\w)\\_(?=\w)/g, "_");

export function inputTable(fields: Field[], title = "Input"): string[] {
  const fallback = (field: Field) =>
    field.required ? "required" : field.default ? field.default.split("\n").map(code).join(" ") : "";
  const rows = fields.map((field) => [code(field.name), fallback(field), prose(field.description)]);
  return rows.length ? [table([title, "Default", "Meaning"], rows)] : [];
}

export function outputTable(fields: Field[]): string[] {
  const rows = fields.map(({ name, description }) => [code(name), prose(description)]);
  return rows.length ? [table(["Output", "Meaning"], rows)] : [];
}

export function scriptReference(scripts: Script[]): string {
  const sections = scripts.flatMap(({ name, description, commands }) => [
    `## ${name}`,
    prose(description),
    ...Object.entries(commands).flatMap(([verb, command]) => [
      ...(verb ? [`### ${name} ${verb}`, prose(command.description)] : []),
      ...inputTable(Object.entries(command.inputs).map(([name, input]) => ({ name, ...input }))),
      ...outputTable(Object.entries(command.outputs).map(([name, description]) => ({ name, description }))),
    ]),
  ]);
  const introduction = [
    "<!-- Made from scripts/*.ts by `npm run generate`. -->",
    "# Scripts and actions",
    "Each script is also the action `actions/<name>`. An input `some_name` is the flag `--some-name`, and a verb is the\n" +
      "action's `command` input. [What they all share](architecture.md#the-contract-of-every-script).",
  ];
  return `${[...introduction, ...sections].join("\n\n")}\n`;
}
