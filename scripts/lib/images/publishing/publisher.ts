// The one place where tags move, for images.yaml, docker.yaml and release.yaml alike.
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { openImage } from "../../hosts/registry/client.ts";
import type { FloatingTag, Tag } from "../tags/tag.ts";
import { higherVersionFor, isHigherVersion, isStableVersion } from "../tags/version-order.ts";
import { BranchHistory } from "./branch-history.ts";
import { holderOf } from "./holders.ts";
import type { PushedIndex } from "./pushed-index.ts";

export interface Publication {
  index: PushedIndex;
  /** The whole names that get the tags. */
  names: string[];
  tags: Tag[];
}

export interface Published {
  digest: string;
  /** Those that the first name took. */
  tags: string[];
}

/** A run that stops halfway must not leave a floating tag on a version that has no tag of its own. */
const ORDER: Tag["kind"][] = ["commit", "version", "plain", "branch", "floating"];

export class Publisher {
  private readonly history: BranchHistory;

  constructor(private readonly settings: { allowRollback: boolean; dryRun: boolean }) {
    this.history = new BranchHistory(settings.allowRollback);
  }

  async publish({ index, names, tags }: Publication): Promise<Published> {
    const ordered = tags.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
    const tagsByName: string[][] = [];
    for (const name of names) {
      await this.copyTo(name, index, ordered);
      tagsByName.push(await this.setTags(name, index, ordered));
    }
    return { digest: index.digest, tags: tagsByName[0] ?? [] };
  }

  private async copyTo(name: string, index: PushedIndex, [first]: Tag[]): Promise<void> {
    if (name === index.image || !first || this.settings.dryRun) return;
    if (await openImage(name).manifest(index.digest)) return;
    await (await import("./copies.ts")).copyIndex(index.image, index.digest, name, first.name);
  }

  private async setTags(image: string, index: PushedIndex, tags: Tag[]): Promise<string[]> {
    const taken: string[] = [];
    for (const tag of tags) {
      const objection = await this.objectionTo(image, tag, index);
      if (objection) {
        log.notice(`The tag ${tag.name} stays where it is: ${objection}.`);
        continue;
      }
      const name = this.settings.dryRun ? tag.name : await this.setTag(image, tag, index);
      if (name) taken.push(name);
    }
    return taken;
  }

  /** Decided at the moment of moving, from the registry's present state. */
  private async objectionTo(image: string, tag: Tag, index: PushedIndex): Promise<string | undefined> {
    if (tag.kind === "branch") return this.history.objectionTo(image, tag.name, index.image);
    if (tag.kind !== "floating") return undefined;

    const higher = tag.spelling && higherVersionFor(tag, await openImage(image).tags());
    if (higher) return `${higher} is above ${tag.version}`;
    if (this.settings.allowRollback) return undefined;
    const held = (await holderOf(image, tag.name))?.version;
    if (isStableVersion(held, tag.spelling)) {
      const own = tag.version ?? (await holderOf(index.image, index.labelledDigest))?.version;
      if (own && (tag.version || isStableVersion(own)))
        return isHigherVersion(held, own, tag.spelling) ? `it names ${held}, which is above ${own}` : undefined;
    }
    return this.history.objectionTo(image, tag.name, index.image);
  }

  /** Gives the tag that the index has in the end, if any. */
  private async setTag(image: string, tag: Tag, index: PushedIndex): Promise<string | undefined> {
    if (tag.kind === "commit") return setCommitTag(image, tag.name, index);
    await index.setTag(image, tag.name);
    const wasOvertaken = tag.kind === "floating" && (await yieldToHigherVersion(image, tag));
    return wasOvertaken ? undefined : tag.name;
  }
}

/** Where tags are immutable, a commit keeps its first image. The second needs a tag too, or it might be cleaned away. */
async function setCommitTag(image: string, tag: string, index: PushedIndex): Promise<string> {
  try {
    await index.setTag(image, tag);
    return tag;
  } catch (error) {
    const holder = error instanceof Failure ? await openImage(image).manifest(tag) : undefined;
    if (!holder || holder.digest === index.digest) throw error;
    const ownTag = `${tag}-${index.digest.slice("sha256:".length).slice(0, 12)}`;
    await index.setTag(image, ownTag);
    log.notice(`The registry keeps the commit's tag on an earlier image, so this one is ${ownTag}.`);
    return ownTag;
  }
}

/** A higher version may have been released since the look, and have had the tag already. */
async function yieldToHigherVersion(image: string, tag: FloatingTag): Promise<boolean> {
  const repository = openImage(image);
  const higher = tag.spelling && higherVersionFor(tag, await repository.tags());
  if (higher) await repository.put(tag.name, await repository.require(higher));
  return Boolean(higher);
}
