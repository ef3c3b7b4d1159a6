import { valueAt } from "../../../core/files/place.ts";
import { UsageError } from "../../../core/messages/errors.ts";
import { cargoMembers, crateIn, requirementsIn, stampCrate, stampRequirements } from "../../stamp/cargo.ts";
import { Drafts } from "../../stamp/drafts.ts";
import { stampLock } from "../../stamp/locks.ts";
import { listedByKind, type Member, type Workspace } from "./workspace.ts";

function memberIn(drafts: Drafts, folder: string): Member[] {
  const name = crateIn(drafts, folder);
  if (!name) return [];
  const file = `${folder}/Cargo.toml`;
  const version = valueAt(drafts.places(file), "package", "version");
  if (!version)
    throw new UsageError("With the plugin cargo-workspace, each crate needs a version of its own.", { file });
  return [{ name, folder, version, needs: requirementsIn(drafts, folder).map(({ crate }) => crate) }];
}

export function cargoWorkspace(): Workspace {
  const original = new Drafts();
  return {
    releaseTypes: ["rust"],
    members: cargoMembers(original, ".").flatMap((folder) => memberIn(original, folder)),
    notesOn: ({ folder }, versions) =>
      listedByKind(
        requirementsIn(original, folder).flatMap(({ crate, kind, version: place }) => {
          const version = versions.get(crate);
          return place && version ? { kind, line: `${crate} bumped from ${place.value} to ${version}` } : [];
        }),
      ),
    write(drafts, { name, folder }, versions) {
      const version = versions.get(name) ?? "";
      stampCrate(drafts, folder, version);
      // The root may hold requirements for all.
      for (const each of new Set([folder, "."])) stampRequirements(drafts, each, versions);
      stampLock(drafts, "Cargo.lock", (crate) => (crate === name ? version : undefined));
    },
  };
}
