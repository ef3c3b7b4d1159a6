import { Failure } from "../../core/messages/errors.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { IMAGETOOLS, withRegistry } from "../docker/cli.ts";

/** Copies an index, with all that it lists, to another registry. Given one index, imagetools keeps its bytes. */
export async function copyIndex(image: string, digest: string, to: string, tag: string): Promise<void> {
  await withRegistry([...IMAGETOOLS, "create", `--tag=${to}:${tag}`, `${image}@${digest}`]);
  if (!(await openImage(to).manifest(digest)))
    throw new Failure(`The copy in ${to} does not have the digest ${digest}.`);
}
