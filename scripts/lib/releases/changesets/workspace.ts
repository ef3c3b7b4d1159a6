import { existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import picomatch from "picomatch";
import { isRecord } from "../../core/files/data.ts";
import { readRecord } from "../../core/files/data-file.ts";
import { readTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { requireTame } from "../../core/paths/wildcards.ts";
import { type Package, readPackages } from "../../projects/workspaces/packages.ts";
import { findRelease, parseChangelog } from "../changelog/document.ts";
import { showVersion } from "../changelog/show.ts";

export interface Member extends Package {
  name: string;
  /** Changesets gives it versions. */
  isVersioned: boolean;
  isTagged: boolean;
  tagPrefix: string;
}

export interface ChangesetWorkspace {
  root?: Package;
  members: Member[];
  /** Which of a package's files count as a change to it. */
  filePatterns: string[];
}

const strings = (value: unknown) => (Array.isArray(value) ? value.map(String) : undefined);

export async function readWorkspace(): Promise<ChangesetWorkspace> {
  if (!existsSync(".changeset"))
    throw new UsageError(
      "There is no .changeset folder here. Run `npx @changesets/cli init` at the repository's root.",
    );
  const [config = {}, packages] = await Promise.all([readRecord(".changeset/config.json"), readPackages()]);
  const root = packages.find(({ folder }) => folder === ".");
  const isSingle = packages.length === 1;
  // From its version 3, Changesets leaves private packages alone unless it is told otherwise.
  const isOld = !/^\D*([3-9]|\d\d)/.test(root?.manifest.devDependencies?.["@changesets/cli"] ?? "");
  const { privatePackages = { version: isOld } } = config;
  const forPrivate = isRecord(privatePackages)
    ? { version: isOld, ...privatePackages }
    : { version: privatePackages, tag: privatePackages };
  const ignore = strings(config.ignore) ?? [];
  const isIgnored = (name: string) =>
    ignore.reduce(
      (ignored, glob) =>
        picomatch.isMatch(name, requireTame(glob.replace(/^!/, ""))) ? !glob.startsWith("!") : ignored,
      false,
    );

  const members = packages.flatMap((member) => {
    const { name, version, private: isPrivate } = member.manifest;
    if (!name || (member === root && !isSingle)) return [];
    const isVersioned = Boolean(version && !isIgnored(name) && (!isPrivate || forPrivate.version));
    const isTagged = isVersioned && (!isPrivate || ("tag" in forPrivate && forPrivate.tag === true));
    return { ...member, name, isVersioned, isTagged, tagPrefix: isSingle ? "v" : `${name}@` };
  });
  return { root, members, filePatterns: strings(config.changedFilePatterns)?.map(requireTame) ?? ["**"] };
}

export const isChangesetFile = (path: string): boolean =>
  /^\.changeset\/[^./][^/]*\.md$/.test(path) && !/\/(README|AGENTS|CLAUDE|GEMINI)\.md$/i.test(path);

/** In pre-release mode, those that a version has consumed stay on disk. */
export async function pendingChangesets(): Promise<string[]> {
  const pre = await readRecord(".changeset/pre.json");
  const consumed = pre?.mode === "pre" ? (strings(pre.changesets) ?? []) : [];
  const pending = readdirSync(".changeset").filter(
    (name) => isChangesetFile(`.changeset/${name}`) && !consumed.includes(name.slice(0, -".md".length)),
  );
  return pre?.mode === "exit" ? [...pending, "pre.json"] : pending;
}

export const versionOf = ({ manifest }: Member): string => manifest.version ?? "";

export function notesOf(member: Member): string {
  const changelog = parseChangelog(readTextFile(posix.join(member.folder, "CHANGELOG.md"))?.text ?? "");
  return findRelease(changelog, versionOf(member)) ? showVersion(changelog, versionOf(member)) : "";
}
