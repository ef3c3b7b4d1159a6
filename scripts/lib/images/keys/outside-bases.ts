import { Failure } from "../../core/messages/errors.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { imageIn } from "../../hosts/registry/images.ts";
import { repositoryOf } from "../dockerfile/references.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";

const resolved = new Map<string, Promise<string>>();

async function resolve(reference: string): Promise<string> {
  const name = repositoryOf(reference);
  const repository = openImage(name);
  try {
    const manifest = await repository.require(
      reference.split("@")[1] ?? (reference.slice(name.length + 1) || "latest"),
    );
    if ((await imageIn(repository, manifest))?.config?.OnBuild?.length)
      throw new Unresolved(`its base ${reference} has ONBUILD, which may read any file`);
    return `${name}@${manifest.digest}`;
  } catch (error) {
    throw error instanceof Failure
      ? new Unresolved(`its base ${reference} cannot be resolved: ${error.message.replace(/\.$/, "")}`)
      : error;
  }
}

/** The image's name with its digest. It is asked for once, so that all who use it agree. Throws Unresolved. */
export const pinned = (reference: string): Promise<string> => resolved.getOrInsertComputed(reference, resolve);
