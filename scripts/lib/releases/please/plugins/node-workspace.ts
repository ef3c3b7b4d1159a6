import { isAt, type Place, valueAt } from "../../../core/files/place.ts";
import { Drafts } from "../../stamp/drafts.ts";
import type { Plugin } from "../settings.ts";
import type { Standing } from "../standing.ts";
import { listedByKind, type Member, type Versions, type Workspace } from "./workspace.ts";

const KINDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

const withOperatorOf = (range: string, version: string) => (/^(\^|~|[<>]=?)/.exec(range)?.[0] ?? "") + version;

/** `workspace:*` and `file:…` follow by themselves. */
const hasProtocol = (range: string) => /^[a-z]+:/.test(range);

export function nodeWorkspace({ updatePeerDependencies }: Plugin, standings: readonly Standing[]): Workspace {
  const original = new Drafts();
  const kinds = KINDS.filter((kind) => updatePeerDependencies || kind !== "peerDependencies");
  const manifestOf = (folder: string) => original.places(`${folder}/package.json`);
  const rangesOf = (folder: string) =>
    kinds.flatMap((kind) => manifestOf(folder).filter(({ path }) => path.length === 2 && path[0] === kind));

  const members = standings
    .filter(({ typeName }) => typeName === "node")
    .map(({ folder }) => ({
      name: valueAt(manifestOf(folder), "name") ?? folder,
      folder,
      version: valueAt(manifestOf(folder), "version") ?? "0.0.0",
      needs: rangesOf(folder).map(({ path }) => `${path[1]}`),
    }));

  /** The new value of a place in a package's manifest, or in its entry of the lockfile. */
  function valueFor({ path, value }: Pick<Place, "path" | "value">, { name }: Member, versions: Versions) {
    const [key, dependency] = path;
    if (path.length === 1) return key === "version" && versions.get(name);
    const version = path.length === 2 && kinds.includes(`${key}`) && versions.get(`${dependency}`);
    return version && !hasProtocol(value) && withOperatorOf(value, version);
  }

  return {
    releaseTypes: ["node"],
    members,
    notesOn: ({ folder }, versions) =>
      listedByKind(
        rangesOf(folder).flatMap(({ path: [kind, name], value }) => {
          const version = versions.get(`${name}`);
          const range = version && withOperatorOf(value, version);
          if (!range || range === value) return [];
          const from = hasProtocol(value) ? "" : ` from ${value}`;
          return { kind: `${kind}`, line: `${name} bumped${from} to ${range}` };
        }),
      ),
    write(drafts, member, versions) {
      const { folder } = member;
      drafts.set(`${folder}/package.json`, (place) => valueFor(place, member, versions));
      drafts.set("package-lock.json", (place) => {
        const isOwn = isAt({ ...place, path: place.path.slice(0, 2) }, "packages", folder === "." ? "" : folder);
        return isOwn && valueFor({ ...place, path: place.path.slice(2) }, member, versions);
      });
    },
  };
}
