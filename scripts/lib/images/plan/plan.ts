import { FileSet } from "../../core/paths/file-set.ts";
import { type Pattern, readPattern } from "../../core/paths/patterns.ts";
import type { RunEvent } from "../../core/script/event.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { type Decision, decideByChange } from "./affected.ts";
import { type Catalog, ownPatterns, type PatternList, pathInRepository, prepareOf, readCatalog } from "./catalog.ts";
import { keyWarnings, patternWarnings, warn } from "./catalog-warnings.ts";
import { type ChangeOptions, type Diff, type Looking, startLooking } from "./change.ts";
import { withDependants } from "./dependencies.ts";
import type { Target } from "./target.ts";

export interface PlanOptions extends ChangeOptions {
  config: string;
  /** The release to plan, if this is one. */
  tag?: string;
  /** A bare version releases every image. By default it does so in format 2. */
  releasesRepository?: boolean;
  audit?: boolean;
}

export interface Plan {
  catalog: Catalog;
  decisions: Decision[];
  /** What the entries are tagged with. */
  tag: string;
  /** Absent when the plan does not rest on a comparison. */
  diff?: Diff;
  warnings: string[];
  /** With `audit`: for each image that could be audited, what its paths miss. */
  uncovered?: Map<Target, string[]>;
}

/** Reads each distinct pattern once, however many images list it. */
export function patternReader(known: FileSet[]): (list: PatternList) => Pattern[] {
  const read = new Map<string, Pattern>();
  return ({ patterns }) => patterns.map((text) => read.getOrInsertComputed(text, () => readPattern(text, known)));
}

export async function makePlan(options: PlanOptions, event: RunEvent, started?: Looking): Promise<Plan> {
  const { repository, ...looking } = started ?? (await startLooking(options, event));
  const reading = readCatalog(options.config, repository?.folder);
  if (options.tag) {
    const [catalog, { planRelease }] = await Promise.all([reading, import("./release-plan.ts")]);
    return { catalog, ...planRelease(catalog, options.tag, options.releasesRepository ?? catalog.format === 2) };
  }

  const [catalog, change, tracked, tag = "local"] = await Promise.all([
    reading,
    looking.change,
    looking.tracked,
    event.refName ?? repository?.refName(),
  ]);
  const diff = "files" in change ? change : undefined;
  const files = new FileSet(tracked ?? { paths: [] });
  const known = diff ? [diff.files, files] : [files];
  const compile = patternReader(known);
  const lists = [...catalog.shared.values(), ...catalog.targets.flatMap((target) => ownPatterns(target) ?? [])];
  const aboutPatterns = repository ? lists.flatMap((list) => patternWarnings(list, compile(list), known)) : [];
  const warnings = warn(catalog, [...keyWarnings(catalog), ...aboutPatterns]);
  const uncovered = options.audit
    ? await (await import("./inferred.ts")).audit(catalog, await Repository.require(), files, compile)
    : undefined;

  if ("everything" in change) {
    return {
      catalog,
      decisions: catalog.targets.map((target) => ({ target, reasons: [change.everything] })),
      tag,
      warnings,
      uncovered,
    };
  }
  // With prepare, paths are that command's sources, and the Dockerfile has its own.
  const toInfer = catalog.targets.filter((target) => !target.fields.paths || prepareOf(target, catalog));
  const inferred =
    toInfer.length && change.files.paths.length
      ? await (await import("./inferred.ts")).inferReasons(catalog, toInfer, change, repository as Repository, files)
      : undefined;
  const path = pathInRepository(catalog, (repository as Repository).folder);
  const edited =
    path && change.files.has(path)
      ? await (await import("./edited-entries.ts")).findEditedEntries(catalog, path, change, repository as Repository)
      : undefined;
  const decisions = decideByChange(
    catalog,
    change.files,
    (target) => (inferred || edited ? [inferred?.get(target) ?? [], edited?.get(target) ?? []].flat() : []),
    compile,
  );
  return {
    catalog,
    decisions: catalog.targets.some(({ fields }) => fields.depends_on) ? withDependants(decisions) : decisions,
    tag,
    diff,
    warnings,
    uncovered,
  };
}
