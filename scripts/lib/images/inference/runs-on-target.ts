import { readDockerfile } from "../dockerfile/instructions.ts";
import { flagValues, type Needs, needsOf } from "../dockerfile/needs.ts";
import { unlessUnresolvedLater } from "../dockerfile/unresolved.ts";
import type { Checkout } from "./checkout.ts";
import type { Entry } from "./entry.ts";
import { buildsOf } from "./infer.ts";

/** A stage runs on the platform of the image that it starts from, through any number of other stages. */
function hasRunOnTarget({ steps, flows, finalStage }: Needs, fromLines: Map<number, string[]>): boolean {
  function isOnBuilder(stage: number): boolean {
    const parent = flows.find(({ to, step }) => to === stage && !step);
    if (parent) return isOnBuilder(parent.from);
    return /^["']?\$\{?BUILDPLATFORM\b/.test(fromLines.get(stage)?.at(-1) ?? "");
  }
  // The image would then be of the builder's platform, whichever was asked for.
  if (isOnBuilder(finalStage)) return true;
  return steps.some(({ instruction, stage }) => instruction.keyword === "RUN" && !isOnBuilder(stage.from.line));
}

/** Whether building the image runs a program of the platform that it is for. Errs toward yes. */
export async function runsOnTarget(checkout: Checkout, entry: Entry): Promise<boolean> {
  if (entry.mode === "ko") return false;
  if (entry.sourceRepo || entry.sourceRef) return true;
  const runs = await unlessUnresolvedLater(async () => {
    const builds = await buildsOf(checkout, entry);
    return builds.some((build) => {
      const text = build.inline ?? checkout.read(build.dockerfile) ?? "";
      const stages = readDockerfile(text).instructions.filter(({ keyword }) => keyword === "FROM");
      const platforms = new Map(stages.map((from) => [from.line, flagValues(from, "platform")]));
      return hasRunOnTarget(needsOf(text, { ...build, imagesOnly: true }), platforms);
    });
  });
  return runs ?? true;
}
