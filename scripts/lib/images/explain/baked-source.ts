import { join, posix } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { log } from "../../core/messages/log.ts";
import { readPlainBake } from "../bake/plain.ts";
import { BAKE_FILES } from "../bake/print.ts";
import type { Entry } from "../inference/entry.ts";

const UNKNOWN = "\u0000";

/** What a bake target builds, as far as its file's plain values tell. Bake itself would take Docker. */
export function bakedSource({ context: folder, bakeFile, target: asked = "default" }: Entry, root: string) {
  const files = (bakeFile ? [bakeFile] : BAKE_FILES).flatMap((name) => readTextFile(join(root, folder, name)) ?? []);
  const definitions = files.map(({ text }) => readPlainBake(text, UNKNOWN));
  const name = definitions.findLast(({ group }) => group?.[asked])?.group?.[asked]?.targets[0] ?? asked;
  const stated = definitions.flatMap(({ target }) => target[name] ?? []);
  const { context = ".", dockerfile = "Dockerfile", target } = Object.assign({}, ...stated);
  if (!stated.length || `${context}${dockerfile}${target}`.includes(UNKNOWN))
    log.warning(`Only bake can tell all that its target ${asked} builds, so what is shown for it may lack something.`);
  const known = (value: string | undefined) => (value?.includes(UNKNOWN) ? undefined : value);
  const args = stated
    .flatMap((each) => Object.entries(each.args ?? {}))
    .filter(([, value]) => known(`${value}`) !== undefined);
  return {
    context: posix.join(folder, known(context) ?? "."),
    dockerfile: known(dockerfile) ?? "Dockerfile",
    target: known(target),
    args: Object.fromEntries(args),
  };
}
