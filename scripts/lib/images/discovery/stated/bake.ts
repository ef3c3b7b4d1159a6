import { posix } from "node:path";
import { readPlainBake } from "../../bake/plain.ts";
import { BAKE_FILES, type BakeTarget, type Printed, printBake } from "../../bake/print.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import { Unresolved } from "../../dockerfile/unresolved.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { asideFolder, asideName } from "../aside.ts";
import { textOf } from "../documents.ts";
import { contextsFrom, folderOf, pathFrom, type Reading, UNKNOWN } from "../statement.ts";

const BAKE_FILE = /(^|\/)docker-bake(?!\.override)(\.[^/]+)?\.(hcl|json)$/;
/** Targets that exist to be inherited. */
const HELPER = /^_|^(docker-metadata-action|meta-helper)/;

/** Bake's own reading where it is installed, and else that of the file's plain values. */
async function resolve(checkout: Checkout, path: string, file: string | undefined): Promise<Printed> {
  const plain = readPlainBake(textOf(checkout, path), UNKNOWN);
  const targets = [...Object.keys(plain.target), ...Object.keys(plain.group ?? {})];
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

export async function bakeImages(checkout: Checkout): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const path of checkout.files.paths.filter((each) => BAKE_FILE.test(each) && !asideFolder(checkout, each))) {
    const file = BAKE_FILES.includes(posix.basename(path)) ? undefined : posix.basename(path);
    const { group = {}, target: targets } = await resolve(checkout, path, file);
    // Asked for several targets, bake reports them as the default group, so the file's own is read from its text.
    const defaults = new Set([
      "default",
      ...(readPlainBake(textOf(checkout, path), UNKNOWN).group?.default?.targets ?? []),
    ]);
    for (const name of defaults)
      if (name !== "default") for (const member of group[name]?.targets ?? []) defaults.add(member);
    // The plainest target of an image first: the others only add platforms or an output, which Slipway sets itself.
    const plainness = ({ platforms, output }: BakeTarget) => Number(Boolean(platforms)) + Number(Boolean(output));
    const entries = Object.entries(targets)
      .filter(([name]) => !HELPER.test(name))
      .sort(([, a], [, b]) => plainness(a) - plainness(b));
    readings.push(...entries.map(([name, target]) => readTarget(name, target, defaults.has(name), path, file)));
  }
  return readings;
}
