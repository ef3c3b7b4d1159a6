// The events for which workflows are worked out. Their values are unlike any other, so that they show where they went.
import { isRecord, recordAt, textAt } from "../../../core/files/data.ts";
import { eventsOf, listed, matchesFilter, piecesOfFilter } from "../../../projects/workflows/events.ts";
import { asPullRequest, asPushTo, asRelease, type Trigger } from "../../specs/trigger.ts";
import { symbolFor } from "./symbols.ts";

export const SAMPLE = {
  commit: "c0ffee5a9d1b7e3f4a6c8d2e0f1b3a5c7d9e2f4b",
  version: "71717.82828.93939",
  earlierVersion: "61616.51515.41414",
  branch: "topicqq",
  pullNumber: "46464",
  runNumber: "37373",
  runId: "9191919191",
};

/** Matches any part of those values that a script may have cut out. */
export const SAMPLE_PARTS = /71717|82828|93939|61616|51515|41414|topicqq|46464|37373|91919|c0ffee|9e2f4b/i;

export interface Sample {
  /** As in "on a push to main". */
  label: string;
  trigger: Trigger;
  /** For one of many branches or tags, what their names start with. */
  refPrefix?: string;
  /** The word that makes its version a prerelease. */
  prerelease?: string;
}

export interface Home {
  name: string;
  /** On GitHub, where the remote tells. */
  owner?: string;
  defaultBranch: string;
  /** Its git tags, the newest first. */
  tags: string[];
}

const PRERELEASE_WORDS = ["alpha", "beta", "dev", "pre", "next", "canary"];
const MOST_BRANCHES = 12;
const MOST_SPELLINGS = 24;

/** A name that the filter lets through, with `wildcard` for each star. */
function instanceOf(filter: string, wildcard: string): string {
  const textFor = (piece: string) => {
    if (piece.startsWith("*")) return wildcard;
    if (piece.length > 1 && piece.endsWith("?")) return "";
    return piece.startsWith("[") ? (/\d/.test(piece) ? "71717" : piece.charAt(1)) : piece.replace(/^\\|(?<=.)\+$/g, "");
  };
  return piecesOfFilter(filter).map(textFor).join("");
}

const filtersOf = (workflows: unknown[], event: string, kind: string) =>
  workflows
    .flatMap((workflow) => listed(recordAt(eventsOf(workflow), event)[kind]))
    .map((each) => each.replace(/^!/, ""));

