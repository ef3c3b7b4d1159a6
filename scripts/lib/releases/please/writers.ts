// Where each release type keeps its version: https://github.com/googleapis/release-please/tree/main/src/strategies
import { posix } from "node:path";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { isAt, itemsAt, valueAt } from "../../core/files/place.ts";
import { documentsInYaml } from "../../core/files/yaml-places.ts";
import { crateIn, inheritsVersion, stampCargo, stampCrate, stampRequirements } from "../stamp/cargo.ts";
import type { Drafts } from "../stamp/drafts.ts";
import { stampLock } from "../stamp/locks.ts";
import { stampPyproject, stampUvLock } from "../stamp/python.ts";
import { stampRuby } from "../stamp/ruby.ts";
import { stampMarked } from "./extra-files.ts";
import { withKey } from "./json-keys.ts";
import { stampPom } from "./poms.ts";
import { filesNamed, pathIn, type Target } from "./target.ts";
import { isSnapshot, partsOf } from "./version.ts";

const NUMBERS = String.raw`\d+\.\d+\.\d+(?:-[\w.]+)?`;
const after = (lead: string, flags = "") => new RegExp(`(?<=${lead})${NUMBERS}`, flags);

export function node({ drafts, folder, settings, version }: Target): void {
  const manifest = drafts.read(`${folder}/package.json`);
  if (manifest) drafts.write(manifest.name, withKey(manifest.text, ["version"], version));
  for (const name of ["package-lock.json", "npm-shrinkwrap.json"]) {
    const lock = drafts.read(`${folder}/${name}`);
    if (lock)
      drafts.write(lock.name, withKey(withKey(lock.text, ["version"], version), ["packages", "", "version"], version));
  }
  const name = settings["package-name"] ?? valueAt(drafts.places(`${folder}/package.json`), "name") ?? "";
  drafts.set(`${folder}/samples/package.json`, (place) => isAt(place, "dependencies", name) && `^${version}`);
}

export function expo(target: Target): void {
  const { drafts, folder, version } = target;
  node(target);
  const app = `${folder}/app.json`;
  drafts.set(app, (place) => (isAt(place, "expo", "version") || isAt(place, "expo", "ios", "buildNumber")) && version);
  const sdk = drafts
    .places(`${folder}/package.json`)
    .find(({ path }) => /ependencies$/.test(`${path[0]}`) && path[1] === "expo");
  const { major, minor, patch } = partsOf(version);
  const code = partsOf(sdk?.value ?? "").major * 10_000_000 + major * 10_000 + minor * 100 + patch;
  drafts.edit(app, (json) => {
    const root = parseTree(json);
    const node = root && findNodeAtLocation(root, ["expo", "android", "versionCode"]);
    return node ? [{ start: node.offset, end: node.offset + node.length, text: `${code}` }] : [];
  });
}

export function python(target: Target): void {
  const { drafts, folder, component, version } = target;
  drafts.replace(`${folder}/setup.cfg`, after("version ?= ?"), version);
  drafts.replace(`${folder}/setup.py`, new RegExp(`(?<=version ?= ?["'])${NUMBERS}(?=["'])`), version);
  if (stampPyproject(drafts, folder, version)) stampUvLock(drafts, folder, version);

  const project = drafts.places(`${folder}/pyproject.toml`);
  const name = valueAt(project, "project", "name") ?? valueAt(project, "tool", "poetry", "name") ?? component;
  const packages = name ? [name, name.replaceAll("-", "_")] : [];
  const modules = packages.flatMap((each) => [each, `src/${each}`]).map((each) => `${folder}/${each}/__init__.py`);
  for (const path of [...modules, ...filesNamed(target, "version.py")])
    drafts.replace(path, new RegExp(`(?<=__version__ ?= ?["'])${NUMBERS}(?=["'])`), version);
}

export function rust({ drafts, folder, version }: Target): void {
  const own = drafts.places(`${folder}/Cargo.toml`);
  const listed = itemsAt(own, "workspace", "members").map(({ value }) => posix.join(folder, value));
  const crates = [folder, ...listed].filter((each) => crateIn(drafts, each));
  // Release Please fails on these, so Cargo's own rules decide.
  if (!crates.includes(folder) || crates.some(inheritsVersion)) return void stampCargo(drafts, folder, version);

  const versions = new Map(crates.map((each) => [crateIn(drafts, each) ?? "", version]));
  for (const each of crates) {
    stampCrate(drafts, each, version);
    stampRequirements(drafts, each, versions);
  }
  stampLock(drafts, `${folder}/Cargo.lock`, (name) => versions.get(name));
}

