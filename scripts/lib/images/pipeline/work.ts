import type { ImageSpec } from "../specs/spec.ts";
import type { Verdict } from "./verdicts.ts";

/** One image to build or to publish: all that its steps need, whether they run in one process or in several jobs. */
export interface Work {
  readonly spec: ImageSpec;
  readonly verdict: Exclude<Verdict, { kind: "skip" }>;
  /** The images of this run that it is built on. One that this run builds has no reference yet. */
  readonly bases: Record<string, string | null>;
}

export const recordingOf = ({ verdict }: Work) => (verdict.kind === "build" ? verdict.recording : undefined);

/** An image that is reused only as another's base needs none. */
export function worksOf(specs: ImageSpec[], verdicts: Map<string, Verdict>, selected: Map<string, string>): Work[] {
  function basesOf({ dependsOn }: ImageSpec): Work["bases"] {
    const bases: Work["bases"] = {};
    for (const { name } of dependsOn) {
      const verdict = verdicts.get(name);
      if (verdict?.kind === "reuse") bases[name] = `${verdict.existing.image}@${verdict.existing.digest}`;
      if (verdict?.kind === "build") bases[name] = null;
    }
    return bases;
  }
  return specs.flatMap((spec): Work[] => {
    const verdict = verdicts.get(spec.name);
    if (verdict?.kind === "build") return [{ spec, verdict, bases: basesOf(spec) }];
    return verdict?.kind === "reuse" && selected.has(spec.name) ? [{ spec, verdict, bases: {} }] : [];
  });
}
