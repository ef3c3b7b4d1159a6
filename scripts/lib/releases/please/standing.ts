// Where each package stands: its last version, and the commit that released it.
import { relative, resolve } from "node:path";
import { textAt } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { parseJson } from "../../core/files/json-file.ts";
import { byName } from "../../core/files/shape.ts";
import { decodeText, newTextFile, readTextFile, type TextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { obtainHistory, readTags } from "../../hosts/git/tags.ts";
import { readFileAt } from "../../hosts/git/tree.ts";
import { type ComponentOptions, openFile } from "../components/files.ts";
import { versionTags } from "../versions/tags.ts";
import { highest } from "../versions/version.ts";
import { newestIn, sectionIn } from "./changelog.ts";
import { type Package, packagesOf } from "./packages.ts";
import { type Config, checkConfig, version as versionShape } from "./settings.ts";
import { formatVersion, partsOf } from "./version.ts";

export interface Standing extends Package {
  /** Absent before the first release. */
  version?: string;
  /** That version's tag, if it has one. */
  tag?: string;
  /** The tag's commit, or else the one that merged the version's release. Absent for a version that was only typed in. */
  commit?: string;
}

export interface Survey {
  repository: Repository;
  head: string;
  config: Config;
  /** Named from the repository's root. Absent where release-type stands in for the config. */
  manifest?: TextFile;
  standings: Standing[];
  options: ComponentOptions;
}

/** The config that the inputs stand for, of one package whose tags are plain. */
function configFrom({ releaseType, packagePath = ".", settings = "{}" }: ComponentOptions): Config {
  const file = parseJson(newTextFile("settings", settings));
  const defaults = { "release-type": releaseType, "include-component-in-tag": false, packages: { [packagePath]: {} } };
  return checkConfig({ ...file, value: { ...defaults, ...(file.value as object) } });
}

async function textAtCommit(repository: Repository, commit: string, path: string): Promise<string> {
  const bytes = await readFileAt(repository, commit, path);
  return bytes ? decodeText(path, bytes).text : "";
}

/** The commit of the branch itself since which the file has been so. */
async function since(repository: Repository, path: string, isSo: (text: string) => boolean | Promise<boolean>) {
  const changes = await repository.list(["--literal-pathspecs", "rev-list", "--first-parent", "HEAD", "--", path]);
  let found: string | undefined;
  for (const commit of changes) {
    if (!(await isSo(await textAtCommit(repository, commit, path)))) break;
    found = commit;
  }
  return found;
}

/** A release brings the version's section. A version that someone typed into the manifest has none, and gets no tag. */
export async function mergedReleaseOf(
  { repository, manifest }: Pick<Survey, "repository" | "manifest">,
  own: Package,
  version: string,
) {
  const hasSection = (text: string) => sectionIn(text, version) !== undefined;
  if (!manifest) return since(repository, own.changelog, hasSection);
  async function hasVersion(text: string): Promise<boolean> {
    const parsed = await parseDataFile(newTextFile(manifest?.name ?? "", text)).catch(() => undefined);
    return textAt(parsed?.value, own.path) === version;
  }
  const commit = await since(repository, manifest.name, hasVersion);
  if (!commit) return undefined;
  if (own.settings["skip-changelog"]) {
    const message = await repository.text(["log", "-1", "--format=%B", commit]);
    return /^chore(\(.*\))?: release\b|\brelease-please--branches--|^Slipway-Generated:/m.test(message)
      ? commit
      : undefined;
  }
  const [parent] = await repository.parents(commit);
  const hadSection = parent && hasSection(await textAtCommit(repository, parent, own.changelog));
  if (hadSection) return undefined;
  if (hasSection(await textAtCommit(repository, commit, own.changelog))) return commit;
  // A first version is often typed into the manifest, and then asked for with Release-As.
  return since(repository, own.changelog, hasSection);
}

/** An earlier config may have spelled it with another separator, or without the v. */
function tagFor({ prefix, nameInTag }: Package, version: string, tags: string[]): string | undefined {
  const otherwise = new RegExp(
    `^${nameInTag && `${RegExp.escape(nameInTag)}[^a-zA-Z0-9]`}v?${RegExp.escape(version)}$`,
  );
  return tags.includes(prefix + version) ? prefix + version : tags.find((tag) => otherwise.test(tag));
}

/** Release Please looks no further for tags, so a higher one from an abandoned numbering does not count. */
const RECENT_COMMITS = 250;

async function lastVersionWithoutManifest(repository: Repository, own: Package, tags: Map<string, string>) {
  const prefixes = [own.prefix, own.prefix.endsWith("v") ? own.prefix.slice(0, -1) : `${own.prefix}v`];
  function versionsTaggedOn(commits: Set<string>): string[] {
    const names = [...tags].filter(([, commit]) => commits.has(commit)).map(([name]) => name);
    return prefixes.flatMap((prefix) => versionTags(names, prefix)).map(({ version }) => version);
  }
  const history = await repository.list(["rev-list", "HEAD"]);
  const recent = versionsTaggedOn(new Set(history.slice(0, RECENT_COMMITS)));
  const logged = newestIn(readTextFile(own.changelog)?.text ?? "");
  // Where Release Please would start again from nothing, an older tag still counts.
  return highest(logged ? [...recent, logged] : recent) ?? highest(versionsTaggedOn(new Set(history)));
}

async function readManifest(repository: Repository, path: string) {
  const { file, data } = await openFile(path);
  const versions = byName(versionShape, { ".": "1.0.0" }).check(data.value, data, []);
  return { file: { ...file, name: relative(repository.folder, resolve(file.name)) }, versions };
}

export async function readSetUp(repository: Repository, options: ComponentOptions) {
  if (options.releaseType) return { config: configFrom(options) };
  const config = checkConfig((await openFile(options.config)).data);
  return { config, manifest: await readManifest(repository, options.manifest) };
}

export async function survey(repository: Repository, options: ComponentOptions): Promise<Survey> {
  const { config, manifest } = await readSetUp(repository, options);
  const [tags, head] = await Promise.all([readTags(repository), repository.commit("HEAD")]);
  if (!head) throw new UsageError("This repository has no commit yet.");
  const names = [...tags.keys()];
  const packages = packagesOf(config, names);
  await obtainHistory(repository, [], false);

  async function standingOf(own: Package): Promise<Standing> {
    const typed = manifest ? manifest.versions[own.path] : await lastVersionWithoutManifest(repository, own, tags);
    if (!typed) return own;
    const version = formatVersion(partsOf(typed));
    const tag = tagFor(own, version, names);
    if (tag) return { ...own, version, tag, commit: tags.get(tag) };
    if (version === "0.0.0") return own;
    return { ...own, version, commit: await mergedReleaseOf({ repository, manifest: manifest?.file }, own, version) };
  }
  const standings = await Promise.all(packages.map(standingOf));
  await obtainHistory(
    repository,
    standings.flatMap(({ commit }) => commit ?? []),
    false,
  );
  return { repository, head, config, manifest: manifest?.file, standings, options };
}
