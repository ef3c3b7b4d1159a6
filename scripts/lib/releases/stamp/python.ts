import { posix } from "node:path";
import { asPep440 } from "../train/version.ts";
import type { Drafts, Stamper } from "./drafts.ts";
import { lockedPackages, textsIn } from "./toml.ts";

const IN_MODULE = /(?<=^(?:__version__|VERSION)\s*(?::\s*\w+\s*)?=\s*["'])[^"'\r\n]*(?=["'][ \t]*(#.*)?$)/m;

const sameProject = (a = "", b = "") =>
  a.toLowerCase().replace(/[-_.]+/g, "-") === b.toLowerCase().replace(/[-_.]+/g, "-");

const settingsOf = (drafts: Drafts, folder: string) => textsIn(drafts.read(`${folder}/pyproject.toml`)?.text ?? "");

export const hasDynamicVersion = (drafts: Drafts, folder: string): boolean =>
  settingsOf(drafts, folder).some(({ key, value }) => key === "project.dynamic" && value === "version");

/** Where the build backend is told to look for a dynamic version, if that is a file. */
function stampDynamic(drafts: Drafts, folder: string, version: string, setting: (key: string) => string | undefined) {
  const plain = setting("tool.setuptools.dynamic.version.file");
  if (plain) return drafts.replace(`${folder}/${plain}`, /\S+/, version);
  const isFlit = setting("build-system.build-backend")?.startsWith("flit");
  const module = (
    setting("tool.setuptools.dynamic.version.attr")?.replace(/\.\w+$/, "") ??
    (isFlit ? (setting("tool.flit.module.name") ?? setting("project.name")?.replaceAll("-", "_")) : undefined)
  )?.replaceAll(".", "/");
  const paths = [
    setting("tool.hatch.version.path") ?? setting("tool.pdm.version.path") ?? [],
    module ? [module, `src/${module}`].flatMap((stem) => [`${stem}.py`, `${stem}/__init__.py`]) : [],
  ].flat();
  return paths.some((path) => drafts.replace(`${folder}/${path}`, IN_MODULE, version));
}

export const stampPython: Stamper = (drafts, folder, semver) => {
  const [version, settings] = [asPep440(semver), settingsOf(drafts, folder)];
  const setting = (wanted: string) => settings.find(({ key }) => key === wanted)?.value;
  const places = settings.filter(({ key }) => key === "project.version" || key === "tool.poetry.version");
  if (!drafts.edit(`${folder}/pyproject.toml`, () => places.map((place) => ({ ...place, text: version }))))
    return hasDynamicVersion(drafts, folder) && stampDynamic(drafts, folder, version, setting);

  // In a workspace, the lockfile is the root's.
  for (const lock of new Set([posix.join(folder, "uv.lock"), "uv.lock"])) {
    drafts.edit(lock, (text) =>
      lockedPackages(text).flatMap((entry) => {
        const isOwn = sameProject(entry.get("name")?.value, setting("project.name")) && !entry.has("source.registry");
        const place = entry.get("version");
        return isOwn && place ? { ...place, text: version } : [];
      }),
    );
  }
  return true;
};
