// What a run leaves in the registries for good, and where Slipway cannot be sure to leave the same.
import { isKnown } from "../../../projects/shell/unknown.ts";
import type { Checkout } from "../../inference/checkout.ts";
import type { Build, Ledger, Publication } from "../replay/ledger.ts";
import type { Replay } from "../replay/replay.ts";
import { SAMPLE } from "../replay/sample-values.ts";
import type { Home } from "../replay/samples.ts";
import type { Gap } from "./gap.ts";
import { guessedName } from "./names.ts";
import { inWords } from "./templates.ts";
import { recipeKey } from "./tracks.ts";

export const workflowOf = ({ step }: Publication): string => step.job.workflow;

const ONE_RUNS_OWN = new RegExp(
  [SAMPLE.commit.slice(0, 6), SAMPLE.runId, SAMPLE.runNumber, SAMPLE.pullNumber].join("|"),
);

/** A merge whose pattern also catches another flavour's digests gives an index with two images for one platform. */
function onePerPlatform(builds: Build[]): Build[] {
  const [recipe] = builds.map(recipeKey);
  const covered = builds.filter((build) => recipeKey(build) === recipe).flatMap(({ platforms }) => platforms);
  return builds.filter(
    (build) => recipeKey(build) === recipe || build.platforms.some((platform) => !covered.includes(platform)),
  );
}

export const isForLinux = ({ platforms }: Build): boolean =>
  platforms.some((platform) => !/^(windows|darwin)\//.test(platform));

/** Slipway builds for Linux alone, and an index may hold more. */
function withoutOtherSystems({ builds }: Publication): Pick<Publication, "builds" | "lostPlatforms"> {
  if (!builds.some(isForLinux)) return { builds };
  const lostPlatforms = builds.filter((build) => !isForLinux(build)).flatMap(({ platforms }) => platforms);
  return { builds: onePerPlatform(builds.filter(isForLinux)), lostPlatforms };
}

/** Of two that take one tag, the later stays. The legs of a matrix race, and the first is mostly the plain image. */
function survivorOf(rivals: Publication[]): Publication | undefined {
  const { step: last } = rivals.at(-1) ?? {};
  const firstLeg = rivals.find(({ step }) => step.id === last?.id)?.step.job;
  return rivals.findLast(({ step }) => step.job === firstLeg);
}

export function lastingPublications(ledger: Ledger, checkout: Checkout, home: Home): Publication[] {
  const isScaffolding = ({ name, tag }: Publication) => ledger.merged.has(`${name}:${tag}`) && ONE_RUNS_OWN.test(tag);
  const guesses = new Map<string, string>();
  const named = ledger.publications
    .filter((each) => !isScaffolding(each))
    .map((each) => ({
      ...each,
      ...withoutOtherSystems(each),
      typedName: each.name,
      name: guesses.getOrInsertComputed(each.name, (name) => guessedName(name, checkout, home)),
    }));
  const byReference = Map.groupBy(named, ({ name, tag }) => `${name}:${tag}`);
  return [...byReference.values()].flatMap((rivals) => survivorOf(rivals) ?? []);
}

/** The run's order, or that of an index's digests, decides what such a tag ends up as. */
export function contestedTags({ ledgers, versions }: Replay): Gap[] {
  const isContested = (some: Publication[]) =>
    new Set(some.flatMap(({ builds }) => builds.slice(0, 1).map(recipeKey))).size > 1 ||
    some.some(({ builds }) => onePerPlatform(builds).length < builds.length);
  const contested = ledgers
    .flatMap(({ publications }) => [...Map.groupBy(publications, ({ name, tag }) => `${name}:${tag}`)])
    .filter(([reference, some]) => isKnown(reference) && isContested(some))
    .flatMap(([, some]) => some);
  return [...Map.groupBy(contested, workflowOf)].map(([workflow, publications]) => {
    const tags = [...new Set(publications.map(({ tag }) => inWords(tag, versions)))].join(", ");
    return { workflow, text: `It pushes different images as ${tags}. Check that the right one has each.` };
  });
}

export function publicationGaps(publication: Publication, { versions }: Replay): Gap[] {
  const { name, typedName = name, lostPlatforms = [], doubt, step } = publication;
  const texts = [
    ...lostPlatforms.map((platform) => `The platform ${platform} is left out.`),
    name !== typedName &&
      `The images file cannot read ${inWords(typedName, versions)}, so it has ${inWords(name, versions)}. Check that.`,
    doubt && `It publishes depending on ${inWords(doubt, versions)}, which only a run knows. Slipway always does.`,
  ];
  return texts.filter((text) => typeof text === "string").map((text) => ({ workflow: step.job.workflow, text }));
}

/** Carried over, it would push today's code under that release's tags. */
export function rebuildsEarlierRelease(workflow: string, ledgers: Ledger[]): boolean {
  const own = ledgers.flatMap(({ publications }) => publications).filter((each) => workflowOf(each) === workflow);
  return own.flatMap(({ builds }) => builds).every(({ checkout }) => checkout.ref?.includes(SAMPLE.earlierVersion));
}
