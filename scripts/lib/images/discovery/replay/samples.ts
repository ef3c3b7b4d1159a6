// The events for which workflows are worked out.
import { asPullRequest, asPushTo, asRelease, type Trigger } from "../../specs/trigger.ts";
import { manualInputsOf } from "./manual-inputs.ts";
import { filtersOf, instanceOf, type SampleTag, sampleTags } from "./sample-refs.ts";
import { forReading, SAMPLE } from "./sample-values.ts";

export interface Sample {
  /** As in "on a push to main". */
  label: string;
  trigger: Trigger;
  /** For one of many branches or tags, what their names start with. */
  refPrefix?: string;
  /** The word that makes its version a prerelease. */
  prerelease?: string;
  /** A release that a workflow makes itself, for which relay-release starts the caller. */
  isRelayed?: boolean;
}

export interface Home {
  name: string;
  /** On GitHub, where the remote tells. */
  owner?: string;
  defaultBranch: string;
  /** Its git tags, the newest first. */
  tags: string[];
  /** The files of the actions and workflows that it calls in other repositories, by where scripts find them. */
  called?: ReadonlyMap<string, string>;
}

const MOST_BRANCHES = 12;

const hasVersion = (inputs: object) => JSON.stringify(inputs).includes(SAMPLE.typedVersion);

function branchSamples(workflows: unknown[], text: string, start: Trigger): Sample[] {
  const compared =
    /refs\/heads\/([\w.-][\w./-]*\*?)|(?:ref_name|REF_NAME|BRANCH|head_branch)[\s"'}\\]*[=!]=?[\s"'\\]*([a-z][\w./-]*)/g;
  const mentioned = [...text.matchAll(compared)].map(([, inRef, byName]) =>
    (inRef ?? byName ?? "").replace(/[/-]$/, "$&*"),
  );
  const filters = [
    ...["branches", "branches-ignore"].flatMap((kind) => filtersOf(workflows, "push", kind)),
    ...filtersOf(workflows, "workflow_run", "branches"),
  ];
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

function releaseSamples({ tag, start: refPrefix, prerelease }: SampleTag, start: Trigger): Sample[] {
  const pushed = { ...asRelease(tag, start), describe: tag };
  const released = { ...pushed, event: "release", isPrerelease: prerelease !== undefined };
  const relayed = { ...pushed, event: "workflow_dispatch" };
  const own = { label: `its own release ${forReading(tag)}`, trigger: relayed, refPrefix, isRelayed: true };
  return [
    { label: `the tag ${forReading(tag)}`, trigger: pushed, refPrefix, prerelease },
    { label: `the release ${forReading(tag)}`, trigger: released, refPrefix, prerelease },
    ...(prerelease ? [] : [own]),
  ];
}

/** The first is a push to the default branch. */
export function samplesFor(workflows: unknown[], home: Home): Sample[] {
  const text = JSON.stringify(workflows);
  const tags = sampleTags(workflows, text, home.tags);
  const spelling = tags[0]?.prefix ?? "v";
  const start: Trigger = {
    ref: "",
    refName: "",
    commit: SAMPLE.commit,
    shortLength: 7,
    defaultBranch: home.defaultBranch,
    repository: `${home.owner ?? "OWNER"}/${home.name}`,
    now: new Date("2041-07-19T13:24:56Z"),
    commitDate: new Date("2040-11-28T08:35:47Z"),
    describe: `${spelling}${SAMPLE.earlierVersion}-${SAMPLE.distance}-g${SAMPLE.commit.slice(0, 7)}`,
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
  const onDefault = (event: string) => ({ ...asPushTo(home.defaultBranch, start), event });
  const pull = {
    ...asPullRequest(Number(SAMPLE.pullNumber), start),
    headBranch: SAMPLE.branch,
    headCommit: SAMPLE.commit,
  };
  const inputs = Object.assign(
    {},
    ...workflows.map(manualInputsOf).sort((a, b) => Number(hasVersion(a)) - Number(hasVersion(b))),
  );
  return [
    ...branchSamples(workflows, text, start),
    ...tags.flatMap((tag) => releaseSamples(tag, start)),
    { label: "a pull request", trigger: pull },
    { label: "the schedule", trigger: onDefault("schedule") },
    { label: "a manual run", trigger: { ...onDefault("workflow_dispatch"), inputs } },
    { label: "another workflow's end", trigger: onDefault("workflow_run") },
  ];
}
