// From the packages' changes to what is due, through the config's plugins.
import { readTextFile } from "../../core/files/text-file.ts";
import { log } from "../../core/messages/log.ts";
import { serverUrl } from "../../core/system/environment.ts";
import { trackedFiles } from "../../hosts/git/diff.ts";
import { remoteSlug } from "../../hosts/git/remote.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { goModuleIn, goObjection } from "../../projects/manifests/go-module.ts";
import { Drafts } from "../stamp/drafts.ts";
import { type Candidate, releaseFor, snapshotFor } from "./candidates.ts";
import { sectionIn } from "./changelog.ts";
import type { Change } from "./changes.ts";
import { stampVersion } from "./files.ts";
import { changesOf } from "./history.ts";
import type { Links } from "./notes.ts";
import { nameOf } from "./packages.ts";
import { cargoWorkspace } from "./plugins/cargo-workspace.ts";
import { linkVersions } from "./plugins/linked-versions.ts";
import { mavenWorkspace } from "./plugins/maven-workspace.ts";
import { nodeWorkspace } from "./plugins/node-workspace.ts";
import { inSentenceCase } from "./plugins/sentence-case.ts";
import { type Linked, linkWorkspace, type Workspace } from "./plugins/workspace.ts";
import { type Plugin, pluginsOf } from "./settings.ts";
import type { Standing, Survey } from "./standing.ts";
import { isSnapshot } from "./version.ts";

export interface Due {
  candidates: Candidate[];
  workspaces: Linked[];
  /** Why a package that has changes waits. */
  held: string[];
  links: Links;
  /** The repository's files. */
  paths: readonly string[];
}

function workspaceOf(plugin: Plugin, standings: readonly Standing[], paths: readonly string[]): Workspace | undefined {
  if (plugin.type === "node-workspace") return nodeWorkspace(plugin, standings);
  if (plugin.type === "cargo-workspace") return cargoWorkspace();
  return plugin.type === "maven-workspace" ? mavenWorkspace(paths) : undefined;
}

/** Files that are at their snapshot already need none, however they got there. */
async function candidateFor(standing: Standing, changes: Change[], links: Links, paths: readonly string[]) {
  const snapshot = snapshotFor(standing, changes);
  const drafts = new Drafts();
  if (snapshot) await stampVersion(drafts, snapshot, paths);
  return drafts.changed.length ? snapshot : releaseFor(standing, changes, links);
}

const isLogged = ({ changelog }: Standing, version: string) =>
  sectionIn(readTextFile(changelog)?.text ?? "", version) !== undefined;

function objectionTo({ standing, version }: Candidate): string | undefined {
  if (version === standing.version && (standing.commit || isLogged(standing, version)))
    return `${nameOf(standing)} is to be released as ${version}, and is at that already.`;
  return standing.typeName === "go" ? goObjection(goModuleIn(standing.folder), standing.version, version) : undefined;
}

export async function findDue(state: Survey, github: GitHub | undefined): Promise<Due> {
  const { config, standings, repository } = state;
  const plugins = pluginsOf(config);
  const ofType = (wanted: string) => plugins.filter(({ type }) => type === wanted);
  const links = {
    host: serverUrl(),
    slug: github?.slug ?? (await remoteSlug().catch(() => undefined)) ?? "OWNER/NAME",
  };
  const { paths } = await trackedFiles(repository);

  const changes = await changesOf(state, github);
  for (const plugin of ofType("sentence-case"))
    for (const [standing, own] of changes)
      changes.set(
        standing,
        own.map((change) => inSentenceCase(change, plugin)),
      );
  const found = await Promise.all([...changes].map(([standing, own]) => candidateFor(standing, own, links, paths)));

  const wanted = found.filter((candidate) => candidate !== undefined);
  const held = wanted.flatMap((candidate) => objectionTo(candidate) ?? []);
  for (const objection of held) log.warning(objection);
  let candidates = wanted.filter((candidate) => !objectionTo(candidate));

  const snapshots = candidates.filter(({ version }) => isSnapshot(version));
  if (snapshots.length && ofType("group-priority").some(({ groups }) => groups?.includes("snapshot")))
    candidates = snapshots;
  for (const plugin of ofType("linked-versions")) candidates = linkVersions(plugin, candidates, changes, links);
  const workspaces: Linked[] = [];
  for (const plugin of plugins) {
    const workspace = workspaceOf(plugin, standings, paths);
    if (!workspace) continue;
    const linked = linkWorkspace(workspace, plugin, candidates, standings);
    workspaces.push(linked);
    candidates = linked.candidates;
  }
  const inOrder = standings.flatMap((standing) => candidates.filter((each) => each.standing === standing));
  return { candidates: inOrder, workspaces, held, links, paths };
}
