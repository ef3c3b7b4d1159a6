// The tags that docker/metadata-action's rules give for an event, each with its kind.
import { UsageError } from "../../core/messages/errors.ts";
import { gitTagOf, type Occasion, STAMPS, variablesOf } from "./occasion.ts";
import { type Flavor, isTrue, type Rule } from "./rule-lines.ts";
import { RULE_TYPES, type Yield } from "./rule-types.ts";
import type { Spelling, Tag } from "./tag.ts";
import { fill, placeholdersIn } from "./template.ts";
import { numbersOf, numericPart, versionIn } from "./version-order.ts";

export interface Tagging {
  tags: Tag[];
  /** The first rule's tag, which the action calls the version. */
  version?: Tag;
  /** That tag only says when or where the build happened. */
  isVersionAStamp: boolean;
}

/** A rule's result with its prefix and suffix. */
interface Candidate extends Yield {
  prefix: string;
  suffix: string;
  /** The line that gave it, for messages. */
  source: string;
}

const VALID_TAG = /^\w[\w.-]{0,127}$/;

const withoutOddCharacters = (text: string) => text.replace(/[^\w.-]+/g, "-");
const nameOf = ({ prefix, text, suffix }: Candidate) => withoutOddCharacters(prefix + text + suffix);

function candidatesOf(rules: Rule[], flavor: Flavor, occasion: Occasion): Candidate[] {
  const variables = variablesOf(occasion);
  const candidates = rules.flatMap((rule): Candidate[] => {
    const { enable = "true" } = rule.attributes;
    const found =
      isTrue(fill(enable, variables), "enable", rule.line) && RULE_TYPES[rule.type](rule, occasion, variables);
    if (!found) return [];
    const { prefix = found.prefix ?? flavor.prefix, suffix = flavor.suffix } = rule.attributes;
    const isUnique = placeholdersIn(prefix + suffix).some((name) => STAMPS.includes(name));
    const kind = isUnique ? "commit" : found.kind;
    return [{ ...found, kind, prefix: fill(prefix, variables), suffix: fill(suffix, variables), source: rule.line }];
  });
  const given = candidates.filter((candidate) => nameOf(candidate) !== "");
  const hasLatest = given[0] && (flavor.latest === "auto" ? given[0].isLatest : flavor.latest === "true");
  if (!hasLatest) return given;
  const prefix = flavor.isLatestPrefixed ? fill(flavor.prefix, variables) : "";
  const suffix = flavor.isLatestSuffixed ? fill(flavor.suffix, variables) : "";
  return [...given, { text: "latest", kind: "floating", prefix, suffix, source: "latest" }];
}

/** How the most exact of this release's tags spells it, which is how the other releases will be spelled too. */
function spellingAmong(candidates: Candidate[], version: string): Spelling | undefined {
  const released = `${numbersOf(version)},`;
  const spellings = candidates.flatMap(({ prefix, text, suffix, kind }): Spelling[] => {
    const numbers = numericPart(text);
    if (kind === "commit" || !numbers || !released.startsWith(`${numbersOf(text)},`)) return [];
    const start = text.indexOf(numbers);
    const end = start + (text.startsWith(version, start) ? version : numbers).length;
    return [
      {
        prefix: withoutOddCharacters(prefix + text.slice(0, start)).replace(/v$/, ""),
        numbers: numbersOf(text).length,
        suffix: withoutOddCharacters(text.slice(end) + suffix),
      },
    ];
  });
  return spellings.sort((a, b) => b.numbers - a.numbers)[0];
}

export function applyRules(rules: Rule[], flavor: Flavor, occasion: Occasion): Tagging {
  const candidates = candidatesOf(rules, flavor, occasion);
  const isRelease = gitTagOf(occasion) !== "";
  const version = versionIn(gitTagOf(occasion));
  const spelling = version ? spellingAmong(candidates, version) : undefined;
  const tags = new Map<string, Tag>();
  for (const candidate of candidates) {
    const name = nameOf(candidate);
    const { kind, line = [], source } = candidate;
    if (!VALID_TAG.test(name))
      throw new UsageError(
        `${JSON.stringify(source)} gives the tag ${JSON.stringify(name)} for ${occasion.ref}, which no registry takes. A tag starts with a letter, a digit or _, and has at most 128 characters.`,
      );
    if (tags.has(name) && kind !== "version") continue;
    // A day's tag is shared by that day's commits.
    const namesCommit = kind === "commit" && name.includes(occasion.commit.slice(0, occasion.shortLength));
    if (!isRelease && !namesCommit) tags.set(name, { kind: "branch", name });
    else tags.set(name, kind === "floating" ? { kind, name, version, line, spelling } : { kind, name });
  }
  const all = [...tags.values()];
  return { tags: all, version: all[0], isVersionAStamp: !isRelease && candidates[0]?.kind === "commit" };
}
