// From statements to the entries of an images file.
import { posix } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { isKnown } from "../../projects/shell/unknown.ts";
import { examine, isPresent } from "../checks/faults.ts";
import { siblingFor } from "../checks/siblings.ts";
import { contextName, type Needs } from "../dockerfile/needs.ts";
import { repositoryOf, shortNameOf } from "../dockerfile/references.ts";
import { type Checkout, inside } from "../inference/checkout.ts";
import { inferrer } from "../inference/infer.ts";
import { narrowingFields } from "./narrowing/fields.ts";
import type { Home } from "./replay/samples.ts";
import { hasSymbol } from "./replay/symbols.ts";
import { type PassedOver, pairsOf, type Statement } from "./statement.ts";

export interface Image {
  statement: Statement;
  name: string;
  aliases: string[];
  images: Needs["images"];
  needs?: Needs;
}

/** A source that means another image of this repository, by the name that Compose or Skaffold has for it. */
const SIBLING = /^service:(.+)/;

const knownOf = (values: Record<string, string>) => Object.entries(values).filter(([, value]) => isKnown(value));
const asLines = (pairs: string[][]) => pairs.map((pair) => pair.join("=")).join("\n");

/** Where images.yaml will publish an image of this repository. */
const publishedAs = (name: string, { owner = "OWNER", defaultBranch }: Home) =>
  `ghcr.io/${owner.toLowerCase()}/${name}:${defaultBranch}`;

export function withSiblingsNamed(statement: Statement, names: Map<Statement, string>, home: Home): Statement {
  const resolve = (value: string, scheme: string) => {
    const wanted = SIBLING.exec(value)?.[1];
    const name = wanted && [...names].find(([other]) => other.names.includes(wanted))?.[1];
    return name ? scheme + publishedAs(name, home) : value;
  };
  const resolved = (values: Record<string, string>, scheme = "") =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, resolve(value, scheme)]));
  return { ...statement, args: resolved(statement.args), contexts: resolved(statement.contexts, "docker-image://") };
}

function argumentLines({ args, sampleArgs, ownArgs, fields, pipeline }: Statement): string[] {
  const [ofAPlatform] = Object.values(recordAt(pipeline, "platform_args")).map((each) => pairsOf(each));
  return Object.entries({ ...ownArgs, ...(sampleArgs ?? args), ...ofAPlatform }).flatMap(([name, value]) => {
    // Bake works its own arguments out, so those that are unknown here are not missing.
    if (!isKnown(value)) return fields ? name : [];
    return hasSymbol(value) ? name : `${name}=${value}`;
  });
}

