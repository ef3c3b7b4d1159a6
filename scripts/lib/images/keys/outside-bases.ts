import { Failure } from "../../core/messages/errors.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { imageIn } from "../../hosts/registry/images.ts";
import { repositoryOf } from "../dockerfile/references.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";

/** The images that builds start from. Each is asked for once, so that all who use it agree. Both methods throw Unresolved. */
export interface OutsideBases {
  /** The image's name with its digest. */
  pin(reference: string): Promise<string>;
  /** An ONBUILD may read any file. Asking counts as a pull, and an image with a record has been asked about before. */
  refuseOnBuild(reference: string): Promise<void>;
}

function asUnresolved(reference: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof Failure)) throw error;
    throw new Unresolved(`its base ${reference} cannot be resolved: ${error.message.replace(/\.$/, "")}`);
  };
}

async function resolve(reference: string): Promise<string> {
  const name = repositoryOf(reference);
  const tag = reference.slice(name.length + 1) || "latest";
  const digest = reference.split("@")[1] ?? (await openImage(name).digestOf(tag));
  if (!digest) throw new Failure("its registry has no such image, or does not let it be read");
  return `${name}@${digest}`;
}

async function hasOnBuild(pin: string): Promise<boolean> {
  const [name = "", digest = ""] = pin.split("@");
  const repository = openImage(name);
  const image = await imageIn(repository, await repository.require(digest));
  return Boolean(image?.config?.OnBuild?.length);
}

export function basesInRegistries(): OutsideBases {
  const pins = new Map<string, Promise<string>>();
  const triggers = new Map<string, Promise<boolean>>();
  const pin = (reference: string) => pins.getOrInsertComputed(reference, resolve).catch(asUnresolved(reference));
  return {
    pin,
    async refuseOnBuild(reference) {
      if (await triggers.getOrInsertComputed(await pin(reference), hasOnBuild).catch(asUnresolved(reference)))
        throw new Unresolved(`its base ${reference} has ONBUILD, which may read any file`);
    },
  };
}
