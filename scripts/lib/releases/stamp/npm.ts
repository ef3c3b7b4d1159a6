import { findNodeAtLocation, type JSONPath, parseTree } from "jsonc-parser";
import satisfies from "semver/functions/satisfies";
import validRange from "semver/ranges/valid";
import type { Splice } from "../../core/files/splice.ts";
import { type Package, readPackages } from "../../projects/workspaces/packages.ts";
import type { Drafts } from "./drafts.ts";
import { isLinkedByPnpm, type Move, stampPnpmLock, stampYarnLock } from "./npm-locks.ts";

const DEPENDENCIES = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"] as const;

type Setting = [path: JSONPath, value: string];

/** Only of the values that are there. */
function replacing(json: string, settings: Setting[]): Splice[] {
  const root = parseTree(json, [], { allowTrailingComma: true });
  return settings.flatMap(([path, value]) => {
    const node = root && findNodeAtLocation(root, path);
    return node ? { start: node.offset, end: node.offset + node.length, text: JSON.stringify(value) } : [];
  });
}

/** A package that can be published has to have a version. */
function addingVersion(json: string, version: string): Splice[] {
  const root = parseTree(json);
  const name = root && findNodeAtLocation(root, ["name"]);
  if (!name?.parent) return [];
  const indent = /\s*$/.exec(json.slice(0, name.parent.offset))?.[0] || " ";
  return [{ start: name.offset + name.length, text: `,${indent}"version": "${version}"` }];
}

/** The range that keeps meaning the sibling, where the present one would stop to. */
function rangeAfter(typed: string, from: string, to: string): string | undefined {
  const [, protocol = "", range = ""] = /^(workspace:)?(.*)$/s.exec(typed) ?? [];
  const isBound = /\d/.test(range) && validRange(range);
  if (!isBound || !satisfies(from, range) || satisfies(to, range)) return undefined;
  return `${protocol}${/^(\^|~|>=|)(?=\d+\.\d+\.\d\S*$)/.exec(range)?.[0] ?? "^"}${to}`;
}

/** `versionFor` gives no version for a package that stays as it is. */
export async function stampPackages(
  drafts: Drafts,
  versionFor: (member: Package) => string | undefined,
  root = ".",
): Promise<boolean> {
  const packages = await readPackages(root);
  const canHaveOne = ({ manifest }: Package) => manifest.version !== undefined || (manifest.name && !manifest.private);
  const versions = new Map(packages.filter(canHaveOne).map((member) => [member, versionFor(member)]));
  const pnpmLock = drafts.read(`${root}/pnpm-lock.yaml`)?.text;
  const moves: Move[] = [];

  function settingsFor(member: Package): Setting[] {
    const ranges = DEPENDENCIES.flatMap((kind) =>
      Object.entries(member.manifest[kind] ?? {}).flatMap(([name, from]): Setting[] => {
        const [sibling, version] = [...versions].find(([{ manifest }]) => manifest.name === name) ?? [];
        const to = version && rangeAfter(from, sibling?.manifest.version ?? "", version);
        // pnpm takes a plain range from the registry, unless it is told otherwise.
        if (!to || (pnpmLock && kind !== "peerDependencies" && !isLinkedByPnpm(pnpmLock, name, from))) return [];
        moves.push({ name, from, to });
        return [[[kind, name], to]];
      }),
    );
    const version = versions.get(member);
    return version ? [[["version"], version], ...ranges] : ranges;
  }

  const settings = new Map(packages.map((member) => [member, settingsFor(member)]));
  for (const [member, own] of settings) {
    const added = member.manifest.version === undefined && versions.get(member);
    drafts.edit(`${root}/${member.folder}/package.json`, (json) => [
      ...replacing(json, own),
      ...(added ? addingVersion(json, added) : []),
    ]);
  }
  const below = (key: string) =>
    [...settings].flatMap(([{ folder }, own]) =>
      own.map(([path, value]): Setting => [[key, folder === "." ? "" : folder, ...path], value]),
    );
  const ofRoot = [...settings].flatMap(([{ folder }, own]) =>
    own.filter(([[key]]) => folder === "." && key === "version"),
  );
  for (const lock of ["package-lock.json", "npm-shrinkwrap.json"])
    drafts.edit(`${root}/${lock}`, (json) => replacing(json, [...ofRoot, ...below("packages")]));
  drafts.edit(`${root}/bun.lock`, (json) => replacing(json, below("workspaces")));
  drafts.edit(`${root}/pnpm-lock.yaml`, (text) => stampPnpmLock(text, moves));
  drafts.edit(`${root}/yarn.lock`, (text) => stampYarnLock(text, moves));
  return [...versions.values()].some(Boolean);
}
