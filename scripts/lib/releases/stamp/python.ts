import { posix } from "node:path";
import { satisfies, validRange } from "@renovatebot/pep440";
import { isAt, itemsAt, type Place, valueAt } from "../../core/files/place.ts";
import { asPep440 } from "../train/version.ts";
import type { Drafts, Stamper } from "./drafts.ts";
import { stampLock } from "./locks.ts";
import { foldersMatching } from "./members.ts";

const IN_MODULE = /(?<=^(?:__version__|VERSION)\s*(?::\s*\w+\s*)?=\s*["'])[^"'\r\n]*(?=["'][ \t]*(#.*)?$)/m;
const IN_SETUP_PY = /(?<=^[^#\n]*\bversion ?= ?["'])\d[^"'\r\n]*(?=["']\s*[,)])/m;
const IN_SETUP_CFG = /^\[metadata\](?:\r?\n(?!\[).*)*?\r?\nversion *[=:] *(.*)/dm;
/** A name with its extras, then the versions, up to a marker. */
const REQUIREMENT = /^(([\w.-]+)\s*(?:\[[^\]]*\])?\s*)([<>=~!][^;]*?)(\s*;.*)?$/;

const normalized = (name = "") => name.toLowerCase().replace(/[-_.]+/g, "-");

const settingsOf = (drafts: Drafts, folder: string) => drafts.places(`${folder}/pyproject.toml`);

export const hasDynamicVersion = (drafts: Drafts, folder: string): boolean =>
  itemsAt(settingsOf(drafts, folder), "project", "dynamic").some(({ value }) => value === "version");

/** The other projects of the uv workspace whose root is the folder. */
export function uvMembers(drafts: Drafts, root: string): string[] {
  const matching = (key: string) =>
    foldersMatching(root, itemsAt(settingsOf(drafts, root), "tool", "uv", "workspace", key), "pyproject.toml");
  const left = [posix.normalize(root), ...matching("exclude")];
  return matching("members").filter((folder) => !left.includes(folder));
}

function stampModule(drafts: Drafts, folder: string, module: string, version: string): boolean {
  const path = module.replaceAll(".", "/");
  const files = [path, `src/${path}`].flatMap((stem) => [`${stem}.py`, `${stem}/__init__.py`]);
  return files.some((file) => drafts.replace(`${folder}/${file}`, IN_MODULE, version));
}

const moduleOf = (attribute: string) => attribute.replace(/\.\w+$/, "");

/** Where the build backend is told to look for a dynamic version, if that is a file. */
function stampDynamic(drafts: Drafts, folder: string, version: string): boolean {
  const setting = (key: string) => valueAt(settingsOf(drafts, folder), ...key.split("."));
  const plain = setting("tool.setuptools.dynamic.version.file") ?? setting("tool.setuptools.dynamic.version.file.0");
  if (plain) return drafts.replace(`${folder}/${plain}`, /\S+/, version);
  const file = setting("tool.hatch.version.path") ?? setting("tool.pdm.version.path");
  if (file) return drafts.replace(`${folder}/${file}`, IN_MODULE, version);
  const attribute = setting("tool.setuptools.dynamic.version.attr");
  if (attribute) return stampModule(drafts, folder, moduleOf(attribute), version);
  const isFlit = setting("build-system.build-backend")?.startsWith("flit");
  const module = setting("tool.flit.module.name") ?? setting("project.name")?.replaceAll("-", "_");
  return Boolean(isFlit && module && stampModule(drafts, folder, module, version));
}

function stampSetuptools(drafts: Drafts, folder: string, version: string): boolean {
  const config = `${folder}/setup.cfg`;
  const found = IN_SETUP_CFG.exec(drafts.read(config)?.text ?? "");
  const [start, end] = found?.indices?.[1] ?? [];
  if (start === undefined) return drafts.replace(`${folder}/setup.py`, IN_SETUP_PY, version);
  const [, kind, target = ""] = /^(attr|file): *(\S+)/.exec(found?.[1] ?? "") ?? [];
  if (kind === "attr") return stampModule(drafts, folder, moduleOf(target), version);
  if (kind === "file") return drafts.replace(`${folder}/${target}`, /\S+/, version);
  return drafts.edit(config, () => [{ start, end, text: version }]);
}

/** The requirement that keeps meaning the sibling, where the present one would stop to. */
function requirementAfter({ path, value }: Place, project: string, version: string): string | undefined {
  const isRequirement = path[0] === "dependency-groups" || path.some((step) => `${step}`.endsWith("dependencies"));
  const [, head, name, range = "", marker = ""] = REQUIREMENT.exec(value) ?? [];
  if (!isRequirement || normalized(name) !== project || !validRange(range)) return undefined;
  if (satisfies(version, range, { prereleases: true })) return undefined;
  return `${head}${/^(==|>=|~=)(?=[^,*]+$)/.exec(range)?.[0] ?? ">="}${version}${marker}`;
}

/** In a workspace, the lockfile is the root's. */
export function stampUvLock(drafts: Drafts, folder: string, version: string): void {
  const project = normalized(valueAt(settingsOf(drafts, folder), "project", "name"));
  for (const lock of new Set([posix.join(folder, "uv.lock"), "uv.lock"]))
    stampLock(drafts, lock, (name) => (normalized(name) === project ? asPep440(version) : undefined));
}

export const stampPyproject = (drafts: Drafts, folder: string, version: string): boolean =>
  drafts.set(
    `${folder}/pyproject.toml`,
    (place) => (isAt(place, "project", "version") || isAt(place, "tool", "poetry", "version")) && version,
  );

export const stampPython: Stamper = (drafts, folder, semver) => {
  const version = asPep440(semver);
  const isStamped =
    stampPyproject(drafts, folder, version) ||
    (hasDynamicVersion(drafts, folder) && stampDynamic(drafts, folder, version)) ||
    stampSetuptools(drafts, folder, version);
  if (!isStamped) return false;
  stampUvLock(drafts, folder, semver);
  const project = normalized(valueAt(settingsOf(drafts, folder), "project", "name"));
  const workspace = [".", ...uvMembers(drafts, ".")];
  if (workspace.includes(posix.normalize(folder)))
    for (const each of workspace)
      drafts.set(`${each}/pyproject.toml`, (place) => requirementAfter(place, project, version));
  return true;
};
