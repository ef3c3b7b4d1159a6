// https://doc.rust-lang.org/cargo/reference/workspaces.html
import { posix } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { isAt, itemsAt, type Place, valueAt } from "../../core/files/place.ts";
import { readToml } from "../../core/files/toml-file.ts";
import type { Drafts, Stamper } from "./drafts.ts";
import { stampLock } from "./locks.ts";
import { foldersMatching } from "./members.ts";

/** A dependency by path names a version too, for when it is published, and Cargo holds the path to that. */
export interface Requirement {
  crate: string;
  /** Such as dev-dependencies. */
  kind: string;
  /** From the manifest's folder. */
  path: string;
  version?: Place;
}

const manifestIn = (folder: string) => posix.join(folder, "Cargo.toml");

export const crateIn = (drafts: Drafts, folder: string): string | undefined =>
  valueAt(drafts.places(manifestIn(folder)), "package", "name");

export function requirementsIn(drafts: Drafts, folder: string): Requirement[] {
  const places = drafts.places(manifestIn(folder));
  const paths = places.filter(({ path }) => path.at(-1) === "path" && `${path.at(-3)}`.endsWith("dependencies"));
  return paths.map(({ path, value }) => {
    const entry = path.slice(0, -1);
    return {
      crate: valueAt(places, ...entry, "package") ?? `${entry.at(-1)}`,
      kind: `${entry.at(-2)}`,
      path: value,
      version: places.find((place) => isAt(place, ...entry, "version")),
    };
  });
}

/** The folder, and its workspace's members: those that it lists, and what they depend on within it. */
export function cargoMembers(drafts: Drafts, root: string): string[] {
  const own = drafts.places(manifestIn(root));
  const isWithin = (folder: string, outer: string) => !`${posix.relative(outer, folder)}/`.startsWith("../");
  const listed = itemsAt(own, "workspace", "members");
  const isListedByName = (folder: string) => listed.some(({ value }) => posix.join(root, value, ".") === folder);
  const excluded = itemsAt(own, "workspace", "exclude").map(({ value }) => posix.join(root, value));
  const isWorkspace = own.length > 0 && "workspace" in readToml(manifestIn(root));
  const isMember = (folder: string) =>
    isListedByName(folder) ||
    (isWorkspace && isWithin(folder, root) && !excluded.some((each) => isWithin(folder, each)));

  const members = new Set<string>();
  function add(folder: string): void {
    if (members.has(folder)) return;
    members.add(folder);
    const needed = requirementsIn(drafts, folder).map(({ path }) => posix.join(folder, path, "."));
    for (const each of needed.filter(isMember)) add(each);
  }
  add(posix.normalize(root));
  for (const folder of foldersMatching(root, listed, "Cargo.toml").filter(isMember)) add(folder);
  return [...members];
}

export const inheritsVersion = (folder: string): boolean =>
  recordAt(recordAt(readToml(manifestIn(folder)), "package"), "version").workspace === true;

export const stampCrate = (drafts: Drafts, folder: string, version: string): boolean =>
  drafts.set(manifestIn(folder), (place) => isAt(place, "package", "version") && version);

/** `versions` are by crate. An operator such as `=` stays. */
export function stampRequirements(drafts: Drafts, folder: string, versions: ReadonlyMap<string, string>): void {
  drafts.edit(manifestIn(folder), () =>
    requirementsIn(drafts, folder).flatMap(({ crate, version: place }) => {
      const version = versions.get(crate);
      return place && version ? { ...place, text: (/^[=^~]/.exec(place.value)?.[0] ?? "") + version } : [];
    }),
  );
}

export const stampCargo: Stamper = (drafts, folder, version) => {
  const members = cargoMembers(drafts, folder);
  const isShared = drafts.set(manifestIn(folder), (place) => isAt(place, "workspace", "package", "version") && version);
  const stamped = members.filter((each) => stampCrate(drafts, each, version) || (isShared && inheritsVersion(each)));
  const versions = new Map(stamped.map((each) => [crateIn(drafts, each) ?? "", version]));
  for (const each of new Set([...members, ...cargoMembers(drafts, ".")])) stampRequirements(drafts, each, versions);
  for (const lock of new Set([posix.join(folder, "Cargo.lock"), "Cargo.lock"]))
    stampLock(drafts, lock, (name) => versions.get(name));
  return isShared || stamped.length > 0;
};
