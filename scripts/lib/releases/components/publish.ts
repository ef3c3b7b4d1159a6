import { Workbench } from "../../hosts/git/workbench.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { releasedTags } from "../../hosts/github/releases.ts";
import { publishReleases } from "../publishing/publisher.ts";
import { floatsOf, versionTags } from "../versions/tags.ts";
import { commitsOfSpans } from "./history.ts";
import { describe, notesOf } from "./plan.ts";
import { type ComponentOptions, type Standing, survey } from "./standing.ts";

export async function publish(options: ComponentOptions & { remote?: string; dryRun: boolean }) {
  const [{ repository, standings }, bench, github] = await Promise.all([
    survey(options),
    Workbench.open(options.remote),
    connectIfPossible(),
  ]);
  const [tags, released] = await Promise.all([bench.remoteRefs("tags"), github && releasedTags(github)]);
  function isUnfinished({ prefix, version, commit }: Standing): boolean {
    const names = [version, ...floatsOf(version, versionTags(tags.keys(), prefix))];
    return (
      names.some((name) => tags.get(prefix + name)?.commit !== commit) || released?.has(prefix + version) === false
    );
  }
  const due = standings.flatMap((standing) =>
    standing.commit && isUnfinished(standing) ? { ...standing, commit: standing.commit } : [],
  );
  const spans = await commitsOfSpans(
    repository,
    due.map(({ patterns, earlier, commit }) => ({ patterns, from: earlier?.commit, to: commit })),
  );
  const releases = due.map((standing, at) => ({ ...standing, notes: notesOf(spans[at] ?? [], 2) }));
  const published = releases.length
    ? await publishReleases(releases, { bench, github, dryRun: options.dryRun, floats: true })
    : [];
  return {
    outputs: { releases: due.map((standing) => describe(standing, standing.earlier?.version, standing.version)) },
    report:
      published
        .map(({ tag, url }) => `${options.dryRun ? "Would publish" : "Published"} ${tag}. ${url}`.trim())
        .join("\n") || "Every version in the manifest is published.",
  };
}
