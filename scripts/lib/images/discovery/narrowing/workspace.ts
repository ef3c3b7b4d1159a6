import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { readPackages } from "../../../projects/workspaces/packages.ts";
import type { Needs } from "../../dockerfile/needs.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { deploymentsOf } from "../../inference/deployments.ts";
import type { Command } from "./commands.ts";

const TOOL = /^(npm|pnpm|yarn|bun|turbo|nx|lerna)(@.*)?$/;

/** The packages, by name or folder, that a command of a JavaScript tool selects. */
function selectedBy({ words }: Command): string[] {
  const start = words.findIndex((word) => TOOL.test(word));
  if (start < 0) return [];
  const isNpm = words[start] === "npm";
  const flags = ["--filter", "-F", "--scope", ...(isNpm ? ["--workspace", "-w"] : [])];
  const { positional, values } = argumentsOf(words.slice(start + 1), (flag) => flags.includes(flag));
  const verb = positional.findLastIndex((word) => /^(prune|focus|workspace)$/.test(word));
  const after = verb < 0 ? [] : positional.slice(verb + 1, positional[verb] === "workspace" ? verb + 2 : undefined);
  return [...values(...flags), ...after].map((each) =>
    each.replace(/^\.{3}|\^?\.{3}$/g, "").replace(/^\{(.*)\}$/, "$1"),
  );
}

/** By a script of its package.json, or by a program of its own. */
function buildsItsFolder(command: Command): boolean {
  const [program = "", ...others] = command.words;
  const builds = others.some((word) => /^(\.\/)?build($|[:.-])/.test(word));
  return builds && (TOOL.test(program) || program === "node") && !selectedBy(command).length;
}

/** The root's own build may reach every package, unless a command has chosen some. */
function selectorsIn(commands: Command[]): string[] {
  const chosen = commands.flatMap(selectedBy).filter(Boolean);
  const folders = commands.filter(buildsItsFolder).map(({ folder }) => folder);
  return chosen.length || !folders.includes("") ? [...chosen, ...folders.filter(Boolean)] : [];
}

export async function workspaceOf(
  checkout: Checkout,
  context: string,
  commands: Command[],
  needs: Needs,
): Promise<string | undefined> {
  const deployed = deploymentsOf(needs).flatMap(({ selector, isTaken }) => (isTaken ? selector : []));
  const selectors = deployed.length ? deployed : selectorsIn(commands);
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
