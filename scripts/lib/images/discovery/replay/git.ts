// What git and date would say in a sample run.

import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { WORKSPACE } from "../../../projects/shell/disk.ts";
import { answered, asLines, type Call, type Outcome, printed, unfollowed } from "../../../projects/shell/outcome.ts";
import { globMatcher } from "../../../projects/shell/patterns.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import type { Trigger } from "../../specs/trigger.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import type { Engine } from "./engine.ts";
import { SAMPLE } from "./sample-values.ts";
import { symbolFor } from "./symbols.ts";

const FAILED: Outcome = { status: "failed", output: "" };
const ONLY_LOOKS =
  /^(config|status|diff|log|show|branch|describe|rev-\w+|ls-\w+|remote|for-each-ref|merge-base|symbolic-ref|--version|version|lfs)$/;
/** strftime's letters as Moment's tokens. */
const DATE_TOKENS: Record<string, string> = {
  Y: "YYYY",
  y: "YY",
  m: "MM",
  d: "DD",
  H: "HH",
  M: "mm",
  S: "ss",
  F: "YYYY-MM-DD",
  T: "HH:mm:ss",
  R: "HH:mm",
  s: "X",
  z: "ZZ",
  ":z": "Z",
  Z: "[UTC]",
  b: "MMM",
  a: "ddd",
  j: "DDDD",
  "-m": "M",
  "-d": "D",
  "3N": "SSS",
};

function momentFormat(format: string): string | undefined {
  const pieces = format.match(/%[-:3]?.|[a-z]+|./gi) ?? [];
  const tokens = pieces.map((piece) =>
    piece.startsWith("%") ? DATE_TOKENS[piece.slice(1)] : piece.replace(/[a-z]+/i, "[$&]"),
  );
  return tokens.includes(undefined) ? undefined : tokens.join("");
}

export function followDate(words: string[]): Outcome {
  const typed = words.find((word) => word.startsWith("+"))?.slice(1);
  const iso = words.find((word) => /^(-I|--iso-8601|--rfc-3339)/.test(word));
  const isoFormat = iso && (/seconds/.test(iso) ? `%F${iso.includes("rfc") ? " " : "T"}%T%:z` : "%F");
  const format = momentFormat(typed ?? isoFormat ?? "%a %b %d %T %Z %Y");
  if (format === undefined || words.some((word) => /^(-d|-r$|--date)/.test(word))) return unfollowed(words);
  return printed(`${symbolFor("date", format === "YYYY-MM-DD[T]HH:mm:ss[Z]" ? "" : format)}\n`);
}

export const lastTagOf = (trigger: Trigger): string => (trigger.describe ?? "").replace(/-\d+-g\w+$/, "");

/** What GitHub says of the repository's latest release, which is taken to be its last tag. */
export function followReleaseQuestion(words: string[], trigger: Trigger): Outcome | undefined {
  const line = words.join(" ");
  const asksApi = /^(curl|wget|gh api) /.test(line) && line.includes(`repos/${trigger.repository}/releases/latest`);
  if (!asksApi && !/^gh release view --json tagName( (-q|--jq) \S+)?$/.test(line)) return undefined;
  const tag = lastTagOf(trigger);
  const filter = / (?:-q|--jq) (\S+)/.exec(line)?.[1];
  if (!filter) return printed(`${JSON.stringify({ tag_name: tag, tagName: tag }, null, 2)}\n`);
  return /^\.tag_?name$/i.test(filter) ? printed(`${tag}\n`) : undefined;
}

/** A checkout of one commit has no tag but the one that was pushed. */
function describe(words: string[], trigger: Trigger, hasHistory: boolean): Outcome {
  const { positional, values, has } = argumentsOf(words, (flag) => /^--(match|exclude)$/.test(flag));
  const tag = gitTagOf(trigger);
  const short = trigger.commit.slice(0, Number(values("--abbrev")[0]) || 7);
  // An empty pattern is the usual way to ask for the commit alone.
  if (values("--match").includes("") || values("--exclude").includes("*")) return printed(`${short}\n`);
  if (tag) return printed(has("--long") ? `${tag}-0-g${short}\n` : `${tag}\n`);
  if (has("--exact-match")) return FAILED;
  if (!hasHistory) return has("--always") ? printed(`${short}\n`) : FAILED;
  const asksForTag = values("--abbrev").includes("0") || positional.some((word) => word !== "HEAD");
  return printed(`${asksForTag ? lastTagOf(trigger) : trigger.describe}\n`);
}

function logged(words: string[], { commit }: Trigger): string | undefined {
  const { values } = argumentsOf(words, () => false);
  const format = values("--format", "--pretty")[0]?.replace(/^t?format:/, "");
  const ownDate = values("--date")[0]
    ?.replace(/^format(-local)?:/, "")
    .replace(/^short$/, "%F")
    .replace(/^iso.*/, "%FT%T%:z");
  const date = (typed: string) => symbolFor("commit_date", momentFormat(typed) ?? "");
  const fields: Record<string, string> = {
    H: commit,
    h: commit.slice(0, 7),
    t: date("%s"),
    I: date("%FT%T%:z"),
    i: date("%F %T %z"),
    s: date("%F"),
    d: date(ownDate ?? "%a %b %d %T %Y %z"),
  };
  const text = format?.replace(/%([Hh])|%[ac]([tIisd])/g, (whole, id, when) => fields[id ?? when] ?? whole);
  return text?.includes("%") ? undefined : text;
}

