import { posix } from "node:path";
import { examine, isPresent } from "../checks/faults.ts";
import { siblingFor } from "../checks/siblings.ts";
import { contextName, type Needs } from "../dockerfile/needs.ts";
import { repositoryOf, shortNameOf } from "../dockerfile/references.ts";
import { type Checkout, inside } from "../inference/checkout.ts";
import { inferrer } from "../inference/infer.ts";
import { chooseImages } from "./choose.ts";
import { guessImages } from "./guess.ts";
import { nameImages } from "./names.ts";
import { narrowingFields } from "./packages.ts";
import { bakeImages } from "./stated/bake.ts";
import { composeImages } from "./stated/compose.ts";
import { koImages } from "./stated/ko.ts";
import { skaffoldImages } from "./stated/skaffold.ts";
import { workflowImages } from "./stated/workflows.ts";
import { type PassedOver, type Statement, UNKNOWN } from "./statement.ts";

interface Home {
  name: string;
  /** On GitHub, where the remote tells. */
  owner?: string;
  defaultBranch: string;
}

export interface Discovery {
  images: { name: string; origin: string; fields: Record<string, unknown> }[];
  passedOver: PassedOver[];
}

interface Image {
  statement: Statement;
  name: string;
  aliases: string[];
  images: Needs["images"];
  needs?: Needs;
}

/** A source that means another image of this repository, by the name that Compose or Skaffold has for it. */
const SIBLING = /^service:(.+)/;

const knownOf = (values: Record<string, string>) =>
  Object.entries(values).filter(([, value]) => !value.includes(UNKNOWN));
const asLines = (pairs: string[][]) => pairs.map((pair) => pair.join("=")).join("\n");

/** Where images.yaml will publish an image of this repository. */
const publishedAs = (name: string, { owner = "OWNER", defaultBranch }: Home) =>
  `ghcr.io/${owner.toLowerCase()}/${name}:${defaultBranch}`;

function withSiblingsNamed(statement: Statement, names: Map<Statement, string>, home: Home): Statement {
  const resolve = (value: string, scheme: string) => {
    const wanted = SIBLING.exec(value)?.[1];
    const name = wanted && [...names].find(([other]) => other.names.includes(wanted))?.[1];
    return name ? scheme + publishedAs(name, home) : value;
  };
  const resolved = (values: Record<string, string>, scheme = "") =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, resolve(value, scheme)]));
  return { ...statement, args: resolved(statement.args), contexts: resolved(statement.contexts, "docker-image://") };
}

/** Gives why the build would fail, or else the image. */
function tryOut(checkout: Checkout, statement: Statement, name: string): Image | PassedOver {
  const { context, dockerfile, target, args, contexts, tags, fields } = statement;
  const image = {
    statement,
    name,
    aliases: tags.map(repositoryOf).filter((tag) => !tag.includes(UNKNOWN)),
    images: [],
  };
  if (fields?.mode === "ko")
    return isPresent(checkout, dockerfile) ? image : { what: statement.origin, why: `there is no ${dockerfile}` };
  // Bake works its own arguments out, so those that are unknown here are not missing.
  const buildArgs = Object.entries(args).flatMap(([key, value]) =>
    value.includes(UNKNOWN) ? (fields ? key : []) : `${key}=${value}`,
  );
  const build = {
    context,
    dockerfile,
    target,
    buildArgs,
    contexts: new Map(knownOf(contexts)),
    inline: statement.inline,
  };
  const { faults, needs } = examine(checkout, build);
  const [fault] = faults;
  if (fault)
    return {
      what: `${name} (${statement.origin})`,
      why: `its build would fail: ${fault.message}${fault.line ? ` (${dockerfile}:${fault.line})` : ""}`,
    };
  return { ...image, needs, images: needs?.images ?? [] };
}

function suitesIn(checkout: Checkout, context: string): string[] {
  const folder = `${inside(context, "tests")}/`;
  return checkout.files.paths.flatMap(
    (path) => (path.startsWith(folder) && /^([^/]+)\/run\.sh$/.exec(path.slice(folder.length))?.[1]) || [],
  );
}

/** Narrowing is written only where the plan can use it. */
async function usableNarrowing(checkout: Checkout, { statement, needs }: Image, fields: object) {
  const narrowing = needs ? await narrowingFields(checkout, statement.context, needs) : {};
  if (!Object.keys(narrowing).length) return {};
  return (await inferrer(checkout.root, checkout.files)({ ...fields, ...narrowing })).widened ? {} : narrowing;
}

async function fieldsOf(checkout: Checkout, image: Image, all: Image[], home: Home) {
  const { context, dockerfile, target, args, contexts, fields: stated } = image.statement;
  const others = all.filter((other) => other !== image);
  const bases = image.images.flatMap((use) => {
    const found = siblingFor(use.reference, others);
    return found ? { ...use, base: found.sibling.name } : [];
  });
  // A name that only a local Docker knows has to lead to the published image.
  const local = bases.filter(
    ({ reference, base }) => home.owner && (!reference.includes("/") || shortNameOf(reference) !== base),
  );
  const redirected = local.map(({ name, base }) => [contextName(name), `docker-image://${publishedAs(base, home)}`]);
  const fields = {
    ...(stated ?? {
      context: context || ".",
      dockerfile: posix.relative(context, dockerfile),
      target,
      // In the images file, two braces would open a placeholder.
      build_args: asLines(knownOf(args)).replaceAll("{{", "\\{{"),
    }),
    build_contexts: asLines([...(stated ? [] : knownOf(contexts)), ...redirected]),
  };
  const lists = {
    depends_on: [...new Set(bases.map(({ base }) => base))],
    tests: stated ? [] : suitesIn(checkout, context),
  };
  const entries = Object.entries({ ...fields, ...(await usableNarrowing(checkout, image, fields)), ...lists });
  return Object.fromEntries(entries.filter(([, value]) => value?.length));
}

/** The images that the repository ships: as it states them, and where it does not, by its Dockerfiles. */
export async function discoverImages(checkout: Checkout, home: Home): Promise<Discovery> {
  const { images: statements, passedOver } = chooseImages(checkout, [
    ...workflowImages(checkout, home),
    ...(await bakeImages(checkout)),
    ...skaffoldImages(checkout),
    ...composeImages(checkout),
    ...koImages(checkout),
    ...guessImages(checkout),
  ]);
  const names = nameImages(statements, home.name);
  const tried = [...names].map(([statement, name]) =>
    tryOut(checkout, withSiblingsNamed(statement, names, home), name),
  );
  const sound = tried.filter((each) => "statement" in each).sort((a, b) => a.name.localeCompare(b.name, "en"));
  const leftOpen = sound.flatMap(({ name, statement: { args, fields } }) =>
    Object.keys(fields ? {} : args)
      .filter((key) => args[key]?.includes(UNKNOWN))
      .map((key) => ({ what: `${key} of ${name}`, why: "only a run knows this argument's value" })),
  );
  const images = sound.map(async (image) => ({
    name: image.name,
    origin: image.statement.origin,
    fields: await fieldsOf(checkout, image, sound, home),
  }));
  return {
    images: await Promise.all(images),
    passedOver: [...tried.filter((each) => "why" in each), ...leftOpen, ...passedOver],
  };
}
