import { Failure, UsageError } from "../../core/messages/errors.ts";
import { isLatest, type VersionTag, versionTags } from "../versions/tags.ts";
import { compareVersions, isStable } from "../versions/version.ts";

export interface TrainOptions {
  promote: boolean;
  tagPrefix?: string;
  developmentBranch: string;
  releaseBranchPrefix: string;
}

interface Stop {
  /** For a development build, without its number. */
  version: string;
  line: string;
  isRelease: boolean;
  isLatest: boolean;
  /** The highest tag below the version. */
  previous?: VersionTag;
  /** What the notes start from. */
  baseline?: VersionTag;
}

export const trainTags = (names: Iterable<string>, prefix = ""): VersionTag[] =>
  versionTags(names, prefix).filter(({ version }) => /^\d+\.\d+\.(\d+|0-rc\.\d+)$/.test(version));

function lineOf(branch: string, { releaseBranchPrefix }: TrainOptions): string | undefined {
  const line = branch.startsWith(releaseBranchPrefix) ? branch.slice(releaseBranchPrefix.length) : undefined;
  if (line === undefined || /^(0|[1-9]\d*)\.(0|[1-9]\d*)$/.test(line)) return line;
  if (/^v?\d/.test(line))
    throw new UsageError(
      `A release branch is named ${releaseBranchPrefix}X.Y, as in ${releaseBranchPrefix}1.4; this is ${branch}.`,
    );
  return undefined;
}

const increment = (version: string) => version.replace(/\d+$/, (last) => String(Number(last) + 1));

function nextOnLine(line: string, tags: VersionTag[], atHead: VersionTag[], promote: boolean): string {
  // A commit that has its tag keeps it, which is what lets a re-run finish the same release.
  const own = atHead.at(-1)?.version;
  const last = tags.at(-1)?.version;
  if (own && (isStable(own) || !promote)) return own;
  if (last && isStable(last)) return increment(last);
  if (promote) return `${line}.0`;
  return last ? increment(last) : `${line}.0-rc.0`;
}

/** Where the train stands on this branch. `atHead` tells the tags that are on the commit itself. */
export function findStop(
  branch: string,
  tags: VersionTag[],
  atHead: (tag: VersionTag) => boolean,
  options: TrainOptions,
): Stop {
  const line = lineOf(branch, options);
  const stable = (candidates: VersionTag[]) => candidates.findLast(({ version }) => isStable(version));
  if (!line) {
    if (options.promote)
      throw new UsageError(
        `Only a release branch, ${options.releaseBranchPrefix}X.Y, can be promoted; this is ${branch}.`,
      );
    const previous = tags.at(-1);
    const next = increment(previous?.version.match(/^\d+\.\d+/)?.[0] ?? "0.0");
    return {
      version: `${next}.0-dev`,
      line: next,
      isRelease: false,
      isLatest: false,
      previous,
      baseline: stable(tags),
    };
  }
  const onLine = tags.filter(({ version }) => version.startsWith(`${line}.`));
  const version = nextOnLine(line, onLine, onLine.filter(atHead), options.promote);
  const below = tags.filter((tag) => compareVersions(tag.version, version) < 0);
  const baseline = /-rc\.[1-9]/.test(version) ? below.at(-1) : stable(below);
  return { version, line, isRelease: true, isLatest: isLatest(version, tags), previous: below.at(-1), baseline };
}

export const overtaken = (tag: string): Failure =>
  new Failure(
    `${tag} was released from a later commit, so this one would give older code a higher version. Release the branch's tip.`,
  );

/** `1.1.0rc1`, `1.1.0.dev42` */
export const asPep440 = (version: string): string => version.replace("-rc.", "rc").replace("-dev.", ".dev");
