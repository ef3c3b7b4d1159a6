import type { DataFile } from "../../core/files/data.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";
import { basesOf, type Target } from "./target.ts";

/** Refuses a depends_on that names no image, or leads in a circle. */
export function checkDependencies(targets: Target[], source: DataFile): void {
  const images = new Map(targets.filter(({ section }) => section === "images").map((target) => [target.name, target]));
  const sound = new Set<Target>();
  function visit(target: Target, trail: string[]): void {
    for (const [at, name] of sound.has(target) ? [] : basesOf(target).entries()) {
      const [base, place] = [images.get(name), () => source.locate([target.section, target.name, "depends_on", at])];
      if (!base)
        throw new UsageError(
          `${target.name} depends on ${name}, which is no image here.${didYouMean(name, images.keys())}`,
          place(),
        );
      if (trail.includes(name))
        throw new UsageError(
          `depends_on has a cycle: ${[...trail.slice(trail.indexOf(name)), name].join(" -> ")}. Break it.`,
          place(),
        );
      visit(base, [...trail, name]);
    }
    sound.add(target);
  }
  for (const target of targets)
    if (target.fields.depends_on) visit(target, target.section === "images" ? [target.name] : []);
}
