import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { githubToken } from "../../core/system/environment.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { connect, hasStatus } from "../../hosts/github/client.ts";
import { type ContainerPackage, openContainerPackage, type PackageVersion } from "../../hosts/github/packages.ts";
import { ImageRepository } from "../../hosts/registry/client.ts";
import { RECORD_TAG } from "../docker/names.ts";

interface Options {
  packages: string[];
  owner?: string;
  registry: string;
  minAgeDays: number;
  expireTagsDays?: number;
  dryRun: boolean;
}

interface Manifest {
  /** What it lists, if it is an index. */
  children: string[];
  /** What it signs or describes, if anything. */
  subject?: string;
}

/** The tags of a commit, of a pull request and of a record, and those under which GHCR keeps attestations. */
const isPassing = (tag: string) =>
  /^[\da-f]{40}(-\w+)?$|^\d+-merge$/.test(tag) || RECORD_TAG.test(tag) || REFERRERS.test(tag);
const REFERRERS = /^sha256-([\da-f]{64})(\.\w+)?$/;

/** Gives the roots, all that they list, and all that signs or describes any of those, to any depth. */
function reachability(manifests: ReadonlyMap<string, Manifest>): (roots: Iterable<string>) => Set<string> {
  const referrers = Map.groupBy(manifests.keys(), (digest) => manifests.get(digest)?.subject);
  return (roots) => {
    const kept = new Set(roots);
    for (const digest of kept) {
      for (const other of [...(manifests.get(digest)?.children ?? []), ...(referrers.get(digest) ?? [])])
        kept.add(other);
    }
    return kept;
  };
}

/** `false` when the version stays after all. */
async function tryDelete(container: ContainerPackage, { id, digest, tags }: PackageVersion): Promise<boolean> {
  try {
    if ((await container.version(id))?.tags.some((tag) => !tags.includes(tag))) return false;
    await container.delete(id);
    return true;
  } catch (error) {
    if (!hasStatus(error, 400, 409, 422)) throw error;
    log.warning(`GitHub keeps ${digest}. ${error.message}`);
    return false;
  }
}

async function cleanPackage(
  container: ContainerPackage,
  read: (digest: string) => Promise<Manifest>,
  { minAgeDays, expireTagsDays, dryRun }: Options,
) {
  const versions = await container.versions();
  const isOlder = ({ changed }: PackageVersion, days: number) => changed <= Date.now() - days * 86_400_000;
  const hasExpired = (version: PackageVersion) =>
    expireTagsDays !== undefined && version.tags.every(isPassing) && isOlder(version, expireTagsDays);
  const mayGo = (version: PackageVersion) =>
    isOlder(version, minAgeDays) && (!version.tags.length || hasExpired(version));
  const roots = versions.filter((version) => !mayGo(version)).map(({ digest }) => digest);
  if (roots.length === versions.length) return { deleted: [], kept: versions.length };
  // Any manifest that cannot be read ends the run: what it refers to would look unused.
  const manifests = new Map(
    await mapLimited(versions, 8, async ({ digest, tags }) => {
      const described = tags.flatMap((tag) => REFERRERS.exec(tag)?.[1] ?? [])[0];
      const manifest = await read(digest);
      return [digest, described ? { ...manifest, subject: `sha256:${described}` } : manifest] as const;
    }),
  );
  const reachable = reachability(manifests);
  let kept = reachable(roots);

  // What refers to more goes first, so that an index that turns out to stay still has its parts.
  const reach = new Map(versions.map(({ digest }) => [digest, kept.has(digest) ? 0 : reachable([digest]).size]));
  const deleted: string[] = [];
  for (const version of versions.toSorted((a, b) => (reach.get(b.digest) ?? 0) - (reach.get(a.digest) ?? 0))) {
    if (kept.has(version.digest)) continue;
    if (dryRun || (await tryDelete(container, version))) deleted.push(version.digest);
    else kept = reachable([...kept, version.digest]);
  }
  return { deleted, kept: versions.length - deleted.length };
}

export async function cleanUp(options: Options) {
  const github = await connect("delete package versions");
  const owner = options.owner ?? github.repo.owner;
  const [deleted, lines] = [[] as string[], [] as string[]];
  for (const name of (options.packages.length ? options.packages : [github.repo.repo]).map((typed) =>
    typed.toLowerCase(),
  )) {
    const repository = new ImageRepository(options.registry, `${owner.toLowerCase()}/${name}`, async () =>
      btoa(`x-access-token:${githubToken()}`),
    );
    async function read(digest: string): Promise<Manifest> {
      const { manifests = [], subject } = await repository.require(digest).catch((error) => {
        throw error instanceof Failure ? new Failure(`${error.message} So nothing is deleted.`) : error;
      });
      return { children: manifests.map((child) => child.digest), subject: subject?.digest };
    }
    const result = await cleanPackage(await openContainerPackage(github, owner, name), read, options);
    deleted.push(...result.deleted.map((digest) => `${name}@${digest}`));
    lines.push(
      `${name}: ${options.dryRun ? "would delete" : "deleted"} ${count(result.deleted.length, "version")}, kept ${result.kept}.`,
    );
  }
  return { outputs: { deleted }, report: lines.join("\n") };
}
