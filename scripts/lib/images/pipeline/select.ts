// Stage 2. Which images the event is about, and why. It asks git.
import { log } from "../../core/messages/log.ts";
import { readEvent } from "../../core/script/event.ts";
import type { ChangeOptions } from "../plan/change.ts";
import { graphOf } from "../plan/graph.ts";
import { makePlan } from "../plan/plan.ts";
import { reasonsIn } from "../plan/plan-report.ts";
import type { Trigger } from "../specs/trigger.ts";

export interface Selection {
  /** For each affected image, why it is. */
  reasons: Map<string, string>;
  /** Markdown that draws their dependencies. */
  graph: string[];
}

export async function selectImages(options: ChangeOptions & { config: string }, trigger: Trigger): Promise<Selection> {
  const { decisions } = await makePlan({ ...options, tag: trigger.tag, releasesRepository: true }, readEvent());
  const affected = decisions.filter(({ reasons }) => reasons.length);
  if (affected.some(({ target }) => target.section === "groups"))
    log.notice("Groups are planned too, and only images are built. plan gives groups_matrix_json.");
  const images = affected.filter(({ target }) => target.section === "images");
  return {
    reasons: new Map(images.map((decision) => [decision.target.name, reasonsIn(decision)])),
    graph: graphOf(decisions),
  };
}
