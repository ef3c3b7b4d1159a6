// What init says of the checks.

import { printable } from "../../core/messages/words.ts";
import { shown } from "../../projects/shell/unknown.ts";
import { section } from "../image-report.ts";
import type { CiPlan } from "./plan.ts";

export function ciSections({ sources, omissions }: CiPlan): string[] {
  const origin = sources.length ? [`The checks come from ${sources.join(", ")}.`] : [];
  const lines = omissions.map(({ what, why }) => `  ${printable(shown(what))}\n    ${printable(why)}`);
  return [...origin, ...section("Not carried over to the checks:", lines.join("\n"))];
}

export function checksToRequire({ jobs }: CiPlan): string {
  const names = Object.keys(jobs).map((id) => `"${id} / CI"`);
  return `  ci: Require the check${names.length > 1 ? "s" : ""} ${names.join(", ")}.`;
}
