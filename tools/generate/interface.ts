import type { Script } from "../../scripts/lib/core/script/command.ts";

export interface Field {
  name: string;
  description: string;
  default?: string;
  required?: boolean;
}

/** One field for each name, across all verbs. Where the verbs differ, the description says which means what. */
function merge(script: Script, fieldsOf: (verb: string) => Field[]): Field[] {
  const verbs = Object.keys(script.commands);
  const uses = verbs.flatMap((verb) => fieldsOf(verb).map((field) => ({ ...field, verb })));
  return [...Map.groupBy(uses, ({ name }) => name)].map(([name, same]) => {
    const meanings = [...Map.groupBy(same, ({ description }) => description)].map(([description, group]) =>
      group.length === verbs.length ? description : `For ${group.map(({ verb }) => verb).join(", ")}: ${description}`,
    );
    const defaults = new Set(same.map((field) => field.default));
    return {
      name,
      description: meanings.join(" "),
      default: defaults.size === 1 ? same[0]?.default : undefined,
      required: same.length === verbs.length && same.every(({ required }) => required),
    };
  });
}

export function inputsOf(script: Script): Field[] {
  return merge(script, (verb) =>
    Object.entries(script.commands[verb]?.inputs ?? {}).map(([name, input]) => ({ name, ...input })),
  );
}

export function outputsOf(script: Script): Field[] {
  return merge(script, (verb) =>
    Object.entries(script.commands[verb]?.outputs ?? {}).map(([name, description]) => ({ name, description })),
  );
}
