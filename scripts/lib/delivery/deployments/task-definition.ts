import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type DataPath, isRecord } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { newTextFile, requireTextFile, writeTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { splitPair } from "../../core/messages/words.ts";

/** `$${` is a literal `${`. */
const PLACEHOLDER = /\$(\$?)\{([^}]*)\}/g;
const WHOLE_JSON = /^\$\{(\w+):json\}$/;

interface Options {
  template: string;
  image: string;
  container?: string;
  values: string[];
  target: string;
  dryRun: boolean;
}

function setImage(containers: unknown[], name: string, image: string, file: string): void {
  const container = containers.filter(isRecord).find((each) => each.name === name);
  if (!container) throw new UsageError(`There is no container ${name}.`, { file });
  container.image = image;
}

export async function render({ template, image, target, dryRun, ...options }: Options) {
  const text = requireTextFile(template);
  if (resolve(template) === resolve(target)) throw new UsageError("target would overwrite the template. Name another.");
  const file = await parseDataFile(text);
  const values = new Map([...options.values.map(splitPair), ["IMAGE", image]]);
  const missing = new Map<string, DataPath>();
  let usesImage = false;

  function lookUp(name: string, path: DataPath): string {
    usesImage ||= name === "IMAGE";
    // A variable that a workflow lacks arrives as an empty one.
    if (!values.get(name)) missing.getOrInsert(name, path);
    return values.get(name) || "null";
  }

  // In the parsed template, so that no value can break out of its string.
  function fill(node: unknown, path: DataPath): unknown {
    if (Array.isArray(node)) return node.map((item, at) => fill(item, [...path, at]));
    if (isRecord(node))
      return Object.fromEntries(
        Object.entries(node).map(([key, item]) => [fill(key, path), fill(item, [...path, key])]),
      );
    if (typeof node !== "string") return node;
    const name = WHOLE_JSON.exec(node)?.[1];
    if (!name) return node.replace(PLACEHOLDER, (all, literal, each) => (literal ? all.slice(1) : lookUp(each, path)));
    try {
      return JSON.parse(lookUp(name, path));
    } catch {
      throw new UsageError(`The value of ${name} is not JSON.`, file.locate(path));
    }
  }

  const definition = fill(file.value, []);
  const [first] = missing.values();
  if (first)
    throw new UsageError(
      `There is no value for ${[...missing.keys()].join(", ")}. Pass each in values, or write $\${ for a literal \${.`,
      file.locate(first),
    );
  if (!isRecord(definition) || !definition.family || !Array.isArray(definition.containerDefinitions))
    throw new UsageError("A task definition needs family and containerDefinitions.", { file: template });
  if (options.container) setImage(definition.containerDefinitions, options.container, image, template);
  else if (!usesImage)
    throw new UsageError(
      `No container runs \${IMAGE}, so the new image would not be deployed. Or name one as container.`,
      { file: template },
    );
  if (!dryRun) {
    mkdirSync(dirname(target), { recursive: true });
    writeTextFile(newTextFile(target, `${JSON.stringify(definition, null, 2)}\n`));
  }
  return {
    outputs: { file: target },
    report: `${dryRun ? "Would write" : "Wrote"} ${definition.family} to ${target}.`,
  };
}
