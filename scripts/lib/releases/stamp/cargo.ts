import { posix } from "node:path";
import type { Drafts, Stamper } from "./drafts.ts";
import { lockedPackages, textsIn } from "./toml.ts";

const textsOf = (drafts: Drafts, manifest: string) => textsIn(drafts.read(manifest)?.text ?? "");

/** The folder's own manifest, and those of its workspace's members. */
function manifestsFrom(drafts: Drafts, folder: string): string[] {
  const own = posix.join(folder, "Cargo.toml");
  const members = textsOf(drafts, own)
    .filter(({ key }) => key === "workspace.members")
    .flatMap(({ value }) => [...new Bun.Glob(posix.join(folder, value, "Cargo.toml")).scanSync()]);
  return [...new Set([own, ...members])];
}

/** A dependency by path names a version too, for when it is published, and Cargo holds the path to that. */
function stampRequirements(drafts: Drafts, manifest: string, crates: Set<string>, version: string): void {
  drafts.edit(manifest, (text) => {
    const texts = textsIn(text);
    const byKey = new Map(texts.map(({ key, value }) => [key, value]));
    return texts.flatMap((place) => {
      const [, entry, name = ""] = /^(.*dependencies\.([^.]+))\.version$/.exec(place.key) ?? [];
      const isOwn = entry && byKey.has(`${entry}.path`) && crates.has(byKey.get(`${entry}.package`) ?? name);
      return isOwn ? { ...place, text: (/^[=^~]/.exec(place.value)?.[0] ?? "") + version } : [];
    });
  });
}

function stampLock(text: string, crates: Set<string>, version: string) {
  const own = lockedPackages(text).filter(
    (entry) => crates.has(entry.get("name")?.value ?? "") && !entry.has("source"),
  );
  // Where a crate is locked in two versions, those that use it say which.
  const uses = new Map(own.map((entry) => [`${entry.get("name")?.value} ${entry.get("version")?.value}`, entry]));
  return [
    ...own.flatMap((entry) => entry.get("version") ?? []).map((place) => ({ ...place, text: version })),
    ...textsIn(text)
      .filter(({ key, value }) => key === "package.dependencies" && uses.has(value))
      .map((place) => ({ ...place, text: place.value.replace(/\S+$/, version) })),
  ];
}

export const stampCargo: Stamper = (drafts, folder, version) => {
  const stampKey = (manifest: string, wanted: string) =>
    drafts.edit(manifest, (text) =>
      textsIn(text).flatMap((place) => (place.key === wanted ? { ...place, text: version } : [])),
    );
  const manifests = manifestsFrom(drafts, folder);
  const isShared = stampKey(`${folder}/Cargo.toml`, "workspace.package.version");
  const inherits = (manifest: string) =>
    /^\s*version(\.|\s*=\s*\{\s*)workspace\b/m.test(drafts.read(manifest)?.text ?? "");
  const stamped = manifests.filter(
    (manifest) => stampKey(manifest, "package.version") || (isShared && inherits(manifest)),
  );
  const crates = new Set(
    stamped.flatMap((manifest) => textsOf(drafts, manifest).find(({ key }) => key === "package.name")?.value ?? []),
  );
  for (const manifest of new Set([...manifests, ...manifestsFrom(drafts, ".")]))
    stampRequirements(drafts, manifest, crates, version);
  for (const lock of new Set([posix.join(folder, "Cargo.lock"), "Cargo.lock"]))
    drafts.edit(lock, (text) => stampLock(text, crates, version));
  return isShared || stamped.length > 0;
};
