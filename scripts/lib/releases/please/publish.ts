import { readTextFile } from "../../core/files/text-file.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { releasedTags } from "../../hosts/github/releases.ts";
import type { PublishOptions } from "../components/files.ts";
import { publishedOutputs } from "../components/outputs.ts";
import { publishReleases } from "../publishing/publisher.ts";
import { versionTags } from "../versions/tags.ts";
import { compareVersions } from "../versions/version.ts";
import { sectionIn } from "./changelog.ts";
import { nameOf } from "./packages.ts";
import { mergedReleaseOf, type Standing, survey } from "./standing.ts";
import { partsOf } from "./version.ts";

type Released = Standing & { version: string; commit: string };

const isOursToPublish = (standing: Standing): standing is Released =>
  Boolean(standing.version && standing.commit) && !standing.settings["skip-github-release"];

export const awaitsTag = (standing: Standing): standing is Released => isOursToPublish(standing) && !standing.tag;

function releaseOf({ prefix, version, commit, changelog, nameInTag, settings }: Released) {
  const { major, prerelease } = partsOf(version);
  const shown = (settings["include-v-in-release-name"] === false ? "" : "v") + version;
  return {
    prefix,
    version,
    commit,
    notes: sectionIn(readTextFile(changelog)?.text ?? "", version) ?? "",
    name: nameInTag ? `${nameInTag}: ${shown}` : shown,
    isDraft: settings.draft === true,
    isPrerelease: Boolean(prerelease) || (settings.prerelease === true && major === 0),
  };
}

export async function publish(repository: Repository, options: PublishOptions) {
  const [state, bench, github] = await Promise.all([
    survey(repository, options),
    Workbench.open(options.remote),
    connectIfPossible(),
  ]);
  const [tags, released] = await Promise.all([bench.remoteRefs("tags"), github && releasedTags(github)]);

  /** Only a release that a run of ours began is finished. Its tag is annotated, unlike Release Please's. */
  async function isUnfinished(standing: Released): Promise<boolean> {
    const tag = standing.prefix + standing.version;
    if (!standing.tag) return true;
    const placed = tags.get(tag);
    const isBegun = placed !== undefined && placed.id !== placed.commit && released?.has(tag) === false;
    return isBegun && (await mergedReleaseOf(state, standing, standing.version)) === standing.commit;
  }
  const due: Released[] = [];
  for (const standing of state.standings.filter(isOursToPublish)) if (await isUnfinished(standing)) due.push(standing);

  // Packages whose tags leave the component out may share one.
  const releases = new Map(due.map((standing) => [standing.prefix + standing.version, releaseOf(standing)]));
  const publishing = { bench, github, dryRun: options.dryRun, floats: options.floatingTags };
  const published = releases.size ? await publishReleases([...releases.values()], publishing) : [];
  const described = due.map((standing) => {
    const { path, prefix, version, commit } = standing;
    const earlier = versionTags(tags.keys(), prefix).findLast((each) => compareVersions(each.version, version) < 0);
    const { notes } = releaseOf(standing);
    return {
      path,
      component: nameOf(standing),
      previous: earlier?.version,
      version,
      tag: prefix + version,
      commit,
      notes,
    };
  });
  return publishedOutputs(described, published, options.dryRun);
}
