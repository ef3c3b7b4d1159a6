// A version never moves.
import { Failure } from "../../core/messages/errors.ts";
import { openImage } from "../../hosts/registry/client.ts";
import type { Tag } from "../tags/tag.ts";
import { hasPublished } from "./commit-records.ts";
import { holderOf } from "./holders.ts";

export class TakenVersion extends Failure {
  constructor(
    readonly image: string,
    readonly version: string,
    readonly commit?: string,
  ) {
    const origin = commit
      ? `was published from another commit (its image is of ${commit.slice(0, 7)})`
      : "names another image";
    super(
      `${image}:${version} ${origin}, and a version never moves. Release a new one, or delete that tag in the registry.`,
    );
  }
}

/** An image that has the version already. */
export interface Released {
  image: string;
  version: string;
  digest: string;
}

interface Release {
  names: string[];
  tags: Tag[];
  workingImage: string;
  /** The digest that this run would publish, if it knows one yet. */
  digest?: string;
  /** The commits that count as this release's. It is asked only when the version exists. */
  commits(): Promise<string[]>;
}

/** What an earlier run of this very release published, if that is another digest. Throws TakenVersion for another commit's. */
export async function earlierRelease(release: Release): Promise<Released | undefined> {
  const versions = release.tags.filter(({ kind }) => kind === "version");
  let earlier: Released | undefined;
  for (const image of release.names) {
    for (const { name: version } of versions) {
      const digest = await openImage(image).digestOf(version);
      if (!digest || digest === release.digest || digest === earlier?.digest) continue;
      const revision = (await holderOf(image, digest))?.revision;
      let isOurs = false;
      for (const commit of await release.commits())
        isOurs ||= commit === revision || (await hasPublished(commit, digest, [release.workingImage, image]));
      if (!isOurs) throw new TakenVersion(image, version, revision);
      earlier ??= { image, version, digest };
    }
  }
  return earlier;
}
