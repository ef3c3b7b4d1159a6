import { type Manifest, openImage } from "../../hosts/registry/client.ts";

/** An index whose images are in a registry, ready to be tagged. */
export interface PushedIndex {
  /** Where it is. */
  image: string;
  digest: string;
  /** The digest by which its labels can be read before it has a tag. */
  labelledDigest: string;
  setTag(image: string, tag: string): Promise<void>;
}

/** Tags by sending the manifest's own bytes, which keeps its digest and needs no Docker. */
export function pushedIndex(image: string, index: Manifest): PushedIndex {
  return {
    image,
    digest: index.digest,
    labelledDigest: index.digest,
    setTag: (name, tag) => openImage(name).put(tag, index),
  };
}
