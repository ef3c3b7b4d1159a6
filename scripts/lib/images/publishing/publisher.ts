// The one place where tags move, for images.yaml, docker.yaml and release.yaml alike.
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { openImage } from "../../hosts/registry/client.ts";
import type { Tag } from "../tags/tag.ts";
import { BranchHistory } from "./branch-history.ts";
import { higherClaimant, labelledHolder, yieldToHigherVersion } from "./floating.ts";
import { holderOf } from "./holders.ts";
import { type PushedIndex, pushedIndex } from "./pushed-index.ts";
import type { Signing, SigningSecrets } from "./signing.ts";
import { earlierRelease, TakenVersion } from "./versions.ts";

export interface Publication {
  index: PushedIndex;
  /** The commit that publishes it, which for a reused image is not the one that built it. */
  commit?: string;
  /** Where the records of its commits are. */
  workingImage: string;
  /** The whole names that get the tags. */
  names: string[];
  tags: Tag[];
  signing?: Signing;
}

export interface Published {
  /** Not the index's, where an earlier run of the same release has published another. */
  digest: string;
  /** Those that the first name took. */
  tags: string[];
  /** The command that verifies its signature. */
  verification?: string;
}

export type PublisherSettings = SigningSecrets & { allowRollback: boolean; dryRun: boolean };

/** A run that stops halfway must not leave a floating tag on a version that has no tag of its own. */
const ORDER: Tag["kind"][] = ["commit", "version", "plain", "branch", "floating"];

export class Publisher {
  private readonly history: BranchHistory;

  constructor(private readonly settings: PublisherSettings) {
    this.history = new BranchHistory(settings.allowRollback);
  }

  /** No tag moves before every name has the image and its signature. */
  async publish(asked: Publication): Promise<Published> {
    if (!asked.tags.length) return { digest: asked.index.digest, tags: [] };
    const publication = { ...asked, index: await indexToPublish(asked) };
    const verification = this.settings.dryRun ? undefined : await this.copyAndSign(publication);
    const tagsByName: string[][] = [];
    for (const name of publication.names) tagsByName.push(await this.setTags(name, publication));
    return { digest: publication.index.digest, tags: tagsByName[0] ?? [], verification };
  }

  private async copyAndSign({ index, names, signing }: Publication): Promise<string | undefined> {
    const verifications: (string | undefined)[] = [];
    for (const name of names) {
      await index.copyTo(name);
      if (!signing) continue;
      const { signOnce } = await import("./signing.ts");
      verifications.push(await signOnce(`${name}@${index.digest}`, signing, this.settings));
    }
    return verifications[0];
  }

  private async setTags(image: string, publication: Publication): Promise<string[]> {
    const { index, tags } = publication;
    const taken: string[] = [];
    for (const tag of tags.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))) {
      const objection = await this.objectionTo(image, tag, publication);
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
  private async objectionTo(
    image: string,
    tag: Tag,
    { index, workingImage }: Publication,
  ): Promise<string | undefined> {
    if (tag.kind === "branch") return this.history.objectionTo(image, tag.name, workingImage);
    if (tag.kind !== "floating") return undefined;

    const higher = await higherClaimant(image, tag);
    if (higher) return `${higher} is above ${tag.version}`;
    if (this.settings.allowRollback) return undefined;
    const holder = await labelledHolder(image, tag, index);
    if (holder) return holder.isHigher ? `it names ${holder.version}, which is above ${holder.own}` : undefined;
    return this.history.objectionTo(image, tag.name, workingImage);
  }

  /** Gives the tag that the index has in the end, if any. */
  private async setTag(image: string, tag: Tag, index: PushedIndex): Promise<string | undefined> {
    if (tag.kind === "commit") return setCommitTag(image, tag.name, index);
    if (tag.kind === "version") return setVersionTag(image, tag.name, index);
    await index.setTag(image, tag.name);
    const wasOvertaken = tag.kind === "floating" && (await yieldToHigherVersion(image, tag));
    return wasOvertaken ? undefined : tag.name;
  }
}

/** A release that is run again is finished with the image that has its version. */
async function indexToPublish({ index, commit, workingImage, names, tags }: Publication): Promise<PushedIndex> {
  async function commits(): Promise<string[]> {
    const builtFrom = (await holderOf(index.image, index.labelledDigest))?.revision;
    return [commit, builtFrom].filter((each) => each !== undefined);
  }
  const earlier = await earlierRelease({ names, tags, workingImage, digest: index.digest, commits });
  if (!earlier) return index;
  log.notice(`${earlier.image}:${earlier.version} is published already, and keeps its image.`);
  return pushedIndex(earlier.image, await openImage(earlier.image).require(earlier.digest));
}

/** Copying and signing take time, in which another run may have taken the version. */
async function setVersionTag(image: string, tag: string, index: PushedIndex): Promise<string> {
  const holder = await openImage(image).digestOf(tag);
  if (!holder) await index.setTag(image, tag);
  else if (holder !== index.digest) throw new TakenVersion(image, tag);
  return tag;
}

/** Where tags are immutable, a commit keeps its first image. The second needs a tag too, or it might be cleaned away. */
async function setCommitTag(image: string, tag: string, index: PushedIndex): Promise<string> {
  try {
    await index.setTag(image, tag);
    return tag;
  } catch (error) {
    const holder = error instanceof Failure ? await openImage(image).digestOf(tag) : undefined;
    if (!holder || holder === index.digest) throw error;
    const ownTag = `${tag}-${index.digest.slice("sha256:".length).slice(0, 12)}`;
    await index.setTag(image, ownTag);
    log.notice(`The registry keeps the commit's tag on an earlier image, so this one is ${ownTag}.`);
    return ownTag;
  }
}
