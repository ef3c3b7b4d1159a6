import { Workbench } from "../../hosts/git/workbench.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { releasedTags } from "../../hosts/github/releases.ts";
import { publishReleases } from "../publishing/publisher.ts";
import { floatsOf, versionTags } from "../versions/tags.ts";
import type { PublishOptions } from "./files.ts";
import { commitsOfSpans } from "./history.ts";
import { publishedOutputs } from "./outputs.ts";
import { notesOf } from "./plan.ts";
import { type Standing, survey } from "./standing.ts";

export async function publish(options: PublishOptions) {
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
  const described = releases.map(({ key, name, earlier, prefix, version, commit, notes }) => {
    return { path: key, component: name, previous: earlier?.version, version, tag: prefix + version, commit, notes };
  });
  return publishedOutputs(described, published, options.dryRun);
}
