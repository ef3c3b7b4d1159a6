// An image's whole way, from the trigger to its tags. The first three stages decide, and only the last has effects.
import { log } from "../../core/messages/log.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { Keys } from "../keys/keys.ts";
import { readCatalog } from "../plan/catalog.ts";
import type { ChangeOptions } from "../plan/change.ts";
import { Publisher } from "../publishing/publisher.ts";
import { publishReused } from "./apply.ts";
import type { StartOptions } from "./inputs.ts";
import { lookUp } from "./look-up.ts";
import type { Outcome } from "./outcome.ts";
import { resolveImages } from "./resolve.ts";
import { selectImages } from "./select.ts";
import type { ImageSpec } from "./spec.ts";
import { readTrigger } from "./trigger.ts";
import { decideVerdicts, type Verdict, withTheirBases } from "./verdicts.ts";
import type { Work } from "./work.ts";

export type Options = StartOptions & ChangeOptions & { tag?: string };

/** Takes the images that have to be built through the steps of apply.ts: in this process, or in jobs. */
export interface Driver {
  /** Refuses what it could not finish, before anything is written. */
  check?(works: Work[]): void;
  run(works: Work[], publisher: Publisher): Promise<Outcome[]>;
}

function workOf(spec: ImageSpec, specs: ImageSpec[], verdicts: Map<string, Verdict>): Work[] {
  const verdict = verdicts.get(spec.name);
  if (verdict?.kind !== "build") return [];
  const bases: Work["bases"] = {};
  for (const base of specs.filter(({ name }) => spec.dependsOn.includes(name))) {
    const ofBase = verdicts.get(base.name);
    if (ofBase?.kind === "reuse") bases[base.name] = `${base.workingImage}@${ofBase.digest}`;
    if (ofBase?.kind === "build") bases[base.name] = null;
  }
  return [{ spec, reason: verdict.reason, recording: verdict.recording, bases }];
}

export async function runPipeline(options: Options, driver: Driver) {
  const opened = await Repository.open();
  const repository = typeof opened === "string" ? undefined : opened;
  const trigger = await readTrigger(options, repository);
  const catalog = await readCatalog(options.config, repository?.folder);
  if (options.push && trigger.isFromFork)
    log.notice("A pull request from a fork is built and tested, and pushed nowhere.");

  // 1. Resolve
  const resolved = resolveImages(catalog, trigger, options);

  // 2. Select
  const selection = await selectImages(options, trigger);
  const specs = resolved.map((spec) => (selection.reasons.has(spec.name) ? spec : { ...spec, tags: [] }));

  // 3. Look up
  const wanted = withTheirBases(selection.reasons.keys(), specs);
  const reusable = specs.filter(({ name, push }) => options.reuse && push && wanted.has(name));
  const findings = reusable.length
    ? await lookUp(reusable, {
        ...options,
        trigger,
        keys: await Keys.open(await Repository.require(), catalog, options.salt),
      })
    : new Map();
  const verdicts = decideVerdicts(specs, selection.reasons, findings);

  // 4. Apply
  const works = specs.flatMap((spec) => workOf(spec, specs, verdicts));
  driver.check?.(works);
  const publisher = new Publisher(options);
  const settled = await mapLimited(specs, 8, async (spec): Promise<Outcome[]> => {
    const verdict = verdicts.get(spec.name);
    if (verdict?.kind === "build") return [];
    if (verdict?.kind === "reuse" && spec.tags.length) return [await publishReused(spec, verdict, publisher)];
    return [{ name: spec.name, status: "skipped", tags: [], why: "the change does not affect it" }];
  });
  return { outcomes: [...settled.flat(), ...(await driver.run(works, publisher))], graph: selection.graph };
}
