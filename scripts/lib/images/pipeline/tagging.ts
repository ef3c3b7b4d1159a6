import { Failure } from "../../core/messages/errors.ts";
import { type ImageRepository, type Manifest, openImage } from "../../hosts/registry/client.ts";
import { imageOf, imageTag } from "../docker/names.ts";
import { forwardOnly, STABLE } from "../publishing/holders.ts";
import type { TagOptions } from "./inputs.ts";
import type { Work } from "./work.ts";

/** Each of X.Y, X and latest goes to the highest version that the registry has for it, and only if that is ours. */
async function moveFloats(
  repository: ImageRepository,
  index: Manifest,
  version: string,
  dryRun: boolean,
): Promise<string[]> {
  const [major = "", minor] = version.replace(/^v/, "").split(".");
  const lines = { [`${major}.${minor}`]: `${major}.${minor}.`, [major]: `${major}.`, latest: "" };
  async function holders(): Promise<[float: string, version: string][]> {
    const versions = [version, ...(await repository.tags())].filter((tag) => STABLE.test(tag)).sort(Bun.semver.order);
    return Object.entries(lines).map(([float, line]) => [
      float,
      versions.findLast((each) => each.replace(/^v/, "").startsWith(line)) as string,
    ]);
  }
  const ours = (await holders()).flatMap(([float, highest]) => (highest === version ? float : []));
  if (dryRun) return ours;
  for (const float of ours) await repository.put(float, index);
  // A higher one may have been released meanwhile, and have had its floats already.
  const overtaken = (await holders()).filter(([float, highest]) => ours.includes(float) && highest !== version);
  for (const [float, highest] of overtaken) await repository.put(float, await repository.require(highest));
  return ours.filter((float) => !overtaken.some(([lost]) => lost === float));
}

/** Where tags are immutable, a commit keeps its first image. */
async function tagCommit(repository: ImageRepository, index: Manifest, commit: string): Promise<string> {
  try {
    await repository.put(commit, index);
    return commit;
  } catch (error) {
    if (!(error instanceof Failure) || !(await repository.manifest(commit))) throw error;
    const own = `${commit}-${index.digest.slice("sha256:".length).slice(0, 12)}`;
    await repository.put(own, index);
    return own;
  }
}

/** Gives a function that gives an index this run's tags, in every registry, and tells those of its own. */
export function tagger(options: TagOptions) {
  const allowed = forwardOnly(options);
  async function tagIn(
    image: string,
    index: Manifest,
    { commit, tag }: Pick<Work, "commit" | "tag">,
  ): Promise<string[]> {
    const repository = openImage(image);
    const ofCommit = options.dryRun ? commit : await tagCommit(repository, index, commit);
    const named = await allowed(image, index.digest, tag && tag !== commit ? [imageTag(tag)] : []);
    for (const name of options.dryRun ? [] : named) await repository.put(name, index);
    const floats =
      options.floatingTags && tag && STABLE.test(tag) ? await moveFloats(repository, index, tag, options.dryRun) : [];
    return [ofCommit, ...named, ...floats];
  }

  return async (work: Pick<Work, "name" | "image" | "commit" | "tag">, index: Manifest): Promise<string[]> => {
    if (!work.tag) return [];
    const tags = await tagIn(work.image, index, work);
    for (const registry of options.dryRun ? [] : options.extraRegistries) {
      const copy = imageOf({ registry, imageName: work.name });
      if (!(await openImage(copy).manifest(index.digest)))
        await (await import("../publishing/copies.ts")).copyIndex(work.image, index.digest, copy, work.commit);
      await tagIn(copy, index, work);
    }
    return tags;
  };
}
