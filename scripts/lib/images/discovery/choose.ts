import { isKnown } from "../../projects/shell/unknown.ts";
import { readDockerfile } from "../dockerfile/instructions.ts";
import { Stages } from "../dockerfile/stages.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import type { Checkout } from "../inference/checkout.ts";
import { asideDockerfile, asideName } from "./aside.ts";
import { declaresArgument, textOf } from "./documents.ts";
import { isStatement, type PassedOver, type Reading, type Statement, TRUST } from "./statement.ts";

const SHIPPING_STAGE = /^(prod|production|release|runtime|runner|final)$/;

const rank = ({ trust }: Statement) => TRUST.indexOf(trust);

function stagesOf(text: string): string[] {
  return unlessUnresolved(() => new Stages(readDockerfile(text), new Map()).all.map(({ name = "" }) => name)) ?? [];
}

/** The statement in the one form in which equal builds are equal, and without what is only for development. */
function settle(checkout: Checkout, statement: Statement): Reading[] {
  const { origin, trust, context, dockerfile, target = "" } = statement;
  const passOver = (why: string): PassedOver[] => [{ what: origin, why }];
  if (![context, dockerfile, target].every(isKnown)) return passOver("only a run can tell what it builds");
  if ([context, dockerfile].some((path) => path.startsWith("..")))
    return passOver("it builds from outside the repository");
  const aside = asideDockerfile(checkout, dockerfile);
  if (aside) return [{ what: dockerfile, why: aside }];
  if (statement.fields) return [statement];

  const text = textOf(checkout, dockerfile);
  const stages = stagesOf(text);
  const isForDevelopment = (stage = "") => /development|tests|check/.test(asideName(stage) ?? "");
  const shipping = isForDevelopment(stages.at(-1)) ? stages.findLast((stage) => SHIPPING_STAGE.test(stage)) : undefined;
  const stage = (isForDevelopment(target) ? "" : target.toLowerCase()) || shipping;
  const settled = {
    ...statement,
    target: stage || stages.at(-1) || undefined,
    args: Object.fromEntries(Object.entries(statement.args).filter(([name]) => declaresArgument(text, name))),
  };
  // Its context still holds, but its stage and its arguments are not what ships.
  if (isForDevelopment(target))
    return [{ ...settled, trust: "development", args: {} }, ...passOver(`its target, ${target}, is for development`)];
  return [trust === "development" ? { ...settled, target: shipping || stages.at(-1) || undefined, args: {} } : settled];
}

const knownArguments = ({ args }: Statement) => Object.entries(args).filter(([, value]) => isKnown(value));

/** Two statements that are trusted alike may give one Dockerfile other contexts or arguments, under other names. */
function isVariant(first: Statement, second: Statement): boolean {
  const differs =
    first.context !== second.context ||
    knownArguments(second).some(([name, value]) => isKnown(first.args[name] ?? "") && first.args[name] !== value);
  const isOneStep = first.origin === second.origin;
  return (
    rank(first) === rank(second) &&
    differs &&
    (isOneStep || (first.names[0] !== second.names[0] && second.names.length > 0))
  );
}

/** Lets a weaker statement fill in what a stronger one leaves open. */
function absorb(image: Statement, other: Statement): void {
  image.names.push(...other.names);
  image.tags.push(...other.tags);
  for (const [name, value] of knownArguments(other)) if (!isKnown(image.args[name] ?? "")) image.args[name] = value;
}

function imagesOfDockerfile(text: string, statements: Statement[]): Statement[] {
  const images: Statement[] = [];
  for (const statement of statements.toSorted((a, b) => rank(a) - rank(b))) {
    const same = images.find((image) => image.target === statement.target && !isVariant(image, statement));
    const saysWhatShips =
      rank(statement) <= TRUST.indexOf("compose") || rank(statement) === rank(images[0] ?? statement);
    if (same) absorb(same, statement);
    else if (saysWhatShips) images.push(structuredClone(statement));
  }
  // The last stage needs no naming, unless the file holds other images too.
  const isPlain = (image: Statement) => images.length === 1 && image.target === stagesOf(text).at(-1);
  return images.map((image) => (isPlain(image) ? { ...image, target: undefined } : image));
}

/** One statement for each image, from the most trusted of all that speak of it. */
export function chooseImages(
  checkout: Checkout,
  readings: Reading[],
): { images: Statement[]; passedOver: PassedOver[] } {
  const settled = readings.flatMap((reading) => (isStatement(reading) ? settle(checkout, reading) : reading));
  // A Dockerfile that bake, say, uses for something else is no image just because it exists.
  const refused = new Set(settled.flatMap((reading) => (isStatement(reading) ? [] : reading.what)));
  const statements = settled
    .filter(isStatement)
    .filter(({ trust, dockerfile }) => trust !== "guessed" || !refused.has(dockerfile));
  const images = [...Map.groupBy(statements, ({ dockerfile }) => dockerfile)].flatMap(([dockerfile, group]) =>
    imagesOfDockerfile(textOf(checkout, dockerfile), group),
  );
  const passedOver = settled.filter(
    (reading): reading is PassedOver =>
      !isStatement(reading) && !images.some(({ dockerfile }) => dockerfile === reading.what),
  );
  return {
    images,
    passedOver: [...new Map(passedOver.toReversed().map((each) => [each.what, each])).values()].reverse(),
  };
}
