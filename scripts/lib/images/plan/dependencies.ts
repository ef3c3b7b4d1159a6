import type { Decision } from "./affected.ts";
import { basesOf } from "./target.ts";

const imagesIn = (decisions: Decision[]) =>
  new Map(decisions.filter(({ target }) => target.section === "images").map((each) => [each.target.name, each]));

/** An affected base makes all that is built on it affected. */
export function withDependants(decisions: Decision[]): Decision[] {
  const [images, known] = [imagesIn(decisions), new Map<string, boolean>()];
  const isAffected = (name: string): boolean =>
    known.getOrInsertComputed(name, () => {
      const { reasons, target } = images.get(name) as Decision;
      return reasons.length > 0 || basesOf(target).some(isAffected);
    });
  return decisions.map(({ target, reasons }) => ({
    target,
    reasons: [
      ...reasons,
      ...basesOf(target)
        .filter(isAffected)
        .map((name) => `it depends on ${name}, which is rebuilt`),
    ],
  }));
}

/** The planned entries in the order of building: each list needs only earlier ones, which `built_bases` names. */
export function wavesOf(entries: Record<string, unknown>[]): Record<string, unknown>[][] {
  const [planned, depths] = [new Map(entries.map((entry) => [entry.image_name, entry])), new Map<unknown, number>()];
  const bases = (name: unknown) =>
    ((planned.get(name)?.depends_on ?? []) as string[]).filter((base) => planned.has(base));
  const depth = (name: unknown): number =>
    depths.getOrInsertComputed(name, () => Math.max(-1, ...bases(name).map(depth)) + 1);
  const waves: Record<string, unknown>[][] = [];
  for (const entry of entries) {
    const at = entry.depends_on ? depth(entry.image_name) : 0;
    waves[at] ??= [];
    waves[at].push(at ? { ...entry, built_bases: bases(entry.image_name).join("\n") } : entry);
  }
  return waves;
}
