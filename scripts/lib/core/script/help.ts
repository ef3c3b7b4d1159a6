import { columns } from "../messages/words.ts";
import { flagOf } from "./arguments.ts";
import type { Script } from "./command.ts";
import type { Input } from "./inputs.ts";

function describe(input: Input): string {
  if (input.required) return `${input.description} Required.`;
  const shown = input.default && input.default !== "false";
  return shown ? `${input.description} Default: ${input.default?.replaceAll("\n", ", ")}` : input.description;
}

export function helpFor(script: Script, verb: string): string {
  const command = Object.hasOwn(script.commands, verb) ? script.commands[verb] : undefined;
  if (!command) {
    return [
      `Usage: slipway ${script.name} <command> [flags]`,
      script.description,
      `Commands:\n${columns(Object.entries(script.commands).map(([name, { description }]) => [name, description]))}`,
      `For a command's flags: slipway ${script.name} <command> --help`,
    ].join("\n\n");
  }
  const flags = Object.entries(command.inputs).map(([name, input]) => [
    `${flagOf(name)} ${input.placeholder ?? ""}`,
    describe(input),
  ]);
  return [
    `Usage: slipway ${command.words} [flags]`,
    command.description,
    `Flags:\n${columns([...flags, ["--json", "Print the outputs as one JSON object."]])}`,
    `Outputs:\n${columns(Object.entries(command.outputs))}`,
  ].join("\n\n");
}
