import { existsSync } from "node:fs";
import { splitPair } from "../../core/messages/words.ts";
import { BAKE_FILES, type BakeTarget, COMPOSE_FILES, printBake } from "../bake/print.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside, repositoryPath } from "./checkout.ts";
import { contextSource, type DockerBuild } from "./docker.ts";
import { contextsOf, type Entry } from "./entry.ts";

function buildOf(folder: string, name: string, target: BakeTarget, entry: Entry): DockerBuild {
  const context = repositoryPath(folder, target.context ?? ".");
  const named = Object.entries(target.contexts ?? {}).map(
    ([key, source]) => [key, contextSource(folder, source)] as const,
  );
  const { tags, platforms, output, args, ...shaping } = target;
  return {
    name,
    definition: JSON.stringify({ ...shaping, "cache-from": undefined, "cache-to": undefined }),
    context,
    dockerfile: repositoryPath(context, target.dockerfile ?? "Dockerfile"),
    inline: target["dockerfile-inline"],
    target: target.target,
    buildArgs: [...Object.entries(target.args ?? {}).map((pair) => pair.join("=")), ...entry.buildArgs],
    contexts: new Map([...named, ...contextsOf(entry, folder)]),
  };
}

/** One for the entry's target, and one for each target that it builds on. Throws Unresolved. */
export async function bakeBuilds(checkout: Checkout, entry: Entry): Promise<DockerBuild[]> {
  const folder = repositoryPath(entry.context);
  if (!existsSync(`${checkout.root}/${folder}`)) throw new Unresolved(`there is no ${folder}`);
  const definitions = entry.bakeFile
    ? [repositoryPath(folder, entry.bakeFile)]
    : [...COMPOSE_FILES, ...BAKE_FILES].map((name) => inside(folder, name));
  checkout.read(inside(folder, ".env"));
  for (const path of definitions) {
    if (/^\s*(include|extends):/m.test(checkout.read(path) ?? "")) throw new Unresolved(`${path} takes in other files`);
  }
  const call = {
    folder: `${checkout.root}/${folder}`,
    file: entry.bakeFile,
    set: entry.set,
    env: Object.fromEntries(entry.env.map(splitPair)),
    targets: [entry.target ?? "default"],
  };
  const printed = await checkout.remember(`bake ${JSON.stringify(call)}`, () => printBake(call));
  return Object.entries(printed.target).map(([name, target]) => buildOf(folder, name, target, entry));
}
