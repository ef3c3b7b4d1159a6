// Whether an event starts a workflow: https://docs.github.com/en/actions/reference/workflows-and-actions/workflow-syntax#on
import { isRecord, recordAt } from "../../core/files/data.ts";

export interface WorkflowEvent {
  name: string;
  /** For a pull request, that of its base. */
  ref: string;
  /** The activity types that it comes as. Absent where any will do. */
  types?: string[];
}

export const piecesOfFilter = (pattern: string): string[] => pattern.match(/\*\*|\*|(?:\[[\w-]+\]|\\.|.)[?+]?/gs) ?? [];

/** In these filters, `?` and `+` speak of the character before them. */
export function matchesFilter(pattern: string, name: string): boolean {
  const source = piecesOfFilter(pattern).map((piece) => {
    if (piece === "**") return ".*";
    if (piece === "*") return "[^/]*";
    const [, atom = "", repeat = ""] = /^(\[[\w-]+\]|\\.|.)(.?)$/s.exec(piece) ?? [];
    return (atom.length > 2 ? atom : RegExp.escape(atom.slice(-1))) + repeat;
  });
  try {
    return new RegExp(`^${source.join("")}$`).test(name);
  } catch {
    return false;
  }
}

/** A filter's value, which may be one text or a list. */
export const listed = (value: unknown): string[] => [value ?? []].flat().map(String);

/** The last pattern that matches decides. `undefined` where the event has no filter of this kind. */
function passes(filters: Record<string, unknown>, kind: "branches" | "tags", name: string): boolean | undefined {
  const lastMatch = (patterns: unknown) =>
    listed(patterns).findLast((pattern) => matchesFilter(pattern.replace(/^!/, ""), name));
  const isListed = (patterns: unknown) => lastMatch(patterns)?.startsWith("!") === false;
  if (filters[kind]) return isListed(filters[kind]);
  return filters[`${kind}-ignore`] ? !isListed(filters[`${kind}-ignore`]) : undefined;
}

/** Each event's settings, by its name. */
export function eventsOf(workflow: unknown): Record<string, unknown> {
  const on = isRecord(workflow) ? workflow.on : undefined;
  return isRecord(on) ? on : Object.fromEntries(listed(on).map((name) => [name, null]));
}

export const releaseTypes = (isPrerelease: boolean): string[] => [
  "published",
  "created",
  isPrerelease ? "prereleased" : "released",
];

export function listensFor(workflow: unknown, { name, ref, types }: WorkflowEvent): boolean {
  const events = eventsOf(workflow);
  if (!(name in events)) return false;
  const filters = recordAt(events, name);
  if (types && filters.types && !listed(filters.types).some((type) => types.includes(type))) return false;
  const short = ref.replace(/^refs\/\w+\//, "");
  const byBranch = passes(filters, "branches", short);
  if (name !== "push") return byBranch ?? true;
  const byTag = passes(filters, "tags", short);
  // A filter for one kind of ref shuts the other kind out.
  return ref.startsWith("refs/tags/") ? (byTag ?? byBranch === undefined) : (byBranch ?? byTag === undefined);
}
