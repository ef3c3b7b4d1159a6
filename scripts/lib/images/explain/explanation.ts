// What an event would do to each image, from its spec alone.
import { posix } from "node:path";
import { code, table } from "../../core/messages/markdown.ts";
import { columns, printable, splitPair } from "../../core/messages/words.ts";
import { type ImageSpec, referencesOf } from "../specs/spec.ts";
import { bakedSource } from "./baked-source.ts";

export interface Explanation {
  image_name: string;
  /** From the repository's root; null for ko. */
  dockerfile: string | null;
  context: string;
  target: string | null;
  platforms: string[];
  build_args: Record<string, string>;
  prepare: boolean;
  sign: boolean;
  environment: string | null;
  references: string[];
}

const fromRoot = (...parts: string[]) => posix.join(...parts).replace(/(?<=.)\/$/, "");

function sourceOf({ source }: ImageSpec, root: string) {
  if (source.mode === "ko") return { dockerfile: null, context: fromRoot(source.koFolder), target: null, args: {} };
  const {
    context,
    dockerfile,
    target,
    args = {},
  } = source.mode === "bake" ? bakedSource(source, root) : { ...source, args: {} };
  return { dockerfile: fromRoot(context, dockerfile), context: fromRoot(context), target: target ?? null, args };
}

/** A bare name takes its value from the tool's environment, and without one there is no argument. */
function argumentsOf({ source }: ImageSpec): Record<string, string> {
  const env = new Map(source.env.map(splitPair));
  const pairs = source.buildArgs.map(splitPair).map(([name, value]) => [name, value ?? env.get(name)]);
  return Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
}

export function explanationOf(spec: ImageSpec, root: string, wouldRun: boolean): Explanation {
  const { args, ...source } = sourceOf(spec, root);
  return {
    image_name: spec.name,
    ...source,
    platforms: spec.platforms,
    build_args: spec.source.mode === "ko" ? {} : { ...args, ...argumentsOf(spec) },
    prepare: spec.prepare !== undefined,
    sign: wouldRun && spec.signing !== undefined,
    environment: (wouldRun && spec.jobs.environment) || null,
    references: wouldRun ? referencesOf(spec) : [],
  };
}

const argumentLines = ({ build_args }: Explanation) =>
  Object.entries(build_args).map(([name, value]) => `${name}=${printable(value)}`);

function buildOf({ dockerfile, context, target }: Explanation): string {
  return `${dockerfile ?? "ko"} in ${context}${target ? `, up to ${target}` : ""}`;
}

const stepsOf = ({ prepare, sign }: Explanation) =>
  [prepare && "prepare", "build", sign && "sign"].filter(Boolean).join(", ");

export function asText(image: Explanation): string {
  const rows = (label: string, values: string[]) => values.map((value, at) => [at ? "" : label, value]);
  const facts = [
    ...rows("from", [buildOf(image)]),
    ...rows("platforms", [image.platforms.join(", ")]),
    ...rows("arguments", argumentLines(image)),
    ...rows("steps", [stepsOf(image)]),
    ...rows("within", image.environment ? [`the environment ${image.environment}`] : []),
    ...rows("publishes", image.references.length ? image.references : ["nothing"]),
  ];
  return `${printable(image.image_name)}\n${columns(facts)}`;
}

export function asTable(images: Explanation[]): string {
  const cell = (values: string[]) => values.map(code).join("<br>");
  const rows = images.map((image) => [
    code(image.image_name),
    code(buildOf(image)),
    cell(image.platforms),
    cell(argumentLines(image)),
    stepsOf(image),
    cell(image.references) || "nothing",
  ]);
  return table(["Image", "From", "Platforms", "Arguments", "Steps", "Publishes"], rows);
}
