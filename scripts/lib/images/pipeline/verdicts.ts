// The deciding half of stage 3: from what the registry holds, what becomes of each image.
import type { ImageSpec } from "../specs/spec.ts";

/** How a build is tied to its key, and to the age of its cache. Without reuse there is none. */
export interface Recording {
  /** Each image from elsewhere with the digest that was hashed. */
  pins: Record<string, string>;
  /** The tag to set once it has passed, and what its index says of its inputs. Absent where it has no key. */
  record?: { tag: string; annotations: Record<string, string> };
  /** Which cache it uses, and since when that has been kept. Without a time, the build bypasses it. */
  cache: { id: string; freshSince?: string };
}

/** An index that need not be built. */
export interface Existing {
  image: string;
  digest: string;
  /** A record to give it, because the one that was found is the merge queue's. */
  recordTag?: string;
}

/** What the registry says of one image. */
export interface Finding {
  /** It has this run's version already, from an earlier run of the same release. */
  released?: Existing;
  /** These inputs gave these, which passed. `bases` has the digests that each was built on. */
  recorded: (Existing & { bases: Record<string, string> })[];
  /** Why there is no record. */
  reason: string;
  recording: Recording;
}

export type Verdict =
  | { kind: "skip"; reason: string }
  | { kind: "reuse"; reason: string; existing: Existing }
  | { kind: "build"; reason: string; recording?: Recording };

export const RELEASED_BEFORE = "this release has been published before";

export const UNAFFECTED: Verdict = { kind: "skip", reason: "the change does not affect it" };

/** The named images with all that they are built on, to any depth. */
export function withTheirBases(names: Iterable<string>, specs: ImageSpec[]): Set<string> {
  const basesOf = new Map(specs.map(({ name, dependsOn }) => [name, dependsOn]));
  const reached = new Set<string>();
  function visit(name: string): void {
    if (reached.has(name)) return;
    reached.add(name);
    for (const base of basesOf.get(name) ?? []) visit(base.name);
  }
  for (const name of names) visit(name);
  return reached;
}

function whyReused({ stamps }: ImageSpec): string {
  const reason = "these inputs were built and checked before";
  return stamps.length ? `${reason}; ${stamps.join(", ")} are stamps, and stay as in that build` : reason;
}

/** A key cannot tell what a base's RUN steps fetched, so a record counts only on the very base that this run has. */
function verdictFrom(finding: Finding, spec: ImageSpec, bases: Map<string, Verdict>): Verdict {
  const { released, recorded, recording } = finding;
  if (released) return { kind: "reuse", reason: RELEASED_BEFORE, existing: released };
  const digestOf = (base: Verdict) => (base.kind === "reuse" ? base.existing.digest : undefined);
  const otherBase = (record: Finding["recorded"][number]) =>
    [...bases].find(([name, base]) => !digestOf(base) || record.bases[name] !== digestOf(base))?.[0];
  const existing = recorded.find((record) => !otherBase(record));
  if (existing) return { kind: "reuse", reason: whyReused(spec), existing };
  const reason = recorded[0]
    ? `its base ${otherBase(recorded[0])} is not the one that it was built on`
    : finding.reason;
  return { kind: "build", reason, recording };
}

/** `selected` has the reason for each affected image. An image without a finding is built if it is selected. */
export function decideVerdicts(
  specs: ImageSpec[],
  selected: Map<string, string>,
  findings: Map<string, Finding>,
): Map<string, Verdict> {
  const byName = new Map(specs.map((spec) => [spec.name, spec]));
  const verdicts = new Map<string, Verdict>();

  /** Reaches an image's bases only where it stands on them, so that the others stay without a verdict. */
  function decide(name: string): Verdict {
    const spec = byName.get(name);
    const finding = findings.get(name);
    const reason = selected.get(name);
    if (!spec || !finding) return reason === undefined ? UNAFFECTED : { kind: "build", reason };
    const bases = finding.released ? [] : spec.dependsOn;
    return verdictFrom(finding, spec, new Map(bases.map((base) => [base.name, verdictOf(base.name)])));
  }
  const verdictOf = (name: string): Verdict => verdicts.getOrInsertComputed(name, decide);

  for (const name of selected.keys()) verdictOf(name);
  return new Map(specs.map(({ name }) => [name, verdicts.get(name) ?? UNAFFECTED]));
}
