// An image's whole way, from the trigger to its tags. Three stages decide, and only the fourth has effects.
import { log } from "../../core/messages/log.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { Keys } from "../keys/keys.ts";
import type { ChangeOptions } from "../plan/change.ts";
import { resolveImages } from "../specs/resolve.ts";
import type { ImageSpec } from "../specs/spec.ts";
import type { Trigger } from "../specs/trigger.ts";
import type { StartOptions } from "./inputs.ts";
import { lookUp } from "./look-up.ts";
import type { Outcome } from "./outcome.ts";
import { selectImages } from "./select.ts";
import { logWarnings, readSituation } from "./situation.ts";
import { decideVerdicts, UNAFFECTED, withTheirBases } from "./verdicts.ts";
import { type Work, worksOf } from "./work.ts";

export type Options = StartOptions & ChangeOptions & { tag?: string };

/** What the three deciding stages leave for the fourth. */
export interface Decided {
  works: Work[];
  trigger: Trigger;
  repository?: Repository;
  /** With reuse. */
  keys?: Keys;
}

/** Takes each image through the steps of apply.ts: prepare, build, check, assemble, publish. */
export interface Driver {
  /** In one process, the machine that works the keys out is the one that builds. */
  buildsHere: boolean;
  apply(decided: Decided): Promise<Outcome[]>;
}

/** An image that the change does not affect is built only as another's base, and then gets no tag. */
const asBaseOnly = (spec: ImageSpec): ImageSpec => ({
  ...spec,
  tags: [],
  signing: undefined,
  jobs: { ...spec.jobs, environment: undefined },
});

function noteWhyNothingIsPushed(specs: ImageSpec[], trigger: Trigger, options: Options): void {
  if (!options.push || specs.every(({ push }) => push)) return;
  if (trigger.isFromFork) log.notice("A pull request from a fork is built and tested, and pushed nowhere.");
  else if (trigger.isDependabot && options.credentials)
    log.notice("Dependabot's run has no password for the registry, so it builds and tests, and pushes nothing there.");
}

export async function runPipeline(options: Options, driver: Driver) {
  const { trigger, catalog, repository } = await readSituation(options, { mayFetch: true });

  // 1. Resolve: what each image is to be.
  const resolved = resolveImages(catalog, trigger, options);
  logWarnings(resolved.warnings);
  noteWhyNothingIsPushed(resolved.specs, trigger, options);

  // 2. Select: which of them the event is about.
  const { reasons: selected, graph } = await selectImages(options, trigger);
  const specs = resolved.specs.map((spec) => (selected.has(spec.name) ? spec : asBaseOnly(spec)));

  // 3. Look up: which of those exist already.
  const wanted = withTheirBases(selected.keys(), specs);
  const reusable = specs.filter(({ name, push }) => options.reuse && push && wanted.has(name));
  const keySettings = { salt: options.salt, withLocalTools: driver.buildsHere };
  const keys = repository && reusable.length ? await Keys.open(repository, specs, keySettings) : undefined;
  const findings = keys ? await lookUp(reusable, { ...options, keys, trigger }) : new Map();
  const works = worksOf(specs, decideVerdicts(specs, selected, findings), selected);

  // 4. Apply.
  const outcomes = await driver.apply({ works, trigger, repository, keys });
  const skipped = specs
    .filter(({ name }) => !outcomes.some((outcome) => outcome.name === name))
    .map(({ name }): Outcome => ({ name, status: "skipped", tags: [], why: UNAFFECTED.reason }));
  return { outcomes: [...outcomes, ...skipped], graph, works };
}
