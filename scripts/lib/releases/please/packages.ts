// The config's packages, each with its names and its tags' spelling.
import { posix } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { goModuleIn, goTagPrefix } from "../../projects/manifests/go-module.ts";
import { Drafts } from "../stamp/drafts.ts";
import { versionTags } from "../versions/tags.ts";
import { RELEASE_TYPES, type ReleaseType } from "./release-types.ts";
import { type Config, type Settings, settingsOf, type TypeName } from "./settings.ts";
import { pathIn } from "./target.ts";

export interface Package {
  /** Its key in the config and the manifest. */
  path: string;
  folder: string;
  settings: Settings;
  typeName: string;
  type: ReleaseType;
  /** May be empty. */
  component: string;
  /** The same, unless tags leave it out. */
  nameInTag: string;
  /** What stands before the version in a tag. */
  prefix: string;
  changelog: string;
}

const SPELLING_KEYS = ["include-component-in-tag", "include-v-in-tag", "tag-separator"] as const;

function componentOf(folder: string, type: ReleaseType, settings: Settings): string {
  const drafts = new Drafts();
  if (type.manifest && !drafts.read(`${folder}/${type.manifest}`)) {
    const file = posix.join(folder, type.manifest);
    const problem = `A package of the release-type ${settings["release-type"] ?? "node"} needs this file.`;
    // Release Please misses it only when it has to read the name there.
    if (settings["package-name"] === undefined) throw new UsageError(problem, { file });
    log.warning(`There is no ${file}, so the version is not written there.`);
  }
  const name = settings["package-name"] ?? type.nameIn?.(drafts, folder) ?? "";
  return settings.component || (type.hasScopes ? name.replace(/^@[\w-]+\//, "") : name);
}

function prefixOf(own: Omit<Package, "prefix" | "changelog">, tags: string[]): string {
  const { folder, settings, type, typeName, nameInTag } = own;
  const separator = type.tagSeparator ?? settings["tag-separator"] ?? "-";
  const usual = (nameInTag && nameInTag + separator) + (settings["include-v-in-tag"] === false ? "" : "v");
  const isOpen = SPELLING_KEYS.every((key) => settings[key] === undefined);
  if (typeName !== "go" || !isOpen || !goModuleIn(folder)) return usual;
  // Go finds no other tags, so a module that has none yet starts with those.
  return versionTags(tags, usual).length ? usual : goTagPrefix(folder);
}

export function packagesOf(config: Config, tags: string[]): Package[] {
  return Object.keys(config.packages ?? {}).map((path) => {
    const folder = pathIn(".", path).replace(/\/$/, "");
    const settings = settingsOf(config, path);
    const typeName = settings["release-type"] ?? "node";
    const type = RELEASE_TYPES[typeName as TypeName];
    const component = componentOf(folder, type, settings);
    const nameInTag = settings["include-component-in-tag"] === false ? "" : component;
    const own = { path, folder, settings, typeName, type, component, nameInTag };
    return {
      ...own,
      prefix: prefixOf(own, tags),
      changelog: pathIn(folder, settings["changelog-path"] || "CHANGELOG.md"),
    };
  });
}

export const nameOf = ({ component, folder }: Package): string => component || folder;
