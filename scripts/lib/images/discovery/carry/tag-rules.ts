// Tag rules that give, in each sample, the tags that the old workflows gave.
import { unlessRefused } from "../../../core/messages/errors.ts";
import { expression } from "../../../projects/workflows/expressions.ts";
import { ruleLinesOf } from "../../specs/expressions.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import { readFlavor, readRules, USUAL_RULES } from "../../tags/rule-lines.ts";
import { applyRules } from "../../tags/rules.ts";
import type { MetadataLines } from "../replay/ledger.ts";
import { hasLooseVersions } from "../replay/sample-refs.ts";
import { SAMPLE } from "../replay/sample-values.ts";
import type { Home, Sample } from "../replay/samples.ts";
import type { Conditions } from "./conditions.ts";
import { type Templates, typedVersionOf, withDates } from "./templates.ts";

interface Wanted {
  /** By sample. Without an entry, none. */
  tags: Map<Sample, string[]>;
  /** The lines that the workflows had, which are kept where they serve. */
  stated: MetadataLines[];
  samples: Sample[];
  /** Those for which the new caller runs. */
  started: Sample[];
  templates: Templates;
  conditions: Conditions;
  home: Home;
}

const NO_LATEST = ["latest=false"];
/** A rule that gives nothing for a git tag of another form. */
const NEEDS_SEMVER = /^type=semver(?!.*,value=)/;
/** The order in which the action tries them. */
const TYPES = ["schedule", "semver", "pep440", "match", "edge", "ref", "raw", "sha"];
const placeOf = (line: string) => TYPES.indexOf(/type=(\w+)/.exec(line)?.[1] ?? "raw");

/** Without what a matrix or an empty input has settled. */
function withoutDeadParts(lines: string[]): string[] {
  const live = lines.filter((line) => !/(^|,)enable=false(,|$)/.test(line));
  return live.map((line) =>
    line.replace(/,enable=true(?=,|$)/, "").replace(/(?<=type=(semver|pep440),.*),value=(?=,|$)/, ""),
  );
}

/** `undefined` where the rules are refused. */
export function tagsBy({ tags, flavor }: MetadataLines, sample: Sample, templates: Templates): string[] | undefined {
  const linesOf = (lines: string[]) => ruleLinesOf(lines, sample.trigger);
  const tagging = unlessRefused(() =>
    applyRules(readRules(linesOf(tags)), readFlavor(linesOf(flavor)), templates.occasionOf(sample)),
  );
  return tagging?.tags.map(({ name }) => name);
}

const expectedIn = (sample: Sample, { tags, templates }: Wanted) =>
  new Set(tags.get(sample)?.map((tag) => templates.concrete(tag, sample)));

/** The workflow's own lines, less those whose tags it never pushed. */
function asStated(stated: MetadataLines, wanted: Wanted): MetadataLines | undefined {
  const { started, templates } = wanted;
  const isUnpushed = (line: string) => {
    const tagged = started.filter((sample) => tagsBy({ tags: [line], flavor: NO_LATEST }, sample, templates)?.length);
    return tagged.length > 0 && tagged.every((sample) => !wanted.tags.has(sample));
  };
  const lines = { tags: stated.tags.filter((line) => !isUnpushed(line)), flavor: stated.flavor };
  const isRight = (sample: Sample) =>
    Bun.deepEquals(new Set(tagsBy(lines, sample, templates) ?? [undefined]), expectedIn(sample, wanted));
  return [...lines.tags, ...lines.flavor].every((line) => templates.isGeneral(line)) && started.every(isRight)
    ? lines
    : undefined;
}

/** Each line with its flavor's prefix and suffix, so that it can stand beside those of another step. */
function selfContained({ tags, flavor }: MetadataLines): string[] {
  const affixes = flavor.flatMap((line) => line.match(/\b(prefix|suffix)=(\$\{\{.*?\}\}|[^,])+/g) ?? []);
  const isOverridden = (line: string, affix: string) =>
    line.includes(affix.slice(0, "prefix=".length)) || (affix.startsWith("prefix") && /type=sha|event=pr/.test(line));
  return tags.map((line) => [line, ...affixes.filter((affix) => !isOverridden(line, affix))].join(","));
}

/** The rule with what stands around a part of the template as its prefix and suffix. */
function around(template: string, part: string, rule: string, usualPrefix = ""): string[] {
  const at = template.indexOf(part);
  if (at < 0) return [];
  const prefix = template.slice(0, at);
  const suffix = template.slice(at + part.length);
  return [
    [rule, ...(prefix === usualPrefix ? [] : [`prefix=${prefix}`]), ...(suffix ? [`suffix=${suffix}`] : [])].join(","),
  ];
}

/** For a tag that holds the first numbers of a version: the git tag's, or one in a file. */
function partialVersionRules(template: string, version: string, value = ""): string[] {
  const [major = "", minor = "", patch = ""] = version.split(".");
  const parts = [
    [`${major}.${minor}.${patch}`, "{{major}}.{{minor}}.{{patch}}", String.raw`\d+\.\d+\.\d+`],
    [`${major}.${minor}`, "{{major}}.{{minor}}", String.raw`\d+\.\d+`],
    [major, "{{major}}", String.raw`\d+`],
  ];
  const ofValue = value && `,value=${value}`;
  return parts.flatMap(([part = "", pattern, matching]) => [
    ...around(template, part, `type=semver,pattern=${pattern}${ofValue}`),
    ...around(template, part, `type=match,pattern=${matching}${ofValue}`),
  ]);
}

