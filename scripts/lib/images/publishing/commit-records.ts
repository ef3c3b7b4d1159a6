// A reused image's label names the commit that first built it. Which later commits published it, the registry's tags tell.
import { openImage } from "../../hosts/registry/client.ts";

/** A tag that says: this commit published this digest. It has a record's form, and is cleaned up like one. */
export const commitRecord = (commit: string, digest: string): string =>
  `key-${Bun.SHA256.hash(`${commit} published ${digest}`, "hex").slice(0, 48)}`;

/** The tags of which one names the digest if the commit published it. */
export const witnessesOf = (commit: string, digest: string): string[] => [commit, commitRecord(commit, digest)];

export async function hasPublished(commit: string, digest: string, images: string[]): Promise<boolean> {
  for (const image of new Set(images)) {
    for (const tag of witnessesOf(commit, digest)) if ((await openImage(image).digestOf(tag)) === digest) return true;
  }
  return false;
}
