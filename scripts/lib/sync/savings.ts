// `images savings`: replays the default branch's history against the images. No network, no Docker.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { newTextFile } from "../core/files/text-file.ts";
import { UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { count } from "../core/messages/words.ts";
import { FileSet } from "../core/paths/file-set.ts";
import { changesOfLast } from "../hosts/git/diff.ts";
import type { Repository } from "../hosts/git/repository.ts";
import { decideByChange } from "../images/plan/affected.ts";
import { type Catalog, parseCatalog, prepareOf, readCatalog } from "../images/plan/catalog.ts";
import { inferReasons } from "../images/plan/inferred.ts";
import { CONFIG_NAMES } from "../images/plan/inputs.ts";
import { patternReader } from "../images/plan/plan.ts";
import { Remedies } from "../images/savings/remedies.ts";
import { describeSavings, type Savings } from "../images/savings/report.ts";
import { tally } from "../images/savings/tally.ts";
import { localDefaultBranch } from "../images/specs/trigger.ts";
import { homeOf, type Survey, survey } from "./survey.ts";

const MOST_FILES = 10;

async function catalogOf(
  surveyed: Survey,
  defaultBranch: string,
  config: string | undefined,
): Promise<{ catalog: Catalog; source: string }> {
  const path = config ?? CONFIG_NAMES.find((name) => existsSync(name));
  if (path) return { catalog: await readCatalog(path, surveyed.repository.folder), source: `the images of ${path}` };
  log.info("Looking for images, as `sync init` would…");
  const { discoverImages } = await import("../images/discovery/discover.ts");
  const isSlipways = () => false;
  const home = await homeOf(surveyed, defaultBranch, isSlipways);
  const { file } = await discoverImages(surveyed.checkout, home, isSlipways);
  return {
    catalog: await parseCatalog(newTextFile(CONFIG_NAMES[0], file)),
    source: "the images that `sync init` would write",
  };
}

/** The branch by that name, here or on the remote, or else what is checked out. */
async function revisionOf(repository: Repository, branch: string): Promise<string> {
  for (const revision of [branch, `origin/${branch}`, "HEAD"]) if (await repository.commit(revision)) return revision;
  throw new UsageError("There is no commit here to replay.");
}

export async function showSavings(options: { commits: number; config?: string }) {
  const config = options.config && existsSync(options.config) ? resolve(options.config) : options.config;
  const surveyed = await survey();
  const { repository, checkout } = surveyed;
  const defaultBranch = await localDefaultBranch(repository);
  const branch = await revisionOf(repository, defaultBranch);
  const { catalog: all, source } = await catalogOf(surveyed, defaultBranch, config);
  const catalog = { ...all, targets: all.targets.filter(({ section }) => section === "images") };
  if (!catalog.targets.length)
    throw new UsageError("There is no image here. `slipway sync init --dry-run` says what it passed over.");

  log.info(`Reading the last ${count(options.commits, "commit")} of ${branch}…`);
  const changes = await changesOfLast(repository, branch, options.commits);
  if (!changes.length) throw new UsageError("This clone is too shallow to replay. Run `git fetch --unshallow` first.");
  const files = new FileSet({
    paths: changes.flatMap(({ paths }) => paths),
    links: [...new Set(changes.flatMap(({ links }) => links))],
  });

  log.info(
    `Working out which of ${count(files.paths.length, "changed file")} each of ${count(catalog.targets.length, "image")} reads…`,
  );
  const toInfer = catalog.targets.filter((target) => !target.fields.paths || prepareOf(target, catalog));
  const diff = { files, from: branch, baseName: branch };
  const inferred = await inferReasons(catalog, toInfer, diff, repository, checkout.files, { isExhaustive: true });
  const decisions = decideByChange(
    catalog,
    files,
    (target) => inferred.get(target) ?? [],
    patternReader([files, checkout.files]),
  );
  const counted = tally(
    changes.map(({ paths }) => paths),
    decisions,
  );

  log.info("Looking for what would save more…");
  const remedies = new Remedies(checkout);
  const causes = counted.files.slice(0, MOST_FILES).map(async (file) => {
    const { path, builds, alone } = file;
    return { path, builds, alone, remedies: await remedies.of(file) };
  });
  const copiesGit = await Promise.all(catalog.targets.map((target) => remedies.copiesGit(target)));
  const savings: Savings = {
    branch,
    commits: changes.length,
    source,
    builds_without: changes.length * catalog.targets.length,
    builds_with: counted.images.reduce((sum, { builds }) => sum + builds, 0),
    images: counted.images.map(({ target, builds }) => ({ image_name: target.name, builds })),
    files: await Promise.all(causes),
    unkeyed: catalog.targets.filter((_, at) => copiesGit[at]).map(({ name }) => name),
  };
  const { commits, builds_without, builds_with } = savings;
  return {
    outputs: { commits, builds_without, builds_with, images_json: savings.images, files_json: savings.files },
    report: describeSavings(savings),
  };
}
