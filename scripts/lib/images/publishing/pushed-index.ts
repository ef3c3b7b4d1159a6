import { Failure } from "../../core/messages/errors.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";

/** An index whose images are in a registry, ready to be tagged. */
export interface PushedIndex {
  /** Where it is. */
  image: string;
  digest: string;
  /** The digest by which its labels can be read before it has a tag. */
  labelledDigest: string;
  /** Brings it, with all that it lists, to another name, where it gets no tag yet. */
  copyTo(image: string): Promise<void>;
  setTag(image: string, tag: string): Promise<void>;
}

/** Given one index, imagetools keeps its bytes. A lone manifest it would wrap, unless told not to. */
async function copy(from: string, { digest, manifests }: Manifest, to: string): Promise<void> {
  if (from === to || (await openImage(to).digestOf(digest))) return;
  const { IMAGETOOLS, withRegistry } = await import("../docker/cli.ts");
  const flags = manifests ? [] : ["--prefer-index=false"];
  await withRegistry([...IMAGETOOLS, "create", ...flags, `--tag=${to}@${digest}`, `${from}@${digest}`]);
  if (!(await openImage(to).digestOf(digest)))
    throw new Failure(`The copy in ${to} does not have the digest ${digest}.`);
}

/** Tags by sending the manifest's own bytes, which keeps its digest and needs no Docker. */
export function pushedIndex(image: string, index: Manifest): PushedIndex {
  return {
    image,
    digest: index.digest,
    labelledDigest: index.digest,
    copyTo: (name) => copy(image, index, name),
    setTag: (name, tag) => openImage(name).put(tag, index),
  };
}
