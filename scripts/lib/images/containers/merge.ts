import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { baseFile } from "./bases.ts";
import { each, withRegistry } from "./docker.ts";
import { imageOf, imageTag } from "./names.ts";
import { commitTag } from "./prepare.ts";

interface Options {
  registry?: string;
  imageName: string;
  dryRun: boolean;
}

const IMAGETOOLS = ["docker", "buildx", "imagetools"];

function checked(digest: string): string {
  if (/^sha256:[\da-f]{64}$/.test(digest)) return digest;
  throw new UsageError(`${JSON.stringify(digest)} is no digest. One looks like sha256: and 64 hexadecimal digits.`);
}

function digestsIn(folder: string | undefined): string[] {
  const names = folder && statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder).sort() : [];
  return names.map((name) => readFileSync(join(folder as string, name), "utf8").trim());
}

async function createIndex(image: string, digests: string[], names: string[], dryRun: boolean) {
  const sources = digests.map((digest) => `${image}@${checked(digest)}`);
  const tags = [...new Set(names.map(imageTag))];
  // Reading a tag back could give another run's index, so the digest is taken from the bytes that will be pushed.
  const { stdout } = await withRegistry([...IMAGETOOLS, "create", "--dry-run", ...sources], { quiet: true });
  const digest = `sha256:${new Bun.CryptoHasher("sha256").update(stdout).digest("hex")}`;
  if (!dryRun) {
    await withRegistry([
      ...IMAGETOOLS,
      "create",
      ...each(
        "--tag",
        tags.map((tag) => `${image}:${tag}`),
      ),
      ...sources,
    ]);
    await withRegistry([...IMAGETOOLS, "inspect", "--raw", `${image}@${digest}`], { quiet: true });
  }
  const report = `${dryRun ? "Would tag" : "Tagged"} ${image}@${digest} as ${tags.join(" and ")}.`;
  return { outputs: { digest, image_ref: `${image}@${digest}`, tags }, report };
}

export async function merge(
  options: Options & { digests: string[]; digestDir?: string; tag?: string; commit?: string },
) {
  const digests = [...new Set([...options.digests, ...digestsIn(options.digestDir)])];
  if (!digests.length)
    throw new UsageError("There is no digest to merge. Pass --digests, or the --digest-dir that build wrote to.");
  return createIndex(
    imageOf(options),
    digests,
    [await commitTag(options.commit), ...(options.tag ? [options.tag] : [])],
    options.dryRun,
  );
}

export async function tag(options: Options & { digest: string; tag: string[]; baseDir?: string }) {
  const result = await createIndex(imageOf(options), [options.digest.trim()], options.tag, options.dryRun);
  if (options.baseDir && !options.dryRun)
    await Bun.write(baseFile(options.baseDir, options.imageName), result.outputs.image_ref);
  return result;
}
