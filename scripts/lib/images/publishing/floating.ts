// A floating tag moves only to a higher version.
import { openImage } from "../../hosts/registry/client.ts";
import type { FloatingTag } from "../tags/tag.ts";
import { higherPrereleases, higherVersionFor, isHigherVersion, isStableVersion } from "../tags/version-order.ts";
import { holderOf } from "./holders.ts";
import type { PushedIndex } from "./pushed-index.ts";

/** The tag of a higher version that has a better claim, from the registry's list. */
export async function higherClaimant(image: string, tag: FloatingTag): Promise<string | undefined> {
  if (!tag.spelling) return undefined;
  const repository = openImage(image);
  const tags = await repository.tags();
  const stable = higherVersionFor(tag, tags);
  if (stable) return stable;
  const prereleases = higherPrereleases(tag, tags);
  const holder = prereleases.length ? await repository.digestOf(tag.name) : undefined;
  if (!holder) return undefined;
  for (const prerelease of prereleases) if ((await repository.digestOf(prerelease)) === holder) return prerelease;
  return undefined;
}

/** By the labels: the version that has the tag, and whether that is above ours. `undefined` where they do not tell. */
export async function labelledHolder(image: string, tag: FloatingTag, index: PushedIndex) {
  const version = (await holderOf(image, tag.name))?.version;
  if (!isStableVersion(version, tag.spelling)) return undefined;
  const own = tag.version ?? (await holderOf(index.image, index.labelledDigest))?.version;
  if (!own || (!tag.version && !isStableVersion(own))) return undefined;
  return { version, own, isHigher: isHigherVersion(version, own, tag.spelling) };
}

/** After the move: a higher version may have been released since the look, and have had the tag already. */
export async function yieldToHigherVersion(image: string, tag: FloatingTag): Promise<boolean> {
  const repository = openImage(image);
  const higher = tag.spelling && higherVersionFor(tag, await repository.tags());
  if (higher) await repository.put(tag.name, await repository.require(higher));
  return Boolean(higher);
}