/** Gives why the build would fail, or else the image. */
export function tryOut(checkout: Checkout, statement: Statement, name: string): Image | PassedOver {
  const { origin, context, dockerfile, target, contexts, tags, fields, inline, pipeline } = statement;
  const aliases = tags
    .map(repositoryOf)
    .filter(isKnown)
    .flatMap((each) => [each, each.replace(/^docker\.io\//, "")]);
  const image = { statement, name, aliases, images: [] };
  if (![context, dockerfile, target ?? ""].every(isKnown))
    return { what: origin, why: "only a run can tell what it builds" };
  if (statement.isForAnotherSystem) return { what: `${name} (${origin})`, why: "it is not for Linux" };
  if (fields?.mode === "ko")
    return isPresent(checkout, dockerfile) ? image : { what: origin, why: `there is no ${dockerfile}` };
  const build = {
    context,
    dockerfile,
    target,
    buildArgs: argumentLines(statement),
    contexts: new Map(knownOf(contexts)),
    inline,
  };
  const { faults, needs } = examine(checkout, build);
  const fault = faults.find(({ missing }) => missing === undefined || !pipeline?.prepare);
  if (!fault) return { ...image, needs, images: needs?.images ?? [] };
  const place = fault.line ? ` (${dockerfile}:${fault.line})` : "";
  return { what: `${name} (${origin})`, why: `its build would fail: ${fault.message}${place}` };
}

function suitesIn(checkout: Checkout, context: string): string[] {
  const folder = `${inside(context, "tests")}/`;
  return checkout.files.paths.flatMap(
    (path) => (path.startsWith(folder) && /^([^/]+)\/run\.sh$/.exec(path.slice(folder.length))?.[1]) || [],
  );
}

/** Narrowing is written only where the plan can use it. */
async function usableNarrowing(checkout: Checkout, { statement, needs }: Image, fields: object) {
  const narrowing =
    needs && !statement.pipeline?.prepare ? await narrowingFields(checkout, statement.context, needs) : {};
  if (!Object.keys(narrowing).length) return {};
  return (await inferrer(checkout.root, checkout.files)({ ...fields, ...narrowing })).widened ? {} : narrowing;
}

function argumentsField({ args, fields, pipeline }: Statement): string | Record<string, string> {
  if (fields && !pipeline) return "";
  // In the images file, two braces would open a placeholder.
  const pairs = pipeline
    ? Object.entries(args)
    : knownOf(args).map(([name, value]) => [name, value.replaceAll("{{", "\\{{")]);
  return pipeline || pairs.some(([, value]) => value?.includes("\n")) ? Object.fromEntries(pairs) : asLines(pairs);
}

const isEmpty = (value: unknown) =>
  value === undefined || value === "" || (typeof value === "object" && !Object.keys(value ?? {}).length);

export async function fieldsOf(
  checkout: Checkout,
  image: Image,
  all: Image[],
  home: Home,
): Promise<Record<string, unknown>> {
  const { context, dockerfile, target, contexts, fields: stated, pipeline } = image.statement;
  const others = all.filter((other) => other !== image);
  const bases = image.images.flatMap((use) => {
    const found = siblingFor(use.reference, others);
    // Where a workflow tells the whole names, a likeness is not enough.
    return found && (found.isCertain || !pipeline) ? { ...use, base: found.sibling } : [];
  });
  // A name that only a local Docker knows has to lead to the published image.
  const local = bases.filter(
    ({ reference, base }) =>
      home.owner &&
      !base.statement.pipeline?.names &&
      (!reference.includes("/") || shortNameOf(reference) !== base.name),
  );
  const redirected = local.map(({ name, base }) => [
    contextName(name),
    `docker-image://${publishedAs(base.name, home)}`,
  ]);
  const source = {
    ...(stated ?? { context: context || ".", dockerfile: posix.relative(context, dockerfile), target }),
    build_args: argumentsField(image.statement),
    build_contexts: asLines([...(stated ? [] : knownOf(contexts)), ...redirected]),
  };
  const fields = {
    ...source,
    ...(await usableNarrowing(checkout, image, source)),
    depends_on: [...new Set(bases.map(({ base }) => base.name))],
    tests: stated || pipeline ? [] : suitesIn(checkout, context),
    ...pipeline,
  };
  // No tag rule at all means no tag.
  return Object.fromEntries(Object.entries(fields).filter(([field, value]) => field === "tags" || !isEmpty(value)));
}

/** Fields that say how images are published, and so are often the same for all. */
const SHAREABLE = [
  "working_registry",
  "tags",
  "flavor",
  "short_sha_length",
  "platforms",
  "labels",
  "annotations",
  "sbom",
  "sign",
  "environment",
];

/** With what all entries share as the defaults. */
export function withDefaults(images: Record<string, Record<string, unknown>>): object {
  const [first = {}, ...others] = Object.values(images);
  const isShared = (field: string) =>
    field in first && others.length > 0 && others.every((each) => Bun.deepEquals(each[field], first[field]));
  const shared = SHAREABLE.filter(isShared);
  const ownOf = (fields: object) =>
    Object.fromEntries(Object.entries(fields).filter(([field]) => !shared.includes(field)));
  return {
    ...(shared.length > 0 && { defaults: Object.fromEntries(shared.map((field) => [field, first[field]])) }),
    images: Object.fromEntries(Object.entries(images).map(([name, fields]) => [name, ownOf(fields)])),
  };
}
