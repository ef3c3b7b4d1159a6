// What a tag names now decides whether it may move.
import { recordAt } from "../../core/files/data.ts";
import { log } from "../../core/messages/log.ts";
import { run } from "../../core/system/process.ts";
import { lateRun, wouldGoBack } from "../../hosts/git/overtaken.ts";
import { IMAGETOOLS, withRegistry } from "./docker.ts";

export interface Holder {
  digest: string;
  revision?: string;
  version?: string;
}

const STABLE = /^v?\d+\.\d+\.\d+$/;
const FLOATING = /^(latest|v?\d+(\.\d+)?)$/;

/** `undefined` where the registry has no such image. */
export async function holderOf(reference: string): Promise<Holder | undefined> {
  const command = [...IMAGETOOLS, "inspect", "--format={{json .}}", reference];
  const first = await run(command, { quiet: true });
  if (first.code && /not found|manifest unknown|name unknown/i.test(first.output)) return undefined;
  const { manifest, image } = JSON.parse((first.code ? await withRegistry(command, { quiet: true }) : first).stdout);
  // An index of several platforms gives each one's image under its name.
  const one = image?.config ? image : Object.values(image ?? {})[0];
  const labels = recordAt(recordAt(one, "config"), "Labels") as Record<string, string>;
  const label = (name: string) => labels[`org.opencontainers.image.${name}`];
  return { digest: manifest.digest, revision: label("revision"), version: label("version") };
}

/** Those of the tags that would not go back, to an older commit of the branch or to a lower version. */
export async function movingForward(
  image: string,
  source: string,
  tags: string[],
  options: { allowRollback: boolean },
) {
  const moving = options.allowRollback ? [] : tags.filter((tag) => !/^[\da-f]{40,}$|^v?\d+\.\d+\.\d/.test(tag));
  const late = moving.length ? await lateRun(options) : undefined;
  async function whyNot(tag: string): Promise<string | undefined> {
    const holder = late || FLOATING.test(tag) ? await holderOf(`${image}:${tag}`) : undefined;
    if (!holder) return undefined;
    const own = FLOATING.test(tag) && STABLE.test(holder.version ?? "") ? (await holderOf(source))?.version : undefined;
    if (!own || !STABLE.test(own)) return wouldGoBack(late, holder.revision);
    return Bun.semver.order(holder.version as string, own) > 0
      ? `it names ${holder.version}, which is above ${own}`
      : undefined;
  }
  const kept = new Set<string>();
  for (const tag of moving) {
    const why = await whyNot(tag);
    if (why) log.notice(`The tag ${tag} stays where it is: ${why}.`);
    if (why) kept.add(tag);
  }
  return tags.filter((tag) => !kept.has(tag));
}
