// Where a `uses` leads.
import { posix } from "node:path";
import { listAt, recordAt, textAt } from "../../core/files/data.ts";

/** An action or a workflow of another repository. */
export interface Address {
  /** As owner/name. */
  source: string;
  /** Empty for an action at the root. */
  path: string;
  ref: string;
}

/** Where a followed script finds other repositories' files. */
export const CALLED = "/github/actions";

export function addressOf(uses: string): Address | undefined {
  const [, source, path = "", ref = ""] =
    /^(\w[\w-]*\/\w[\w.-]*|\w[\w-]*\/\.\w[\w.-]*)(?:\/([^@]*))?@(\w[\w./+-]*)$/.exec(uses) ?? [];
  return source ? { source, path, ref } : undefined;
}

/** Absolute. */
export const rootOf = ({ source, ref }: Address): string =>
  posix.join(CALLED, source.toLowerCase(), ref.replaceAll("/", "+"));

export const isWorkflow = (uses: string): boolean => /\.github\/workflows\/[^/]+\.ya?ml(@|$)/.test(uses);

/** The files of which one describes what lies at the path. */
export const filesAt = (path: string): string[] =>
  isWorkflow(path) ? [path] : ["action.yml", "action.yaml"].map((name) => posix.join(path, name));

/** The jobs and steps of a workflow or a composite action that use something. */
export function usersIn(document: unknown): { uses: string; holder: unknown }[] {
  const jobs = Object.values(recordAt(document, "jobs"));
  const steps = [...jobs, recordAt(document, "runs")].flatMap((holder) => listAt(holder, "steps"));
  return [...jobs, ...steps].flatMap((holder) => {
    const uses = textAt(holder, "uses");
    return uses ? { uses, holder } : [];
  });
}