export function java(target: Target): void {
  const named = (target.settings["extra-files"] ?? []).filter((entry) => typeof entry === "string");
  if (!isSnapshot(target.version)) for (const path of named) stampMarked(target, pathIn(target.folder, path), true);
}

export function maven(target: Target): void {
  java(target);
  for (const path of filesNamed(target, "pom.xml")) {
    stampPom(target, path);
    if (!isSnapshot(target.version)) stampMarked(target, path, true);
    stampMarked(target, path);
  }
}

export function go({ drafts, folder, settings, version }: Target): void {
  const file = settings["version-file"];
  if (file) drafts.replace(pathIn(folder, file), /(?<=const Version = ")\d+\.\d+\.\d+[\w.-]*(?=")/, version);
}

/** A file that holds the version and nothing else. */
function stampWhole(drafts: Drafts, path: string, version: string): void {
  const old = drafts.read(path)?.text;
  if (old !== undefined) drafts.write(path, version + (old.endsWith("\r\n") ? "\r\n" : "\n"));
}

export function simple({ drafts, folder, settings, version }: Target): void {
  stampWhole(drafts, pathIn(folder, settings["version-file"] ?? "version.txt"), version);
}

export function php({ drafts, folder, version }: Target): void {
  drafts.set(`${folder}/composer.json`, (place) => isAt(place, "version") && version);
  stampWhole(drafts, `${folder}/VERSION`, version);
}

export function ruby({ drafts, folder, settings, component, version }: Target): void {
  const file = settings["version-file"] || `lib/${component.replaceAll("-", "/")}/version.rb`;
  stampRuby(drafts, folder, posix.relative(folder, pathIn(folder, file)), version, component);
}

export function yamlValue(drafts: Drafts, path: string, key: string) {
  const file = drafts.read(path);
  return file && documentsInYaml(file)[0]?.places.find((place) => isAt(place, key));
}

export function helm({ drafts, folder, version }: Target): void {
  const place = yamlValue(drafts, `${folder}/Chart.yaml`, "version");
  drafts.edit(`${folder}/Chart.yaml`, () => (place ? [{ ...place, text: version }] : []));
}

/** An app's build number goes up with each version. */
export function dart({ drafts, folder, version }: Target): void {
  const place = yamlValue(drafts, `${folder}/pubspec.yaml`, "version");
  const [, build] = place?.value.split("+") ?? [];
  const nextBuild = build?.replace(/^\d+/, (number) => `${Number(number) + 1}`);
  const text = nextBuild ? `${version}+${nextBuild}` : version;
  drafts.edit(`${folder}/pubspec.yaml`, () => (place ? [{ ...place, text }] : []));
}

export function elixir({ drafts, folder, version }: Target): void {
  const places = [/(?<=@version ")[\w+.~-]+(?=")/, /(?<=\bversion: ")[\w+.~-]+(?=")/];
  places.some((pattern) => drafts.replace(`${folder}/mix.exs`, pattern, version));
}

export function terraformModule(target: Target): void {
  const { drafts, version } = target;
  const { major, minor } = partsOf(version);
  for (const path of filesNamed(target, "README.md", "readme.md"))
    drafts.replace(path, /(?<=version = "~> )\d+\.\d+(?=")/, `${major}.${minor}`);
  for (const path of filesNamed(target, "versions.tf", "versions.tf.tmpl"))
    drafts.replace(path, after("v", "g"), version);
  for (const path of filesNamed(target, "metadata.yaml")) drafts.replace(path, after("version: ", "g"), version);
}

export function bazel({ drafts, folder, settings, version }: Target): void {
  const inModule = /(?<=\bmodule\([^)]{0,2000}\bversion\s*=\s*")[^"]*/;
  drafts.replace(pathIn(folder, settings["version-file"] ?? "MODULE.bazel"), inModule, version);
}