/** A sample's release is the highest there is. Slipway's floating tags stay where they are for one that is not. */
function listedTags(words: string[], trigger: Trigger): string | undefined {
  const { positional, values, has } = argumentsOf(words, (flag) => /^--(sort|merged)$/.test(flag));
  if ((positional.length && !has("-l", "--list")) || has("--format")) return undefined;
  const latest = lastTagOf(trigger);
  const earlier = latest.replace(/\d+\.\d+.*/, SAMPLE.earlierVersion);
  const isAsked = (tag: string) => !positional.length || positional.some((pattern) => globMatcher(pattern).test(tag));
  const tags = [...new Set([earlier, latest])].filter(isAsked);
  return (values("--sort")[0]?.startsWith("-") ? tags.reverse() : tags).join("\n");
}

function answerOf(verb: string, words: string[], trigger: Trigger): string | undefined {
  const line = words.join(" ");
  const branch = branchOf(trigger);
  if (verb === "log" || verb === "show") return logged(words, trigger);
  if (verb === "tag" && /--points-at|--contains/.test(line)) return gitTagOf(trigger);
  if (verb === "name-rev" && line.includes("--tags") && line.includes("--name-only"))
    return gitTagOf(trigger) || "undefined";
  if (verb === "tag") return listedTags(words, trigger);
  if (verb === "branch" && line === "--show-current") return branch;
  if (verb === "branch" && line.includes("--contains")) return `  origin/${branch || trigger.defaultBranch}`;
  if (verb === "status" || (verb === "diff" && !/HEAD[~^]|\.\./.test(line))) return "";
  if (verb === "rev-list" && /--tags/.test(line)) return "the-last-tagged-commit";
  if (/^(config|remote)$/.test(verb) && /origin/.test(line)) return `${trigger.serverUrl}/${trigger.repository}`;
  if (verb !== "rev-parse") return undefined;
  if (line === "--show-toplevel") return WORKSPACE;
  if (line.includes("--abbrev-ref")) return branch || "HEAD";
  const [matched, isShort, length = 7] =
    /^(?:--verify |-q )*(?:(--short)(?:=(\d+))? )?(?:--verify )?(?:HEAD|c0ffee\w+)$/.exec(
      line.replace(/^(\S+) (--short\S*)$/, "$2 $1"),
    ) ?? [];
  return matched && trigger.commit.slice(0, isShort ? Number(length) : undefined);
}

/** A file from each folder near the root, which is where scripts look. */
const someOf = (paths: readonly string[]) =>
  [...new Map(paths.map((path) => [path.split("/").slice(0, 2).join("/"), path])).values()].slice(0, 500);

function tagMadeWith(words: string[]): string | undefined {
  const onlyMakes = words.every(
    (word) => !word.startsWith("-") || /^(-[afsm]+|--(annotate|force|sign|message.*))$/.test(word),
  );
  return onlyMakes ? argumentsOf(words, (flag) => /^(-\w*m|--message)$/.test(flag)).positional[0] : undefined;
}

/** `undefined` for a call that changes something. */
export function followGit(
  { words, doubt }: Pick<Call, "words" | "doubt">,
  trigger: Trigger,
  engine: Engine,
): Outcome | undefined {
  const [verb = "", ...rest] = words
    .slice(1)
    .filter((word, at, all) => ![word, all[at - 1]].some((each) => each === "-C") && word !== "--no-pager");
  const checkedOut = (inputs: Record<string, string>) => {
    engine.checkout = { ...engine.checkout, ...inputs };
    return printed();
  };
  if (verb === "fetch") return checkedOut({ "fetch-depth": "0" });
  if (verb === "submodule") return checkedOut({ submodules: "recursive" });
  const tag = verb === "tag" ? tagMadeWith(rest) : undefined;
  if (tag) engine.ledger.madeTags.push({ tag, doubt });
  if (verb === "describe") return describe(rest, trigger, (engine.checkout["fetch-depth"] ?? "1") !== "1");
  // A release is made from the default branch.
  if (
    verb === "merge-base" &&
    rest[0] === "--is-ancestor" &&
    /^(HEAD|c0ffee)/.test(rest[1] ?? "") &&
    isKnown(rest.join())
  )
    return answered(`/${rest[2]}`.endsWith(`/${branchOf(trigger) || trigger.defaultBranch}`));
  // Slipway's plan takes its place, so all has changed.
  if (verb === "diff" && rest.includes("--name-only") && rest.length > 1)
    return printed(asLines(someOf(engine.job.disk.tree.paths)));
  const answer = answerOf(verb, rest, trigger);
  if (answer !== undefined) return printed(answer && `${answer}\n`);
  return ONLY_LOOKS.test(verb) ? unfollowed(words) : undefined;
}
