// Cargo's and uv's lockfiles, which share their form: a list of tables called package.
import { isAt, type Place, valueAt } from "../../core/files/place.ts";
import type { Drafts } from "./drafts.ts";

const SOURCES_OUTSIDE = [["source"], ["source", "registry"], ["source", "git"], ["source", "url"]];

/** `versionOf` is asked only for the packages that come from this repository. */
export function stampLock(drafts: Drafts, lock: string, versionOf: (name: string) => string | undefined): void {
  const ofPackages = drafts.places(lock).filter(({ path }) => path[0] === "package");
  const versions = new Map<Place, string>();
  /** Where a crate is locked in two versions, those that use it say which, as "name version". */
  const uses = new Map<string, string>();
  for (const [index = 0, entry] of Map.groupBy(ofPackages, ({ path }) => path[1])) {
    const name = valueAt(entry, "package", index, "name") ?? "";
    const place = entry.find((each) => isAt(each, "package", index, "version"));
    const isOwn = SOURCES_OUTSIDE.every((key) => valueAt(entry, "package", index, ...key) === undefined);
    const version = isOwn && versionOf(name);
    if (!place || !version) continue;
    versions.set(place, version);
    uses.set(`${name} ${place.value}`, `${name} ${version}`);
  }
  drafts.set(lock, (place) => versions.get(place) ?? (place.path[2] === "dependencies" && uses.get(place.value)));
}
