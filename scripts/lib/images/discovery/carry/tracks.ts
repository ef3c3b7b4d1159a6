// Sorts all that the workflows published, in every sample, into images.
import type { Build, Ledger, Publication, Signature } from "../replay/ledger.ts";
import type { Sample } from "../replay/samples.ts";

/** What one event did for an image. */
export interface Run {
  builds: Build[];
  publications: Publication[];
  signature?: Signature;
  /** The steps before its first build. Images of one Dockerfile may differ by nothing else. */
  preparation: string;
}

/** One image across the samples. */
export interface Track {
  /** Each name, with the samples in which it gets the tags. */
  names: Map<string, Sample[]>;
  runs: Map<Sample, Run>;
  /** The first build, whose Dockerfile and context all share. */
  first: Build;
}

export const recipeKey = ({ context, dockerfile, target, contexts, fields }: Build): string =>
  JSON.stringify([context, dockerfile, target, contexts, fields]);

/** Its platforms have a Dockerfile each, and nothing else of their own. */
export function hasDockerfileByPlatform({ builds }: Run): boolean {
  const others = new Set(builds.map((build) => recipeKey({ ...build, dockerfile: "" })));
  return new Set(builds.map(recipeKey)).size > 1 && others.size === 1 && builds.every(({ fields }) => !fields);
}

export const platformsOf = ({ builds }: Run): string[] => [...new Set(builds.flatMap(({ platforms }) => platforms))];
export const tagsOf = ({ publications }: Run): string[] => [...new Set(publications.map(({ tag }) => tag))];

function isSameImage(one: Run, other: Run): boolean {
  const contentOf = (run: Run) => [run.builds[0]?.args, run.builds[0]?.env, run.preparation, platformsOf(run).sort()];
  return Bun.deepEquals(contentOf(one), contentOf(other));
}

/** One track for each name and each set of builds that went into it. */
function singleTracks(published: Map<Ledger, Publication[]>, preparationOf: (build: Build) => string): Track[] {
  const tracks = new Map<string, Track>();
  for (const [{ sample, signatures }, publications] of published) {
    for (const publication of publications) {
      const { name, builds } = publication;
      const [first] = builds;
      if (!first) continue;
      const key = JSON.stringify([name, recipeKey(first), builds.map(({ id }) => id)]);
      const track = tracks.getOrInsert(key, { names: new Map([[name, []]]), runs: new Map(), first });
      const signature = signatures.find((each) => builds.every((build) => each.builds.includes(build)));
      if (!track.runs.has(sample)) track.names.get(name)?.push(sample);
      const newRun = () => ({ builds, publications: [], signature, preparation: preparationOf(first) });
      track.runs.getOrInsertComputed(sample, newRun).publications.push(publication);
    }
  }
  return [...tracks.values()];
}

function joined(one: Track, other: Track): Track {
  const names = new Map(one.names);
  for (const [name, samples] of other.names) names.set(name, [...new Set([...(names.get(name) ?? []), ...samples])]);
  const runs = new Map(one.runs);
  for (const [sample, run] of other.runs) {
    const own = runs.get(sample);
    const publications = [...(own?.publications ?? []), ...run.publications];
    runs.set(sample, { ...(own ?? run), publications, signature: own?.signature ?? run.signature });
  }
  return { names, runs, first: one.first };
}

const sharedRuns = (one: Track, other: Track) =>
  [...one.runs].flatMap(([sample, run]) => {
    const theirs = other.runs.get(sample);
    return theirs ? [[run, theirs] as const] : [];
  });

const canBeOne = (one: Track, other: Track) =>
  recipeKey(one.first) === recipeKey(other.first) && sharedRuns(one, other).every(([a, b]) => isSameImage(a, b));

/** Tells which of several flavours another workflow's build belongs to. */
function likeness(one: Track, other: Track): number {
  const traitsOf = ({ first, runs }: Track) => [
    ...[...runs.values()].slice(0, 1).map(({ preparation }) => preparation),
    ...Object.entries(first.args).map(String),
    `${[...runs.values()].map(platformsOf)[0]}`,
  ];
  return traitsOf(one).filter((trait) => traitsOf(other).includes(trait)).length;
}

function haveSameTags(one: Track, other: Track): boolean {
  const shared = sharedRuns(one, other);
  const isWithin = shared.length === Math.min(one.runs.size, other.runs.size);
  return isWithin && shared.every(([a, b]) => Bun.deepEquals(tagsOf(a).sort(), tagsOf(b).sort()));
}

function joinWhere(tracks: Track[], belongsTo: (one: Track, other: Track) => boolean): Track[] {
  const result: Track[] = [];
  for (const track of tracks) {
    const fitting = result.filter((other) => canBeOne(other, track) && belongsTo(other, track));
    const [best] = fitting.sort((a, b) => likeness(b, track) - likeness(a, track));
    if (best) result[result.indexOf(best)] = joined(best, track);
    else result.push(track);
  }
  return result;
}

export function tracksOf(published: Map<Ledger, Publication[]>, preparationOf: (build: Build) => string): Track[] {
  const hasSameName = (one: Track, other: Track) => [...other.names.keys()].every((name) => one.names.has(name));
  const order = [...published.keys()].map(({ sample }) => sample);
  return joinWhere(joinWhere(singleTracks(published, preparationOf), hasSameName), haveSameTags).map((track) => ({
    ...track,
    runs: new Map([...track.runs].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))),
  }));
}