function rulesFor(tag: string, sample: Sample, templates: Templates): string[] {
  const plain = templates.withPlaceholders(tag, sample);
  const candidates = templates.candidatesFor(tag, sample);
  const lastPart = branchOf(sample.trigger).split("/").at(-1) ?? "";
  const inBranch = /\d+\.\d+\.\d+/.exec(branchOf(sample.trigger))?.[0];
  const inFiles = templates.versions
    .in(plain)
    .flatMap((version) =>
      partialVersionRules(plain, version.shown, templates.placeholderFor(version) ?? version.shown),
    );
  const described = gitTagOf(sample.trigger) ? undefined : sample.trigger.describe?.replace(/^\D+/, "");
  const [, typed] = typedVersionOf(sample.trigger) ?? [];
  const named = candidates.flatMap((template) => [
    ...around(template, "{{tag_version}}", "type=semver,pattern={{version}}"),
    ...around(template, "{{tag}}", "type=ref,event=tag"),
    ...around(template, "{{branch}}", "type=ref,event=branch"),
    ...around(template, expression("github.event.number"), "type=ref,event=pr", "pr-"),
    ...around(template, "{{sha}}", "type=sha", "sha-"),
    ...around(template, "{{commit}}", "type=sha,format=long", "sha-"),
    ...around(template, "edge", "type=edge"),
  ]);
  return [
    // Among repositories that tag without a v, this is the usual rule.
    ...(/^\d/.test(gitTagOf(sample.trigger)) ? around(plain, "{{tag}}", "type=ref,event=tag") : []),
    ...named,
    ...partialVersionRules(plain, /\d+\.\d+\.\d+/.exec(gitTagOf(sample.trigger))?.[0] ?? SAMPLE.version),
    ...inFiles,
    ...(typed ? around(plain, SAMPLE.typedVersion, `type=semver,pattern={{version}},value=${typed}`) : []),
    ...(typed ? partialVersionRules(plain, SAMPLE.typedVersion, typed) : []),
    ...(inBranch ? partialVersionRules(plain, inBranch, "{{branch}}") : []),
    ...candidates.map((template) => `type=raw,value=${template}`),
    ...(lastPart ? around(plain, lastPart, "type=match,pattern=[^/-][^/]*$,value={{branch}}") : []),
    ...(described ? around(tag, described, String.raw`type=match,pattern=\d.*,value={{describe}}`) : []),
    ...partialVersionRules(plain, SAMPLE.earlierVersion, "{{last_version}}"),
  ];
}

/** What a line would do: the wanted tags that it gives, and the samples in which it has to be off. */
function trialOf(line: string, wanted: Wanted) {
  const right = new Map<Sample, string>();
  const wrong: Sample[] = [];
  for (const sample of wanted.samples) {
    const tags = tagsBy({ tags: [line], flavor: NO_LATEST }, sample, wanted.templates);
    const [tag] = tags ?? [];
    if (tag !== undefined && expectedIn(sample, wanted).has(tag)) right.set(sample, tag);
    else if (tag !== undefined || !tags) wrong.push(sample);
  }
  // A line with a condition of its own cannot take a second one.
  const hasCondition = /\benable=/.test(line);
  if (!hasCondition) return [{ line, right, wrong }];
  return wrong.some((sample) => wanted.started.includes(sample)) ? [] : [{ line, right, wrong: [] }];
}

/** Takes the line that gives the most tags which are still missing, again and again. */
function composed(wanted: Wanted): MetadataLines {
  const { templates, conditions } = wanted;
  const made = [...wanted.tags].flatMap(([sample, tags]) => tags.flatMap((tag) => rulesFor(tag, sample, templates)));
  const suited = hasLooseVersions(wanted.home.tags) ? made.filter((line) => !NEEDS_SEMVER.test(line)) : made;
  const lines = [...new Set([...wanted.stated.flatMap(selfContained), ...suited])].filter((line) =>
    templates.isGeneral(line),
  );
  const trials = lines.flatMap((line) => trialOf(line, wanted));
  const missing = new Map(wanted.samples.map((sample) => [sample, expectedIn(sample, wanted)]));
  const gainOf = ({ right }: (typeof trials)[number]) =>
    [...right].filter(([sample, tag]) => missing.get(sample)?.has(tag)).length;
  const tags: string[] = [];
  for (;;) {
    const [best] = trials.toSorted((a, b) => gainOf(b) - gainOf(a));
    if (!best || !gainOf(best)) return { tags: tags.sort((a, b) => placeOf(a) - placeOf(b)), flavor: NO_LATEST };
    for (const [sample, tag] of best.right) missing.get(sample)?.delete(tag);
    const enable = conditions.enableFor([...best.right.keys()], best.wrong);
    tags.push(enable ? `${best.line},enable=${enable}` : best.line);
  }
}

export function tagRulesFor(given: Wanted): MetadataLines {
  const distinct = new Map(given.stated.map((lines) => [JSON.stringify(lines), lines]));
  const stated = [...distinct.values()].map(({ tags, flavor }) => ({
    tags: tags.length ? withoutDeadParts(tags).map(withDates) : USUAL_RULES,
    flavor: flavor.map(withDates),
  }));
  const wanted = { ...given, stated };
  return (
    stated
      .values()
      .map((lines) => asStated(lines, wanted))
      .find(Boolean) ?? composed(wanted)
  );
}
