import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { takenBy } from "../../hosts/git/taken.ts";
import { baseFile } from "../building/bases.ts";
import { commitTag } from "../building/prepare.ts";
import { IMAGETOOLS, withRegistry } from "../docker/cli.ts";
import { digestsIn } from "../docker/digests.ts";
import { imageOf, imageTag } from "../docker/names.ts";
import { copyIndex } from "./copies.ts";
import { forwardOnly, holderOf } from "./holders.ts";

interface Options {
  registry?: string;
  imageName: string;
  extraRegistries: string[];
  allowRollback: boolean;
  dryRun: boolean;
}

function checked(digest: string): string {
  if (/^sha256:[\da-f]{64}$/.test(digest)) return digest;
  throw new UsageError(`${JSON.stringify(digest)} is no digest. One looks like sha256: and 64 hexadecimal digits.`);
}

/** The index of the images, which is not pushed before it gets a tag. */
async function indexOf(options: Options, digests: string[]) {
  const image = imageOf(options);
  const sources = digests.map((digest) => `${image}@${checked(digest)}`);
  // Reading a tag back could give another run's index, so the digest is taken from the bytes that will be pushed.
  const { stdout } = await withRegistry([...IMAGETOOLS, "create", "--dry-run", ...sources], { quiet: true });
  const digest = `sha256:${new Bun.CryptoHasher("sha256").update(stdout).digest("hex")}`;
  const [reference, allowed] = [`${image}@${digest}`, forwardOnly(options)];
  return {
    image,
    digest,
    /** Gives the tags that it set. */
    async tag(names: string[]): Promise<string[]> {
      const tags = await allowed(image, digests[0] as string, [...new Set(names.map(imageTag))]);
      if (options.dryRun || !tags.length) return tags;
      await withRegistry([...IMAGETOOLS, "create", ...tags.map((tag) => `--tag=${image}:${tag}`), ...sources]);
      await withRegistry([...IMAGETOOLS, "inspect", "--raw", reference], { quiet: true });
      for (const registry of options.extraRegistries) {
        const copy = imageOf({ ...options, registry });
        for (const tag of tags) await copyIndex(image, digest, copy, tag);
      }
      return tags;
    },
    result: (tags: string[]) => ({
      outputs: { digest, image_ref: reference, tags },
      report: tags.length
        ? `${options.dryRun ? "Would tag" : "Tagged"} ${reference} as ${tags.join(" and ")}.`
        : "No tag moves.",
    }),
  };
}

type Index = Awaited<ReturnType<typeof indexOf>>;

/** With immutable tags, a commit's second image gets a tag of its own: one without any might be cleaned away while in use. */
async function tagDespiteEarlier(index: Index, commit: string, others: string[]): Promise<string[]> {
  try {
    return await index.tag([commit, ...others]);
  } catch (error) {
    const holder = error instanceof Failure ? await holderOf(index.image, commit) : undefined;
    if (!holder || holder.digest === index.digest) throw error;
    const own = `${commit}-${index.digest.slice("sha256:".length).slice(0, 12)}`;
    const tags = await index.tag([own, ...others]);
    log.notice(`The registry keeps the commit's tag on an earlier image, so this one is ${own}.`);
    return tags;
  }
}

async function refuseTakenVersion(image: string, version: string, commit: string): Promise<void> {
  const { revision = commit } = (await holderOf(image, imageTag(version))) ?? {};
  if (revision !== commit) throw takenBy(`${image}:${version}`, version, revision);
}

export async function merge(
  options: Options & { digests: string[]; digestDir?: string; tag?: string; commit?: string; isRelease: boolean },
) {
  const digests = [...new Set([...options.digests, ...digestsIn(options.digestDir)])];
  if (!digests.length)
    throw new UsageError("There is no digest to merge. Pass --digests, or the --digest-dir that build wrote to.");
  const [index, commit] = await Promise.all([indexOf(options, digests), commitTag(options.commit)]);
  if (options.isRelease && options.tag) await refuseTakenVersion(index.image, options.tag, commit);
  return index.result(await tagDespiteEarlier(index, commit, options.tag ? [options.tag] : []));
}

export async function tag(options: Options & { digest: string; tag: string[]; baseDir?: string }) {
  const index = await indexOf(options, [options.digest.trim()]);
  const result = index.result(await index.tag(options.tag));
  if (options.baseDir && !options.dryRun)
    await Bun.write(baseFile(options.baseDir, options.imageName), result.outputs.image_ref);
  return result;
}
