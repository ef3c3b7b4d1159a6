// What each type of rule gives for an event, before prefixes and suffixes.
import { messageOf, UsageError } from "../../core/messages/errors.ts";
import { branchOf, gitTagOf, type Occasion, pullNumberOf, STAMPS } from "./occasion.ts";
import type { Rule, RuleType } from "./rule-lines.ts";
import type { Tag } from "./tag.ts";
import { fill, placeholdersIn, type Variables } from "./template.ts";
import { numbersOf, versionIn } from "./version-order.ts";

export interface Yield {
  text: string;
  /** On a release. On any other event nothing is a version, and what would be one follows the branch. */
  kind: Tag["kind"];
  /** Whether `latest=auto` adds latest, if this is the first rule to give a tag. */
  isLatest?: boolean;
  /** The prefix that it has unless its line gives another. */
  prefix?: string;
  /** For a floating tag: the leading numbers that it stands for. */
  line?: number[];
}

type Apply = (rule: Rule, occasion: Occasion, variables: Variables) => Yield | undefined;

function expressionOf(pattern: string, { line }: Rule): RegExp {
  const [, source = pattern, flags] = /^\/(.+)\/(.*)$/.exec(pattern) ?? [];
  try {
    return new RegExp(source, flags);
  } catch (error) {
    throw new UsageError(`${JSON.stringify(line)} has a faulty pattern: ${messageOf(error)}.`);
  }
}

/** What a semver or pep440 rule takes for the version. */
function versionText(rule: Rule, occasion: Occasion, variables: Variables): string {
  const { value, match } = rule.attributes;
  const text = value ? fill(value, variables) : gitTagOf(occasion);
  const matched = match ? text.match(expressionOf(match, rule))?.[1] : undefined;
  return (matched ?? (value ? text : (occasion.ownVersion ?? text))).replaceAll("/", "-");
}

type Version = Record<"raw" | "version" | "major" | "minor" | "patch", string>;

/** A prerelease is never shortened, or it would take a stable version's tags. */
function applyPattern({ attributes: { pattern = "" } }: Rule, version: Version, isStable: boolean): Yield {
  const names = placeholdersIn(pattern);
  const text = fill(pattern, version);
  if (!isStable)
    return { text: text === version.raw && `${names}` === "raw" ? text : version.version, kind: "version" };
  if (names.some((name) => ["raw", "version", "patch"].includes(name)))
    return { text, kind: "version", isLatest: true };
  const depth = names.includes("minor") ? 2 : Number(names.includes("major"));
  return { text, kind: "floating", isLatest: true, line: numbersOf(version.version).slice(0, depth) };
}

const semver: Apply = (rule, occasion, variables) => {
  const parse: typeof import("semver/functions/parse") = require("semver/functions/parse");
  const raw = versionText(rule, occasion, variables);
  const parsed = parse(raw);
  if (!parsed) return undefined;
  const { version, major, minor, patch, prerelease } = parsed;
  return applyPattern(
    rule,
    { raw, version, major: `${major}`, minor: `${minor}`, patch: `${patch}` },
    !prerelease.length,
  );
};

const pep440: Apply = (rule, occasion, variables) => {
  const { clean, parse }: typeof import("@renovatebot/pep440") = require("@renovatebot/pep440");
  const raw = versionText(rule, occasion, variables);
  const parsed = parse(raw);
  if (!parsed) return undefined;
  const [major = "0", minor = "0", patch = "0"] = parsed.release.map(String);
  const isStable = !parsed.pre && !parsed.post && !parsed.dev;
  return applyPattern(rule, { raw, version: clean(raw) ?? raw, major, minor, patch }, isStable);
};

/** A git tag such as `nightly` is no version, and is meant to move. */
function kindOfText(text: string, occasion: Occasion): Tag["kind"] {
  const version = versionIn(gitTagOf(occasion));
  return version && text.includes(version) ? "version" : "floating";
}

const match: Apply = (rule, occasion, variables) => {
  const { value, pattern = "", group = "0" } = rule.attributes;
  if (!value && !gitTagOf(occasion)) return undefined;
  const subject = value ? fill(value, variables) : gitTagOf(occasion);
  const text = subject.match(expressionOf(pattern, rule))?.[Number(group)];
  if (text === undefined) return undefined;
  return { text, kind: kindOfText(text, occasion), isLatest: true, line: numbersOf(text) };
};

const ref: Apply = ({ attributes: { event } }, occasion) => {
  const tag = gitTagOf(occasion);
  if (event === "tag") return tag ? { text: tag, kind: kindOfText(tag, occasion), isLatest: true } : undefined;
  const text = event === "pr" ? pullNumberOf(occasion) : branchOf(occasion);
  return text ? { text, kind: "branch", prefix: event === "pr" ? "pr-" : undefined } : undefined;
};

const edge: Apply = ({ attributes }, occasion) =>
  branchOf(occasion) === (attributes.branch || occasion.defaultBranch) ? { text: "edge", kind: "branch" } : undefined;

const schedule: Apply = ({ attributes: { pattern = "nightly" } }, { event }, variables) =>
  event === "schedule" ? { text: fill(pattern, variables), kind: "branch" } : undefined;

const raw: Apply = ({ attributes: { value = "" } }, occasion, variables) => {
  const text = fill(value, variables);
  const stamps = gitTagOf(occasion) ? STAMPS : [...STAMPS, "describe"];
  const isUnique = placeholdersIn(value).some((name) => stamps.includes(name));
  return { text, kind: isUnique ? "commit" : kindOfText(text, occasion) };
};

const sha: Apply = ({ attributes: { format } }, { commit, shortLength }) =>
  commit
    ? { text: format === "long" ? commit : commit.slice(0, shortLength), kind: "commit", prefix: "sha-" }
    : undefined;

export const RULE_TYPES: Record<RuleType, Apply> = { semver, pep440, match, ref, edge, schedule, raw, sha };
