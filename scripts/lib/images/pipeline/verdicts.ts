// The deciding half of stage 3: from what the registry holds, what becomes of each image.
import type { ImageSpec } from "./spec.ts";

/** How a build is tied to its key. */
export interface Recording {
  /** Each outside base with the digest that was hashed. */
  pins: Record<string, string>;
  /** The tag to set once it has passed, and what its index says of its inputs. */
  record?: { tag: string; annotations: Record<string, string> };
}

/** What the registry says of one image's inputs. */
export interface Finding {
  recording: Recording;
  /** The digest that was built from them and passed. */
  recorded?: string;
  /** Why there is none. */
  reason: string;
}

export type Verdict =
  | { kind: "skip"; reason: string }
  | { kind: "reuse"; reason: string; digest: string }
  | { kind: "build"; reason: string; recording: Recording };

/** The named images with all that they are built on, to any depth. `isOpen` says whose bases are needed. */
export function withTheirBases(
  names: Iterable<string>,
  specs: ImageSpec[],
  isOpen: (name: string) => boolean = () => true,
): Set<string> {
  const basesOf = new Map(specs.map(({ name, dependsOn }) => [name, dependsOn]));
  const reached = new Set<string>();
  function visit(name: string): void {
    if (reached.has(name)) return;
    reached.add(name);
    if (isOpen(name)) basesOf.get(name)?.forEach(visit);
  }
  for (const name of names) visit(name);
  return reached;
}

/** `selected` has the reason for each affected image. Without reuse there are no findings. */
export function decideVerdicts(
  specs: ImageSpec[],
  selected: Map<string, string>,
  findings: Map<string, Finding>,
): Map<string, Verdict> {
  // A base is worth building only for an image that is.
  const needed = withTheirBases(selected.keys(), specs, (name) => !findings.get(name)?.recorded);
  function verdictOf(name: string): Verdict {
    const finding = findings.get(name);
    const reason = needed.has(name) ? (finding?.reason ?? selected.get(name)) : undefined;
    if (reason === undefined) return { kind: "skip", reason: "the change does not affect it" };
    if (finding?.recorded) return { kind: "reuse", reason, digest: finding.recorded };
    return { kind: "build", reason, recording: finding?.recording ?? { pins: {} } };
  }
  return new Map(specs.map(({ name }) => [name, verdictOf(name)]));
}
