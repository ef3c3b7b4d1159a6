import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { readPackages } from "../../../projects/workspaces/packages.ts";
import type { Needs } from "../../dockerfile/needs.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { deploymentsOf } from "../../inference/deployments.ts";
import type { Command } from "./commands.ts";

/** The packages, by name or folder, that a command of a JavaScript tool selects. */
function selectedBy({ words, folder }: Command): string[] {
  const start = words.findIndex((word) => /^(npm|pnpm|yarn|bun|turbo|nx|lerna)(@.*)?$/.test(word));
  if (start < 0) return [];
  const isNpm = words[start] === "npm";
  const flags = ["--filter", "-F", "--scope", ...(isNpm ? ["--workspace", "-w"] : [])];
  const { positional, values } = argumentsOf(words.slice(start + 1), (flag) => flags.includes(flag));
  const verb = positional.findLastIndex((word) => /^(prune|focus|workspace)$/.test(word));
  const after = verb < 0 ? [] : positional.slice(verb + 1, positional[verb] === "workspace" ? verb + 2 : undefined);
  const typed = [...values(...flags), ...after].map((each) =>
    each.replace(/^\.{3}|\^?\.{3}$/g, "").replace(/^\{(.*)\}$/, "$1"),
  );
  return typed.length || !positional.includes("build") ? typed : [folder];
}

export async function workspaceOf(
  checkout: Checkout,
  context: string,
  commands: Command[],
  needs: Needs,
): Promise<string | undefined> {
  const deployed = deploymentsOf(needs).flatMap(({ selector, isTaken }) => (isTaken ? selector : []));
  const selectors = deployed.length ? deployed : commands.flatMap(selectedBy).filter(Boolean);
  if (!selectors.length) return undefined;
  const members = (await readPackages(`${checkout.root}/${context}`)).filter(({ folder }) => folder !== ".");
  const names = new Set(
    selectors.map(
      (typed) =>
        members.find(({ folder, manifest: { name = "" } }) =>
          [name, name.replace(/^@.*\//, ""), folder].includes(typed.replace(/^\.\//, "")),
        )?.manifest.name,
    ),
  );
  return names.size === 1 ? [...names][0] : undefined;
}
