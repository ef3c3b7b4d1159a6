import type { Entry } from "../inference/entry.ts";
import type { Fields } from "../plan/catalog-schema.ts";
import type { Smoke } from "../plan/smoke-schema.ts";
import type { Tag } from "../tags/tag.ts";

/** What an image has to pass before it gets a tag or a record. */
export interface Checks {
  smoke: Smoke[];
  suites: string[];
  /** The folder that holds tests/. */
  suiteContext: string;
  referenceImage?: string;
  /** The severities that Trivy fails on, or nothing. */
  scan: string;
}

/** One image as this run is to make it. Later stages see this, and never the options or the images file. */
export interface ImageSpec {
  name: string;
  fields: Fields;
  source: Entry;
  dependsOn: string[];
  platforms: string[];
  /** More than `platforms` where a pull request builds fewer. */
  allPlatforms: string[];
  sbom: boolean;
  checks: Checks;
  push: boolean;
  commit: string;
  /** The branch or the version, for the label. */
  version: string;
  /** Where its builds, its records and its cache go. */
  workingImage: string;
  /** The whole names that get the tags. */
  names: string[];
  tags: Tag[];
}
