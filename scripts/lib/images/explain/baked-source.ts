import { join, posix } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { log } from "../../core/messages/log.ts";
import { splitPair } from "../../core/messages/words.ts";
import { isKnown } from "../../projects/shell/unknown.ts";
import { membersOf, readBake } from "../bake/definition.ts";
import { BAKE_FILES } from "../bake/print.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import type { Entry } from "../inference/entry.ts";

/** What a bake target builds, by our own reading of its file. Bake itself would take Docker. */
export function bakedSource({ context: folder, bakeFile, target: asked = "default", env }: Entry, root: string) {
  const files = (bakeFile ? [bakeFile] : BAKE_FILES).flatMap((name) => readTextFile(join(root, folder, name)) ?? []);
  const given = new Map(env.map(splitPair));
  const variable = (name: string) =>
    given.get(name) ?? (name.startsWith("GITHUB_") && name !== "GITHUB_TOKEN" ? process.env[name] : undefined);
  const definition = unlessUnresolved(() =>
    readBake(
      files.map(({ text }) => text),
      variable,
    ),
  );
  const stated = definition?.target[membersOf([asked], definition)[0] ?? asked];
  const { context = ".", dockerfile = "Dockerfile", target, args = {} } = stated ?? {};
  if (!stated || !isKnown(`${context}${dockerfile}${target}`))
    log.warning(`Only bake can tell all that its target ${asked} builds, so what is shown for it may lack something.`);
  const known = (value: string | undefined) => (isKnown(value ?? "") ? value : undefined);
  return {
    context: posix.join(folder, known(context) ?? "."),
    dockerfile: known(dockerfile) ?? "Dockerfile",
    target: known(target),
    args: Object.fromEntries(Object.entries(args).filter(([, value]) => isKnown(value))),
  };
}
