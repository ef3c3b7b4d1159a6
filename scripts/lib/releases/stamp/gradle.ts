import { existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import type { Drafts, Stamper } from "./drafts.ts";
import { versionsAssignedIn } from "./gradle-script.ts";

const SCRIPTS = ["build.gradle", "build.gradle.kts"];
const SETTINGS = ["settings.gradle", "settings.gradle.kts"];
const NO_PROJECTS = /^(\..*|buildSrc|build|src|node_modules)$/;

/** The second is where the usual plugin for Maven Central looks. */
const VERSION_PROPERTIES = ["version", "VERSION_NAME"];

/** An expression that is one property and nothing else: `appVersion`, `"$appVersion"`, `property("appVersion") as String`. */
const ONLY_A_PROPERTY = [
  /^(?:project\.|rootProject\.)?(\w+)$/,
  /^"\$\{?(?:project\.)?(\w+)\}?"$/,
  /^(?:\w+\.)?(?:findProperty|property|gradleProperty)\(["']([\w.-]+)["']\)(?:\.get\(\)|\.toString\(\)|!!| as String)*$/,
];

const valueOfProperty = (name: string) =>
  new RegExp(`(?![ \\t])(?<=^[ \\t]*${RegExp.escape(name)}[ \\t]*[=:][ \\t]*)\\S*`, "m");

/** A folder with settings of its own is another build. */
function foldersBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !NO_PROJECTS.test(entry.name))
    .map(({ name }) => posix.join(folder, name))
    .filter((each) => !SETTINGS.some((name) => existsSync(`${each}/${name}`)))
    .flatMap((each) => [each, ...foldersBelow(each)]);
}

/** Those that the settings name, or all where the settings work the names out. */
function subprojectsOf(drafts: Drafts, root: string): string[] {
  const settings = SETTINGS.map((name) => drafts.read(`${root}/${name}`)?.text ?? "").join("\n");
  const code = settings.replace(/^[ \t]*\/\/.*/gm, "");
  if (!/\binclude\b/.test(code)) return [];
  const isComputed = /\binclude[ (]+(?:\w|"[^"\n]*\$)/.test(code);
  const isNamed = (folder: string) => new RegExp(`["':/]${RegExp.escape(posix.basename(folder))}["']`).test(code);
  return foldersBelow(root).filter((folder) => isComputed || isNamed(folder));
}

function stampProject(drafts: Drafts, folder: string, root: string, version: string): boolean {
  const setProperty = (name: string, holder: string) =>
    drafts.replace(`${holder}/gradle.properties`, valueOfProperty(name), version);
  /** The script keeps its reference, so that the version stays in one place. */
  function setAtItsSource(expression: string): boolean {
    const name = ONLY_A_PROPERTY.map((pattern) => pattern.exec(expression)?.[1]).find(Boolean);
    return name !== undefined && (setProperty(name, folder) || setProperty(name, root));
  }

  let isStamped = VERSION_PROPERTIES.map((name) => setProperty(name, folder)).includes(true);
  for (const path of SCRIPTS.map((name) => posix.join(folder, name))) {
    const assigned = versionsAssignedIn(path, drafts.read(path)?.text ?? "");
    const literals = assigned
      .filter(({ expression }) => !setAtItsSource(expression))
      .map((place) => ({ ...place, text: place.expression.startsWith("'") ? `'${version}'` : `"${version}"` }));
    drafts.edit(path, () => literals);
    isStamped ||= assigned.length > 0;
  }
  return isStamped;
}

export const stampGradle: Stamper = (drafts, root, version) =>
  [root, ...subprojectsOf(drafts, root)].map((folder) => stampProject(drafts, folder, root, version)).includes(true);
