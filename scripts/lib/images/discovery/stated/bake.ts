import { posix } from "node:path";
import { type Definition, membersOf, readBake } from "../../bake/definition.ts";
import { BAKE_FILES, type BakeTarget, type Printed, printBake } from "../../bake/print.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import { Unresolved } from "../../dockerfile/unresolved.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { asideFolder, asideName } from "../aside.ts";
import { textOf } from "../documents.ts";
import { contextsFrom, folderOf, pathFrom, type Reading } from "../statement.ts";

const BAKE_FILE = /(^|\/)docker-bake(?!\.override)(\.[^/]+)?\.(hcl|json)$/;
/** Targets that exist to be inherited. */
const HELPER = /^_|^(docker-metadata-action|meta-helper)/;

/** Bake's own reading where it is installed, and else ours. */
async function resolve(
  checkout: Checkout,
  path: string,
  file: string | undefined,
  plain: Definition,
): Promise<Printed> {
  const targets = [...Object.keys(plain.target), ...Object.keys(plain.group)];
  try {
    return await printBake({ folder: `${checkout.root}/${folderOf(path)}`, file, targets });
  } catch (error) {
    if (error instanceof Unresolved) return plain;
    throw error;
  }
}

function makesImage({ output = [] }: BakeTarget): boolean {
  const typeOf = (each: string | { type?: string }) =>
    typeof each === "string" ? /\btype=(\w+)/.exec(each)?.[1] : each.type;
  return output.every((each) => /^(image|registry|docker|oci)$/.test(typeOf(each) ?? ""));
}

function readTarget(
  name: string,
  target: BakeTarget,
  isDefault: boolean,
  path: string,
  file: string | undefined,
): Reading {
  const [origin, folder, { tags = [] }] = [`${path}, target ${name}`, folderOf(path), target];
  const context = pathFrom(folder, target.context ?? ".");
  const dockerfile = pathFrom(context, target.dockerfile ?? "Dockerfile");
  if (!makesImage(target)) return { what: dockerfile, why: `bake's target ${name} makes no image of it` };
  const aside = asideName(name.replace(/-local$/, ""));
  if (aside || !(tags.length || target.output?.length || isDefault))
    return { what: origin, why: aside ?? "it has no tag or output, and is not built by default" };
  return {
    origin,
    trust: "bake",
    names: [...tags.map(shortNameOf), ...(/^(default|image(-.*)?)$/.test(name) ? [] : [name])],
    tags,
    context,
    dockerfile,
    inline: target["dockerfile-inline"],
    target: target.target,
    args: target.args ?? {},
    contexts: contextsFrom(folder, target.contexts ?? {}),
    fields: { mode: "bake", context: folder || ".", bake_file: file ?? "", target: name },
  };
}

async function readFile(checkout: Checkout, path: string): Promise<Reading[]> {
  const file = BAKE_FILES.includes(posix.basename(path)) ? undefined : posix.basename(path);
  const files = file ? [path] : BAKE_FILES.map((name) => pathFrom(folderOf(path), name));
  const own = readBake(files.map((each) => textOf(checkout, each)));
  const { target: targets } = await resolve(checkout, path, file, own);
  // Asked for several targets, bake reports them as the default group, so the file's own is read from its text.
  const defaults = membersOf(["default"], own);
  // The plainest target of an image first: the others only add platforms or an output, which Slipway sets itself.
  const plainness = ({ platforms, output }: BakeTarget) => Number(Boolean(platforms)) + Number(Boolean(output));
  return Object.entries(targets)
    .filter(([name]) => !HELPER.test(name))
    .sort(([, a], [, b]) => plainness(a) - plainness(b))
    .map(([name, target]) => readTarget(name, target, defaults.includes(name), path, file));
}

export async function bakeImages(checkout: Checkout): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const path of checkout.files.paths.filter((each) => BAKE_FILE.test(each) && !asideFolder(checkout, each))) {
    try {
      readings.push(...(await readFile(checkout, path)));
    } catch (error) {
      if (!(error instanceof Unresolved)) throw error;
      readings.push({ what: path, why: `it cannot be read: ${error.message}` });
    }
  }
  return readings;
}
