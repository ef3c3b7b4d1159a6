// The images that a repository ships: as its workflows publish them, else as its files state them, else by its Dockerfiles.
import { isKnown, unknown } from "../../projects/shell/unknown.ts";
import { shortNameOf } from "../dockerfile/references.ts";
import type { Checkout } from "../inference/checkout.ts";
import { FORMAT_KEY } from "../plan/catalog.ts";
import type { Caller } from "./carry/caller.ts";
import { type Carried, carryOver, type Relay } from "./carry/carry.ts";
import { type Comparison, compare } from "./carry/comparison.ts";
import { whyNotCarried } from "./carry/unfollowed.ts";
import { chooseImages } from "./choose.ts";
import { unreadableIn } from "./documents.ts";
import { fieldsOf, type Image, tryOut, withDefaults, withSiblingsNamed } from "./entries.ts";
import { gitWarnings } from "./git-copies.ts";
import { guessImages } from "./guess.ts";
import { nameImages, namesInMatrix } from "./names.ts";
import { type Replay, replayWorkflows } from "./replay/replay.ts";
import { SAMPLE_PARTS } from "./replay/sample-values.ts";
import type { Home } from "./replay/samples.ts";
import { hasSymbol } from "./replay/symbols.ts";
import { bakeImages } from "./stated/bake.ts";
import { composeImages } from "./stated/compose.ts";
import { koImages } from "./stated/ko.ts";
import { skaffoldImages } from "./stated/skaffold.ts";
import type { PassedOver, Statement } from "./statement.ts";

export interface Discovery {
  images: { name: string; origin: string; fields: Record<string, unknown> }[];
  /** The text of the images file. */
  file: string;
  passedOver: PassedOver[];
  warnings: string[];
  /** Where workflows publish images already. */
  caller?: Caller;
  relay?: Relay;
  comparisons: Comparison[];
}

export const imagesFile = (images: Discovery["images"]): string =>
  `${JSON.stringify({ [FORMAT_KEY]: 2, ...withDefaults(Object.fromEntries(images.map(({ name, fields }) => [name, fields]))) }, null, 2)}\n`;

/** What the workflows build, whether or not they publish it. */
function builtImages({ ledgers, versions }: Replay): Statement[] {
  const builds = Map.groupBy(
    ledgers.flatMap((ledger) => ledger.builds),
    ({ id }) => id,
  );
  return [...builds.values()].flatMap(([build, ...others]) => {
    if (!build) return [];
    const { step, localTags: tags, context, dockerfile, target, contexts, fields, inline } = build;
    const isFixed = (name: string, value: string) =>
      !hasSymbol(value) &&
      !SAMPLE_PARTS.test(value) &&
      !versions.in(value).length &&
      others.every(({ args }) => args[name] === value);
    const args = Object.entries(build.args).map(([name, value]) => [
      name,
      isFixed(name, value) ? value : unknown(name),
    ]);
    const origin = `${step.job.workflow}, job ${step.job.id}`;
    const source = {
      context: versions.real(context),
      dockerfile: versions.real(dockerfile),
      target,
      contexts,
      fields,
      inline,
    };
    return {
      ...source,
      origin,
      trust: "built" as const,
      names: [...tags.map(shortNameOf), ...namesInMatrix(step)],
      tags,
      args: Object.fromEntries(args),
    };
  });
}

/** Beside the published images, only those that the workflows build as their bases are needed. */
function besidePublished(checkout: Checkout, { images }: Carried, stated: Statement[]) {
  const published = images.map(({ statement }) => statement);
  const isPublished = ({ dockerfile }: Statement) => published.some((each) => each.dockerfile === dockerfile);
  const used = published
    .map((statement) => tryOut(checkout, statement, ""))
    .flatMap((image) => ("images" in image ? image.images : []));
  const isBase = ({ tags }: Statement) =>
    used.some(({ reference }) =>
      tags.some((tag) => [reference, `${reference}:latest`].includes(tag) || `${tag}:latest` === reference),
    );
  const others = stated.filter((statement) => !isPublished(statement));
  return {
    statements: [...published, ...others.filter(isBase).map((base) => ({ ...base, pipeline: { tags: [] } }))],
    unpublished: others
      .filter((each) => !isBase(each))
      .map(({ dockerfile }) => ({ what: dockerfile, why: "no workflow that is carried over publishes it" })),
  };
}

function argumentsLeftOut({ name, statement: { args, fields } }: Image): PassedOver[] {
  const open = Object.entries(fields ? {} : args).filter(([, value]) => !isKnown(value));
  return open.map(([key]) => ({ what: `${key} of ${name}`, why: "only a run knows this argument's value" }));
}

/** `isSlipways` tells the workflows that call Slipway already. */
export async function discoverImages(
  checkout: Checkout,
  home: Home,
  isSlipways: (path: string) => boolean,
): Promise<Discovery> {
  const replay = replayWorkflows(checkout, home, isSlipways);
  const carried = carryOver(replay, checkout, home);
  const stated = chooseImages(checkout, [
    ...builtImages(replay),
    ...(await bakeImages(checkout)),
    ...skaffoldImages(checkout),
    ...composeImages(checkout),
    ...koImages(checkout),
    ...guessImages(checkout),
  ]);
  const { statements, unpublished } = carried
    ? besidePublished(checkout, carried, stated.images)
    : { statements: stated.images, unpublished: [] };
  const names = nameImages(statements, home.name);
  const tried = new Map(
    [...names].map(([statement, name]) => [
      statement,
      tryOut(checkout, withSiblingsNamed(statement, names, home), name),
    ]),
  );
  const sound = [...tried.values()]
    .filter((each) => "statement" in each)
    .sort((a, b) => a.name.localeCompare(b.name, "en"));

  // Where a workflow publishes in a way that was not followed, a guess must not publish beside it.
  const mayPublish = [...replay.workflows.values()].some((workflow) => whyNotCarried(workflow, replay).length);
  const onlyChecks = !carried && mayPublish ? { push: false } : {};
  const entryOf = async (image: Image) => ({
    name: image.name,
    origin: image.statement.origin,
    fields: { ...(await fieldsOf(checkout, image, sound, home)), ...onlyChecks },
  });
  const images = await Promise.all(sound.map(entryOf));
  const file = imagesFile(images);
  const gapsOf = (workflow: string) =>
    (carried?.images ?? [])
      .filter(({ workflows }) => workflows.includes(workflow))
      .flatMap(({ statement, gaps }) => {
        const image = tried.get(statement);
        const all = image && "why" in image ? [`It is left out, since ${image.why}.`] : gaps;
        return all.map((gap) => `${names.get(statement)}: ${gap}`);
      });
  const isKept = ({ what }: PassedOver) => sound.some(({ statement }) => statement.dockerfile === what);
  const passedOver = [
    ...[...tried.values()].filter((each) => "why" in each),
    ...sound.flatMap(argumentsLeftOut),
    ...[...unpublished, ...stated.passedOver].filter(
      (each) => !isKept(each) && !(carried && each.what.startsWith(".github/workflows/")),
    ),
    ...replay.unreadable,
    ...unreadableIn(checkout),
  ];
  return {
    images,
    file,
    passedOver: [...new Map(passedOver.map((each) => [`${each.what} ${each.why}`, each])).values()],
    warnings: sound.flatMap((image) => gitWarnings(checkout, image)),
    caller: images.length ? carried?.caller : undefined,
    relay: images.length ? carried?.relay : undefined,
    comparisons: await compare(replay, carried, file, gapsOf),
  };
}
