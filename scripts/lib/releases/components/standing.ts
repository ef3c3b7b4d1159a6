import { relative, resolve } from "node:path";
import { isRecord } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { decodeText, type TextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { obtainHistory, readTags } from "../../hosts/git/tags.ts";
import { readFileAt } from "../../hosts/git/tree.ts";
import { type VersionTag, versionTags } from "../versions/tags.ts";
import { compareVersions } from "../versions/version.ts";
import { type Component, readComponents } from "./config.ts";
import type { ComponentOptions } from "./files.ts";

export interface Standing extends Component {
  /** The commit of the manifest's version, whether it has its tag yet or not. Absent for 0.0.0, which is no release. */
  commit?: string;
  isTagged: boolean;
  /** The highest tag below the manifest's version. */
  earlier?: VersionTag & { commit: string };
}

export interface Survey {
  repository: Repository;
  head: string;
  standings: Standing[];
  /** Named from the repository's root. */
  manifest: TextFile;
}

/** Gives a function that finds the commit that changed a component's version to the present one, if any did. */
async function manifestHistory(repository: Repository, path: string) {
  const changes = await repository.list(["--literal-pathspecs", "rev-list", "--first-parent", "HEAD", "--", path]);
  const read = new Map<string, Promise<unknown>>();
  async function versionsAt(commit: string): Promise<unknown> {
    const bytes = await readFileAt(repository, commit, path);
    return bytes && (await parseDataFile(decodeText(path, bytes)).catch(() => undefined))?.value;
  }
  return async ({ key, version }: Component): Promise<string | undefined> => {
    let found: string | undefined;
    for (const commit of changes) {
      const versions = await read.getOrInsertComputed(commit, versionsAt);
      if (!isRecord(versions) || !versions[key]) break;
      if (versions[key] !== version) return found;
      found = commit;
    }
    return undefined;
  };
}

export async function survey(options: ComponentOptions): Promise<Survey> {
  const repository = await Repository.require();
  const [tags, head] = await Promise.all([readTags(repository), repository.commit("HEAD")]);
  const { components, manifest } = await readComponents(options.config, options.manifest, [...tags.keys()]);
  if (!head) throw new UsageError("This repository has no commit yet.");
  const standings = components.map((component): Standing => {
    const { prefix, version } = component;
    const earlier = versionTags(tags.keys(), prefix).findLast((tag) => compareVersions(tag.version, version) < 0);
    const commit = tags.get(prefix + version);
    return {
      ...component,
      commit,
      isTagged: Boolean(commit),
      earlier: earlier && { ...earlier, commit: tags.get(earlier.name) as string },
    };
  });
  await obtainHistory(
    repository,
    standings.flatMap(({ commit, earlier }) => [commit ?? [], earlier?.commit ?? []].flat()),
    false,
  );

  const name = relative(repository.folder, resolve(manifest.name));
  const untagged = standings.filter(({ isTagged, version }) => !isTagged && version !== "0.0.0");
  const introducedBy = untagged.length ? await manifestHistory(repository, name) : undefined;
  for (const standing of untagged) {
    // A new component starts with all that it has by now; any other is released as its pull request left it.
    standing.commit = (await introducedBy?.(standing)) ?? head;
  }
  return { repository, head, standings, manifest: { ...manifest, name } };
}
