// docker-build's `merge` and `tag`.
import { UsageError } from "../../core/messages/errors.ts";
import { readEvent } from "../../core/script/event.ts";
import { takenBy } from "../../hosts/git/taken.ts";
import { baseFile } from "../building/bases.ts";
import { commitTag } from "../building/prepare.ts";
import { IMAGETOOLS, withRegistry } from "../docker/cli.ts";
import { digestsIn } from "../docker/digests.ts";
import { imageOf, imageTag } from "../docker/names.ts";
import { tagFromText } from "../tags/built-in.ts";
import type { Tag } from "../tags/tag.ts";
import { Publisher } from "./publisher.ts";
import type { PushedIndex } from "./pushed-index.ts";
import { TakenVersion } from "./versions.ts";

interface Options {
  registry?: string;
  imageName: string;
  extraRegistries: string[];
  allowRollback: boolean;
  dryRun: boolean;
}

interface MergeOptions extends Options {
  digests: string[];
  digestDir?: string;
  tag?: string;
  commit?: string;
  isRelease: boolean;
}

function checked(digest: string): string {
  if (/^sha256:[\da-f]{64}$/.test(digest)) return digest;
  throw new UsageError(`${JSON.stringify(digest)} is no digest. One looks like sha256: and 64 hexadecimal digits.`);
}

/** The index of the images, which Docker pushes with its first tag. */
async function mergedIndex(image: string, digests: string[]): Promise<PushedIndex> {
  const sources = digests.map((digest) => `${image}@${checked(digest)}`);
  // Reading a tag back could give another run's index, so the digest is taken from the bytes that will be pushed.
  const { stdout } = await withRegistry([...IMAGETOOLS, "create", "--dry-run", ...sources], { quiet: true });
  const digest = `sha256:${Bun.SHA256.hash(stdout, "hex")}`;
  return {
    image,
    digest,
    labelledDigest: digests[0] ?? digest,
    // Docker copies the images along with a tag.
    copyTo: async () => {},
    async setTag(name, tag) {
      await withRegistry([...IMAGETOOLS, "create", `--tag=${name}:${tag}`, ...sources]);
      await withRegistry([...IMAGETOOLS, "inspect", "--raw", `${name}@${digest}`], { quiet: true });
    },
  };
}

async function publish(options: Options, index: PushedIndex, tags: Tag[], commit: string | undefined) {
  const copies = options.extraRegistries.map((registry) => imageOf({ registry, imageName: options.imageName }));
  const published = await new Publisher(options).publish({
    index,
    commit,
    workingImage: index.image,
    names: [index.image, ...copies],
    tags: tags.filter((tag, at) => tags.findIndex(({ name }) => name === tag.name) === at),
  });
  const reference = `${index.image}@${published.digest}`;
  const tagged = `${options.dryRun ? "Would tag" : "Tagged"} ${reference} as ${published.tags.join(" and ")}.`;
  return {
    outputs: { digest: published.digest, image_ref: reference, tags: published.tags },
    report: published.tags.length ? tagged : "No tag moves.",
  };
}

/** On a branch, a version is whatever the project's files say at the moment, and each push may publish it anew. */
const isForGitTag = (): boolean => readEvent().tag !== undefined;

export async function merge(options: MergeOptions) {
  const digests = [...new Set([...options.digests, ...digestsIn(options.digestDir)])];
  if (!digests.length)
    throw new UsageError("There is no digest to merge. Pass --digests, or the --digest-dir that build wrote to.");
  const index = await mergedIndex(imageOf(options), digests);
  const commit = await commitTag(options.commit);
  const tags: Tag[] = [{ kind: "commit", name: commit }];
  if (options.tag && options.isRelease) tags.push({ kind: "version", name: imageTag(options.tag) });
  else if (options.tag) tags.push(tagFromText(options.tag, isForGitTag()));
  return publish(options, index, tags, commit).catch((error) => {
    // release.yaml works its version out, so there the way on is another.
    if (!(error instanceof TakenVersion && error.commit && options.isRelease)) throw error;
    throw takenBy(`${error.image}:${error.version}`, error.version, error.commit);
  });
}

export async function tag(options: Options & { digest: string; tag: string[]; baseDir?: string }) {
  const index = await mergedIndex(imageOf(options), [options.digest.trim()]);
  const tags = options.tag.map((text) => tagFromText(text, isForGitTag()));
  const result = await publish(options, index, tags, process.env.GITHUB_SHA);
  if (options.baseDir && !options.dryRun)
    await Bun.write(baseFile(options.baseDir, options.imageName), result.outputs.image_ref);
  return result;
}
