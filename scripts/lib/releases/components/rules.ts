// Whose rules a repository is released by: Slipway's own, or those of Release Please, which has the same files.
import { posix } from "node:path";
import { isRecord, recordAt, textAt } from "../../core/files/data.ts";
import { readTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { obtainHistory, readTags } from "../../hosts/git/tags.ts";
import { type ComponentOptions, openFile } from "./files.ts";

export interface Rules {
  name: "slipway" | "release-please";
  why: string;
}

const HEADING = /^#{1,3} .*\d+\.\d+\.\d.*/m;
const OWN_HEADING = /^## [^\s[]*\d+\.\d+\.\d\S* - \d{4}-\d\d-\d\d\s*$/;
/** Even a component's first tag comes with one. */
const OWN_FLOAT = /(^|[^\w.])v?\d+\.\d+$/;
const THEIR_HEADING = /^#+ \[?v?\d\S* \(\d{4}-\d\d-\d\d\)/;
const THEIR_COMMIT = /^chore\([^)]+\): release\b|^chore: release [^\s\d]+( \(#\d+\))?$|\brelease-please--branches--/m;

/** Each changes a version or a file there, and means nothing to Slipway's own rules. */
const THEIR_KEYS = [
  "bootstrap-sha",
  "changelog-path",
  "changelog-sections",
  "changelog-type",
  "draft",
  "extra-files",
  "initial-version",
  "last-release-sha",
  "plugins",
  "prerelease",
  "separate-pull-requests",
  "skip-changelog",
  "skip-snapshot",
  "versioning",
];

const newestHeading = (path: string) => HEADING.exec(readTextFile(path)?.text ?? "")?.[0] ?? "";

/** The newest evidence counts, so that a repository which has moved here stays with the rules that it has had since. */
async function rulesShown(repository: Repository, options: ComponentOptions, isOffline: boolean): Promise<Rules> {
  const config = (await openFile(options.config)).data.value;
  const packages = Object.entries(recordAt(config, "packages"));
  const keys = [config, ...packages.map(([, own]) => own)].flatMap((each) => (isRecord(each) ? Object.keys(each) : []));
  if (keys.includes("include-paths")) return { name: "slipway", why: "the config has include-paths" };

  const shared = options.changelogFile ?? "CHANGELOG.md";
  const manifest = (await openFile(options.manifest)).file.name;
  if (!isOffline) await obtainHistory(repository, [], false);
  const messages = await repository.ask(["--literal-pathspecs", "log", "-z", "--format=%B", "-20", "--", manifest]);
  const isOwnCommit = (message: string) =>
    /^chore: release (\S*\d+\.\d+\.\d|\d+ components)/.test(message) && message.includes("Slipway-Generated");
  const lastRelease = messages?.split("\0").find((message) => isOwnCommit(message) || THEIR_COMMIT.test(message));
  if (OWN_HEADING.test(newestHeading(shared)) && !(lastRelease && !isOwnCommit(lastRelease)))
    return { name: "slipway", why: `the newest release in ${shared} was made by them` };

  const changelogs = packages.map(([path, own]) =>
    posix.join(path, textAt(own, "changelog-path") ?? textAt(config, "changelog-path") ?? "CHANGELOG.md"),
  );
  const theirs = changelogs.find((path) => THEIR_HEADING.test(newestHeading(path)));
  if (theirs) return { name: "release-please", why: `${theirs} has their form` };
  if (lastRelease && !isOwnCommit(lastRelease))
    return { name: "release-please", why: "the last release commit is theirs" };
  const tags = isOffline ? await repository.list(["tag", "--list"]) : [...(await readTags(repository)).keys()];
  if (tags.some((tag) => OWN_FLOAT.test(tag)))
    return { name: "slipway", why: "there are floating tags, and no release by Release Please" };
  const key = keys.find((each) => THEIR_KEYS.includes(each));
  if (key) return { name: "release-please", why: `the config has ${key}` };
  return { name: "slipway", why: "nothing here shows Release Please's" };
}

export async function rulesOf(
  repository: Repository,
  options: ComponentOptions,
  { isOffline = false } = {},
): Promise<Rules> {
  const { rules = "auto", releaseType, packagePath, settings } = options;
  if (!releaseType && (packagePath || settings))
    throw new UsageError("package-path and settings go with release-type.");
  if (releaseType && rules === "slipway")
    throw new UsageError("Slipway's own rules need a config in place of release-type.");
  if (releaseType) return { name: "release-please", why: "a release-type stands in for the config" };
  if (rules === "auto") return rulesShown(repository, options, isOffline);
  return { name: rules === "slipway" ? rules : "release-please", why: "the input rules says so" };
}

export const sentenceFor = ({ name, why }: Rules): string =>
  `${name === "slipway" ? "Slipway's own" : "Release Please's"} rules apply: ${why}.`;
