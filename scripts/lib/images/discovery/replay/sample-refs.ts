// Names of branches and tags that a repository's workflows listen for.
import { isRecord, recordAt } from "../../../core/files/data.ts";
import {
  eventsOf,
  listed,
  listensFor,
  matchesFilter,
  piecesOfFilter,
  type WorkflowEvent,
} from "../../../projects/workflows/events.ts";
import { SAMPLE } from "./sample-values.ts";

export interface SampleTag {
  tag: string;
  /** What comes before the version. */
  prefix: string;
  /** What it shares with the tags that it stands for. */
  start: string;
  /** The word that makes it a prerelease. */
  prerelease?: string;
}

/** Some of these are also names of branches, unless they follow a hyphen. */
const PRERELEASE_WORD = /(?<![a-z])(alpha|beta)(?![a-z])|(?<=-)(dev|pre|next|canary)(?=[.'*[])/g;
const MOST_SPELLINGS = 24;
const RECENT_TAGS = 5;

/** A sample's numbers have five digits, which a filter that counts digits would shut out. */
const withAnyDigits = (filter: string) => filter.replace(/(?:\d*\[\d-\d\][+?]?)+/g, "[0-9]+");

/** The workflow with tag filters that a sample can pass. */
export function openToSamples(workflow: unknown): unknown {
  const events = eventsOf(workflow);
  const push = recordAt(events, "push");
  if (!push.tags || !isRecord(workflow)) return workflow;
  return { ...workflow, on: { ...events, push: { ...push, tags: listed(push.tags).map(withAnyDigits) } } };
}

export const listensForSample = (workflow: unknown, event: WorkflowEvent): boolean =>
  listensFor(openToSamples(workflow), event);

/** A name that the filter lets through, with `wildcard` for each star. */
export function instanceOf(filter: string, wildcard: string): string {
  const textFor = (piece: string) => {
    if (piece.startsWith("*")) return wildcard;
    if (piece.length > 1 && piece.endsWith("?")) return "";
    return piece.startsWith("[") ? (/\d/.test(piece) ? "71717" : piece.charAt(1)) : piece.replace(/^\\|(?<=.)\+$/g, "");
  };
  return piecesOfFilter(filter).map(textFor).join("");
}

export const filtersOf = (workflows: unknown[], event: string, kind: string) =>
  workflows
    .flatMap((workflow) => listed(recordAt(eventsOf(workflow), event)[kind]))
    .map((each) => each.replace(/^!/, ""));

const spelled = (prefix: string, major?: string): SampleTag => ({
  tag: prefix + (major ? SAMPLE.version.replace(/^\d+/, major) : SAMPLE.version),
  prefix,
  start: major ? `${prefix}${major}.` : prefix,
});

/** A tag that the filter lets through, in one of the usual spellings if it can be. */
function tagFor(filter: string, usual: string[]): SampleTag {
  const typed = filter.replace(/^\*+(?=[/@-])/, "app").replace(/[*[\d].*/, "");
  const major = /^\d+(?=\.)/.exec(filter.slice(typed.length))?.[0];
  const ends = ["", ...["rc", ...(filter.match(PRERELEASE_WORD) ?? [])].map((word) => `-${word}.4`)];
  const passes = ({ tag }: SampleTag) => ends.some((end) => matchesFilter(filter, tag + end));
  const versions = [...usual, `${typed}v`, typed].map((prefix) => spelled(prefix, major));
  const word = /[\]+*\d]-([a-z][\w-]*)$/.exec(filter)?.[1];
  const suffixed = versions.map((each) => ({ ...each, tag: `${each.tag}-${word}`, prerelease: word }));
  return (
    versions.find(passes) ??
    suffixed.find(({ tag }) => matchesFilter(filter, tag)) ?? {
      tag: instanceOf(filter, "82828"),
      prefix: typed,
      start: filter.replace(/[*[].*/, ""),
    }
  );
}

/** One in each spelling that the repository has used of late, and one for each that a filter or a condition asks for. */
export function sampleTags(workflows: unknown[], text: string, tags: string[]): SampleTag[] {
  const used = tags.flatMap((tag) => /^(\D*)\d+\.\d+/.exec(tag)?.slice(1) ?? []);
  const own = used.find((prefix) => /^v?$/.test(prefix)) ?? used[0];
  const usual = [...new Set([own ?? "v", ...used.slice(0, 200), "v", ""])];
  const filters = filtersOf(workflows, "push", "tags").map(withAnyDigits);
  const filtered = filters.map((filter) => tagFor(filter, usual));
  const needsOwn = !filtered.length || workflows.some((workflow) => "release" in eventsOf(workflow));
  const main = spelled(own ?? filtered[0]?.prefix ?? "v");
  const conditions = text.matchAll(
    /startsWith\(github\.(?:ref, *'refs\/tags\/|(?:ref_name|event\.release\.tag_name), *')([^']+)'/g,
  );
  const compared = [...conditions].map(([, start]) => tagFor(`${start}*`, usual));
  // Some write a v at one time and none at another, and the rules have to be right for both.
  const recent = used
    .slice(0, RECENT_TAGS)
    .filter((prefix) => /^v?$/.test(prefix))
    .map((prefix) => spelled(prefix))
    .filter(({ tag }) => needsOwn || filters.some((filter) => matchesFilter(filter, tag)));
  const all = [...filtered, ...(needsOwn ? [main] : []), ...recent, ...compared];
  const distinct = new Map(all.map((each) => [each.tag, each]));
  const words = [...new Set(["rc", ...(text.match(PRERELEASE_WORD) ?? [])])];
  const prereleasesOf = (stable: SampleTag) =>
    words.map((prerelease) => ({ ...stable, tag: `${stable.tag}-${prerelease}.4`, prerelease }));
  const revision = /\d\.\d+\.\d+(-(?:r|ls|rev|build)?\.?)\d+$/.exec(tags[0] ?? "")?.[1];
  const revisionsOf = (stable: SampleTag) =>
    revision ? [{ ...stable, tag: stable.tag + revision + SAMPLE.revision, prerelease: revision }] : [];
  const withSuffixes = (each: SampleTag) =>
    each.tag.endsWith(SAMPLE.version.slice(-6)) ? [each, ...prereleasesOf(each), ...revisionsOf(each)] : [each];
  return [...distinct.values()].slice(0, MOST_SPELLINGS).flatMap(withSuffixes);
}

/** Whether a recent tag has numbers that SemVer refuses, as 26.01.1, 2.4 and 1.0.0.7 do. */
export function hasLooseVersions(tags: string[]): boolean {
  const numbers = tags.flatMap((tag) => /\d+(\.\d+)+/.exec(tag)?.[0] ?? []);
  const withoutFloating = numbers.filter((each) => !numbers.some((other) => other.startsWith(`${each}.`)));
  return withoutFloating.slice(0, RECENT_TAGS).some((each) => each.split(".").length !== 3 || /\b0\d/.test(each));
}
