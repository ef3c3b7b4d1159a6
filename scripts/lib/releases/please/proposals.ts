// The release pull requests, under the branches and titles that Release Please gives them.
import type { TextFile } from "../../core/files/text-file.ts";
import { log } from "../../core/messages/log.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { Drafts } from "../stamp/drafts.ts";
import type { Candidate } from "./candidates.ts";
import { withSection } from "./changelog.ts";
import type { Due } from "./due.ts";
import { stampVersion } from "./files.ts";
import { withKey } from "./json-keys.ts";
import { headingFor } from "./notes.ts";
import { nameOf } from "./packages.ts";
import type { Survey } from "./standing.ts";
import { isSnapshot } from "./version.ts";

export interface Proposal {
  branch: string;
  title: string;
  body: string;
  isDraft: boolean;
  candidates: Candidate[];
  files: TextFile[];
}

interface Proposing {
  state: Survey;
  due: Due;
  base: string;
  github?: GitHub;
}

const placeholder = (name: string) => `\${${name}}`;
const OWN_TITLE = `chore${placeholder("scope")}: release${placeholder("component")} ${placeholder("version")}`;
const COMMON_TITLE = `chore: release ${placeholder("branch")}`;

/** With release-type it decides nothing, and is still kept up to date where it exists. */
const UNREAD_MANIFEST = ".release-please-manifest.json";

export const commonBranch = (base: string): string => `release-please--branches--${base}`;

function titleFrom(pattern: string, base: string, candidate?: Candidate): string {
  const { nameInTag = "", settings } = candidate?.standing ?? {};
  const values: Record<string, string> = {
    scope: `(${base})`,
    branch: base,
    component: nameInTag && (settings?.["component-no-space"] ? nameInTag : ` ${nameInTag}`),
    version: candidate?.version ?? "",
  };
  return pattern.replace(/\$\{(\w+)\}/g, (typed, name) => values[name] ?? typed).trim();
}

function placeOf(candidate: Candidate, { state, due, base }: Proposing): { branch: string; title: string } {
  const { config, standings } = state;
  const { standing, group } = candidate;
  const common = commonBranch(base);
  const areSeparate = config["separate-pull-requests"] ?? standings.length === 1;
  if (group?.name && areSeparate) {
    const branch = `${common}--groups--${group.name.replace(/\W+/g, "-")}`;
    return { branch, title: `chore(${base}): release ${group.name} libraries` };
  }
  const isAlone = standings.length === 1 || !group;
  if (isAlone && (areSeparate || standing.settings["separate-pull-requests"])) {
    const branch = standing.component ? `${common}--components--${standing.component}` : common;
    return { branch, title: titleFrom(standing.settings["pull-request-title-pattern"] || OWN_TITLE, base, candidate) };
  }
  const root = due.candidates.find((each) => each.standing.folder === ".");
  return { branch: common, title: titleFrom(config["group-pull-request-title-pattern"] || COMMON_TITLE, base, root) };
}

async function notesByGitHub({ standing, version, notes }: Candidate, { github, base }: Proposing): Promise<string> {
  if (!github) {
    log.notice("Without a token, these notes stand in for GitHub's own, which changelog-type asks for.");
    return notes;
  }
  const range = { tag_name: standing.prefix + version, previous_tag_name: standing.tag, target_commitish: base };
  return (await github.api.repos.generateReleaseNotes({ ...github.repo, ...range })).data.body;
}

async function sectionOf(candidate: Candidate, proposing: Proposing): Promise<string> {
  const { standing, version, notes } = candidate;
  const { settings, prefix } = standing;
  const { links } = proposing.due;
  const next = prefix + version;
  if (settings["changelog-type"] === "github")
    return `${headingFor(version, { next }, links)}\n\n${await notesByGitHub(candidate, proposing)}`.trim();
  const previous = standing.tag ?? (standing.version && prefix + standing.version);
  const heading = headingFor(version, { previous, next }, { ...links, host: settings["changelog-host"] ?? links.host });
  return `${heading}\n\n\n${notes}`.trim();
}

async function contentOf(candidates: Candidate[], proposing: Proposing) {
  const { state, due } = proposing;
  const drafts = new Drafts();
  const parts: string[] = [];
  for (const candidate of candidates) {
    const { standing, version } = candidate;
    await stampVersion(drafts, candidate, due.paths);
    if (isSnapshot(version)) {
      parts.push(`${nameOf(standing)} goes on as ${version}. Merging this releases nothing.`);
      continue;
    }
    const section = await sectionOf(candidate, proposing);
    parts.push(candidates.length > 1 ? `# ${nameOf(standing)}\n\n${section}` : section);
    if (!standing.settings["skip-changelog"])
      drafts.write(standing.changelog, withSection(drafts.read(standing.changelog)?.text ?? "", section));
    const manifest = drafts.read(state.manifest?.name ?? UNREAD_MANIFEST);
    if (manifest) drafts.write(manifest.name, withKey(manifest.text, [standing.path], version));
  }
  for (const workspace of due.workspaces) workspace.write(drafts, candidates);

  const { settings } = candidates[0]?.standing ?? {};
  const body = [settings?.["pull-request-header"], ...parts, settings?.["pull-request-footer"]].filter(Boolean);
  return { files: drafts.changed, body: body.join("\n\n") };
}

export async function proposalsFor(proposing: Proposing): Promise<Proposal[]> {
  const proposals: Proposal[] = [];
  for (const candidates of Map.groupBy(proposing.due.candidates, (each) => placeOf(each, proposing).branch).values()) {
    const place = placeOf(candidates[0] as Candidate, proposing);
    const isDraft = candidates.every(({ standing }) => standing.settings["draft-pull-request"]);
    proposals.push({ ...place, isDraft, candidates, ...(await contentOf(candidates, proposing)) });
  }
  return proposals;
}
