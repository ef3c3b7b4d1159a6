// The new caller's `on`: all that started one of the old workflows.
import { isRecord, recordAt } from "../../../core/files/data.ts";
import { eventsOf, listed } from "../../../projects/workflows/events.ts";

type Filters = Record<string, unknown>;

export const CARRIED_EVENTS = [
  "pull_request",
  "merge_group",
  "push",
  "release",
  "schedule",
  "workflow_run",
  "workflow_dispatch",
];
/** Where these change, the images have to be made too. */
const OWN_FILES = [".github/images.json", ".github/workflows/*images.yaml"];

const distinct = <Item>(items: Item[]) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];

/** As a list of what passes. `undefined` where the event has no filter of this kind. */
function patternsOf(filters: Filters, kind: string): string[] | undefined {
  const ignored = listed(filters[`${kind}-ignore`]).map((pattern) => `!${pattern}`);
  return filters[kind] ? listed(filters[kind]) : ignored.length ? ["**", ...ignored] : undefined;
}

/** Lists with exceptions go first, so that these take nothing from the others. */
function union(lists: string[][]): string[] {
  const hasExceptions = (list: string[]) => Number(list.some((pattern) => pattern.startsWith("!")));
  if (lists.some((list) => `${list}` === "**")) return ["**"];
  const patterns = lists.toSorted((a, b) => hasExceptions(b) - hasExceptions(a)).flat();
  return patterns.filter((pattern, at) => patterns.lastIndexOf(pattern) === at);
}

function pushFilters(all: Filters[]): Filters {
  const passing = (filters: Filters, kind: string, other: string) =>
    patternsOf(filters, kind) ?? (patternsOf(filters, other) ? [] : ["**"]);
  const ofBranches = all.filter((filters) => passing(filters, "branches", "tags").length);
  // GitHub applies no paths to a tag.
  const paths = ofBranches.map((filters) => patternsOf(filters, "paths"));
  return {
    branches: union(all.map((filters) => passing(filters, "branches", "tags"))),
    tags: union(all.map((filters) => passing(filters, "tags", "branches"))),
    paths: paths.length && paths.every(Boolean) ? union([...paths.map((each) => each ?? []), OWN_FILES]) : [],
  };
}

/** A filter stays only where each workflow has one. */
function sharedFilter(all: Filters[], kind: string): string[] {
  const lists = all.map((filters) => patternsOf(filters, kind));
  return lists.every(Boolean) ? union(lists.map((each) => each ?? [])) : [];
}

/** A pull request has no `paths`, since a required check that does not start holds it up. The plan takes their place. */
function merged(event: string, settings: unknown[]): unknown {
  if (event === "schedule") return distinct(settings.flat());
  const all = settings.map((each) => (isRecord(each) ? each : {}));
  const kinds: Record<string, string[]> = {
    pull_request: ["branches"],
    release: ["types"],
    workflow_run: ["workflows", "types", "branches"],
  };
  const filters =
    event === "push"
      ? pushFilters(all)
      : Object.fromEntries((kinds[event] ?? []).map((kind) => [kind, sharedFilter(all, kind)]));
  const stated = Object.entries(filters).filter(([, patterns]) => listed(patterns).length);
  return stated.length ? Object.fromEntries(stated) : null;
}

/** Slipway builds the default branch after another workflow, whichever branch that one ran for. */
export function triggersFor(workflows: unknown[], defaultBranch: string): Record<string, unknown> {
  const withBranch = (events: Record<string, unknown>) =>
    events.workflow_run
      ? { ...events, workflow_run: { ...recordAt(events, "workflow_run"), branches: [defaultBranch] } }
      : events;
  const isForMerges = ([name, settings]: [string, unknown]) =>
    name.startsWith("pull_request") && `${recordAt({ settings }, "settings").types}` === "closed";
  const all = workflows
    .map(eventsOf)
    .map(withBranch)
    .map((events) => Object.fromEntries(Object.entries(events).filter((entry) => !isForMerges(entry))));
  const settingsOf = (event: string) =>
    all
      .flatMap((events) => Object.entries(events).filter(([name]) => name.replace("_target", "") === event))
      .map(([, settings]) => settings);
  const used = CARRIED_EVENTS.filter((event) => settingsOf(event).length);
  return Object.fromEntries(used.map((event) => [event, merged(event, settingsOf(event))]));
}