function branchSamples(workflows: unknown[], text: string, start: Trigger): Sample[] {
  const compared =
    /refs\/heads\/([\w.-][\w./-]*\*?)|(?:ref_name|REF_NAME|BRANCH)[\s"'}\\]*[=!]=?[\s"'\\]*([a-z][\w./-]*)/g;
  const mentioned = [...text.matchAll(compared)].map(([, inRef, byName]) =>
    (inRef ?? byName ?? "").replace(/[/-]$/, "$&*"),
  );
  const filters = ["branches", "branches-ignore"].flatMap((kind) => filtersOf(workflows, "push", kind));
  const samples = [start.defaultBranch, "*", ...filters, ...mentioned].map((filter): Sample => {
    const branch = instanceOf(filter, SAMPLE.branch);
    const refPrefix = branch === filter ? undefined : filter.replace(/[*[].*/, "");
    const what = refPrefix === "" ? "another branch" : filter;
    return { label: `a push to ${what}`, trigger: asPushTo(branch, start), refPrefix };
  });
  return [...Map.groupBy(samples, ({ trigger }) => trigger.ref).values()]
    .flatMap(([first]) => first ?? [])
    .slice(0, MOST_BRANCHES);
}

/** What comes before the version in the repository's tags: one spelling, and another for each filter that it does not pass. */
function spellingsOf(workflows: unknown[], { tags }: Home): string[] {
  const used = tags.flatMap((tag) => /^(\D*)\d+\.\d+/.exec(tag)?.slice(1) ?? []);
  const own = used.find((prefix) => /^v?$/.test(prefix)) ?? used[0];
  const usual = [...new Set([own ?? "v", ...used.slice(0, 200), "v", ""])];
  const spellings = filtersOf(workflows, "push", "tags").flatMap((filter) => {
    const typed = filter.replace(/^\*+(?=[/@-])/, "app").replace(/[*[\d].*/, "");
    const passes = (prefix: string) =>
      ["", "-rc.4"].some((end) => matchesFilter(filter, prefix + SAMPLE.version + end));
    return [...usual, `${typed}v`, typed].find(passes) ?? [];
  });
  const hasRelease = workflows.some((workflow) => "release" in eventsOf(workflow));
  return [...new Set([...spellings, ...(hasRelease || !spellings.length ? [own ?? spellings[0] ?? "v"] : [])])].slice(
    0,
    MOST_SPELLINGS,
  );
}

function releaseSamples(workflows: unknown[], text: string, home: Home, start: Trigger): Sample[] {
  const words = ["rc", ...PRERELEASE_WORDS.filter((word) => new RegExp(`[-'"(|*]${word}[.'")|*[]`).test(text))];
  return spellingsOf(workflows, home).flatMap((prefix) =>
    [undefined, ...words].flatMap((prerelease) => {
      const ending = prerelease ? `-${prerelease}.4` : "";
      const tag = prefix + SAMPLE.version + ending;
      const pushed = { ...asRelease(tag, start), describe: tag };
      const released = { ...pushed, event: "release", isPrerelease: prerelease !== undefined };
      const shown = `${prefix}1.2.3${ending}`;
      return [
        { label: `the tag ${shown}`, trigger: pushed, refPrefix: prefix, prerelease },
        { label: `the release ${shown}`, trigger: released, refPrefix: prefix, prerelease },
      ];
    }),
  );
}

/** What a manual run's inputs are when a person fills in only those that have to be. */
export function manualInputsOf(workflow: unknown): Record<string, unknown> {
  const declared = Object.entries(recordAt(recordAt(eventsOf(workflow), "workflow_dispatch"), "inputs"));
  const usualValue = (name: string, input: unknown) => {
    const usual = textAt(input, "default");
    if (textAt(input, "type") === "boolean") return usual === "true";
    const [firstChoice] = listed(isRecord(input) ? input.options : undefined);
    return (
      (usual || undefined) ?? firstChoice ?? (textAt(input, "required") === "true" ? symbolFor("inputs", name) : "")
    );
  };
  return Object.fromEntries(declared.map(([name, input]) => [name, usualValue(name, input)]));
}

/** The first is a push to the default branch. */
export function samplesFor(workflows: unknown[], home: Home): Sample[] {
  const spelling = spellingsOf(workflows, home)[0] ?? "v";
  const start: Trigger = {
    ref: "",
    refName: "",
    commit: SAMPLE.commit,
    shortLength: 7,
    defaultBranch: home.defaultBranch,
    repository: `${home.owner ?? "OWNER"}/${home.name}`,
    now: new Date("2041-07-19T13:24:56Z"),
    commitDate: new Date("2040-11-28T08:35:47Z"),
    describe: `${spelling}${SAMPLE.earlierVersion}-17-g${SAMPLE.commit.slice(0, 7)}`,
    runNumber: SAMPLE.runNumber,
    runId: SAMPLE.runId,
    prefersHeadCommit: false,
    serverUrl: "https://github.com",
    about: {},
    isTrusted: true,
    isFromFork: false,
    isDependabot: false,
    scope: "",
  };
  const text = JSON.stringify(workflows);
  const onDefault = (event: string) => ({ ...asPushTo(home.defaultBranch, start), event });
  const pull = {
    ...asPullRequest(Number(SAMPLE.pullNumber), start),
    headBranch: SAMPLE.branch,
    headCommit: SAMPLE.commit,
  };
  const inputs = Object.assign({}, ...workflows.map(manualInputsOf));
  return [
    ...branchSamples(workflows, text, start),
    ...releaseSamples(workflows, text, home, start),
    { label: "a pull request", trigger: pull },
    { label: "the schedule", trigger: onDefault("schedule") },
    { label: "a manual run", trigger: { ...onDefault("workflow_dispatch"), inputs } },
    { label: "another workflow's end", trigger: onDefault("workflow_run") },
  ];
}

/** With everyday values in place of the samples' own. */
export function forReading(text: string): string {
  const everyday = {
    71717: "1",
    82828: "2",
    93939: "3",
    [SAMPLE.earlierVersion]: "1.2.2",
    [SAMPLE.branch]: "topic",
    [SAMPLE.pullNumber]: "12",
    [SAMPLE.runNumber]: "<run>",
    [SAMPLE.runId]: "<run id>",
    [SAMPLE.commit]: "<commit>",
  };
  const replaced = Object.entries(everyday).reduce((each, [from, to]) => each.replaceAll(from, to), text);
  return replaced.replace(/c0ffee[\da-f]*/g, "<sha>");
}
