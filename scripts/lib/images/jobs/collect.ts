// images.yaml's last job.
import { UsageError } from "../../core/messages/errors.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import { explainOutcomes } from "../pipeline/report.ts";
import { type Planned, readPlan, resultOf } from "./handover.ts";

/** An image that is pushed leaves a result when it has its tags. Of one that is not, only the jobs can tell. */
function withoutResult(planned: Planned, passed: boolean): Outcome {
  if (passed && planned.push === false) return { ...planned, status: "built" };
  const why = passed ? "its jobs did not run to their end" : "its jobs, or those of a base, tell why";
  return { ...planned, status: "failed", why };
}

export function collect({
  planned: given,
  resultDir,
  passed,
}: {
  planned?: Planned[];
  resultDir: string;
  passed: boolean;
}) {
  const planned = given ?? readPlan(resultDir);
  if (!planned)
    throw new UsageError(`There is no plan in ${resultDir}. Pass --planned, or what start wrote to --plan-dir.`);
  const ended = (image: Planned) => resultOf(resultDir, image) ?? withoutResult(image, passed);
  return explainOutcomes(planned.map((image) => (image.status === "planned" ? ended(image) : image)));
}
