// What a tag names now decides whether it may move.
import { openImage } from "../../hosts/registry/client.ts";
import { imageIn, labelOf } from "../../hosts/registry/images.ts";

/** The image that holds a tag, by its labels. */
export interface Holder {
  digest: string;
  /** The commit that built it. A later one may have reused it. */
  revision?: string;
  version?: string;
}

/** `undefined` where the registry has no such image. */
export async function holderOf(image: string, reference: string): Promise<Holder | undefined> {
  const repository = openImage(image);
  const manifest = await repository.manifest(reference);
  if (!manifest) return undefined;
  const found = await imageIn(repository, manifest);
  return { digest: manifest.digest, revision: labelOf(found, "revision"), version: labelOf(found, "version") };
}
