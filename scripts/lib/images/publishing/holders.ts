// What a tag names now decides whether it may move.
import { log } from "../../core/messages/log.ts";
import { type LateRun, lateRun, wouldGoBack } from "../../hosts/git/overtaken.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { imageIn, labelOf } from "../../hosts/registry/images.ts";

interface Holder {
  digest: string;
  revision?: string;
  version?: string;
}

export const STABLE = /^v?\d+\.\d+\.\d+$/;
const FLOATING = /^(latest|v?\d+(\.\d+)?)$/;

/** `undefined` where the registry has no such image. */
export async function holderOf(image: string, reference: string): Promise<Holder | undefined> {
  const repository = openImage(image);
  const manifest = await repository.manifest(reference);
  const found = manifest && (await imageIn(repository, manifest));
  return (
    manifest && { digest: manifest.digest, revision: labelOf(found, "revision"), version: labelOf(found, "version") }
  );
}

/** A reused image names the commit that first built it, so the commits' own tags tell which one put it there. */
async function commitBehind(
  image: string,
  holder: Holder,
  { bench, branch, commit }: LateRun,
): Promise<string | undefined> {
  const tip = await bench.fetch(`refs/heads/${branch}`, "history");
  const newer = (await bench.ask(["rev-list", `${tip}`, `^${commit}`]))?.split("\n") ?? [];
  const tagged = new Set(await openImage(image).tags());
  for (const each of newer.filter((id) => tagged.has(id)).slice(0, 50))
    if ((await openImage(image).manifest(each))?.digest === holder.digest) return each;
  return holder.revision;
}

/** Gives a function that keeps those of an image's tags that would not go back, to an older commit or a lower version. */
export function forwardOnly(options: { allowRollback: boolean }) {
  let asked: Promise<LateRun | undefined> | undefined;
  // One at a time, since they share a repository to fetch into.
  let queue: Promise<unknown> = Promise.resolve();

  async function whyNot(image: string, digest: string, tag: string): Promise<string | undefined> {
    asked ??= lateRun(options);
    const late = await asked;
    const holder = late || FLOATING.test(tag) ? await holderOf(image, tag) : undefined;
    if (!holder) return undefined;
    const own =
      FLOATING.test(tag) && STABLE.test(holder.version ?? "") ? (await holderOf(image, digest))?.version : undefined;
    if (own && STABLE.test(own))
      return Bun.semver.order(holder.version as string, own) > 0
        ? `it names ${holder.version}, which is above ${own}`
        : undefined;
    const answer = queue.then(async () => late && wouldGoBack(late, await commitBehind(image, holder, late)));
    queue = answer.catch(() => {});
    return answer;
  }

  return async (image: string, digest: string, tags: string[]): Promise<string[]> => {
    const allowed: string[] = [];
    for (const tag of tags) {
      const why =
        options.allowRollback || /^[\da-f]{40}|^v?\d+\.\d+\.\d/.test(tag)
          ? undefined
          : await whyNot(image, digest, tag);
      if (why) log.notice(`The tag ${tag} stays where it is: ${why}.`);
      else allowed.push(tag);
    }
    return allowed;
  };
}
