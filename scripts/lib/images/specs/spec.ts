import type { Cache } from "../building/request.ts";
import type { KeySubject } from "../keys/subject.ts";
import type { Smoke } from "../plan/smoke-schema.ts";
import type { Signing } from "../publishing/signing.ts";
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

/** A command that makes what the Dockerfile copies. */
export interface Prepare {
  command: string;
  /** What it makes is the same for every platform. */
  once: boolean;
  /** Such as `node@24`. Absent where the project's files are to tell. */
  toolchains?: string[];
  /** The ids of the build secrets that it gets. */
  secrets?: string[];
}

/** Where an image goes. */
export interface Destination {
  push: boolean;
  /** Where its unchecked builds, its records and its cache go. */
  workingImage: string;
  /** The whole names that get the tags. */
  names: string[];
  /** The registries that it names itself, which need a sign-in beside the workflow's. */
  hosts: string[];
  /** Its own values for the workflow's sign-in inputs, `registry` among them. */
  signIn: Record<string, string>;
}

/** What only images.yaml needs to know. */
export interface JobSettings {
  runners: { amd64?: string; arm64?: string };
  /** Platforms may be built on another's runner. Format 1 keeps a native one for each. */
  mayShareJobs: boolean;
  /** For the job that publishes it, on a release. */
  environment?: string;
}

/** One image as this run is to make it. Later stages see this, and never the options or the images file. It is plain data. */
export interface ImageSpec extends KeySubject, Destination {
  platforms: string[];
  /** More than `platforms` where a pull request builds fewer. */
  allPlatforms: string[];
  /** NAME=value, over those of `source`. */
  platformArgs?: Record<string, string[]>;
  /** The arguments that take their values from the build secrets. */
  secretArgs?: string[];
  prepare?: Prepare;
  commit: string;
  /** What `{{version}}` stands for. */
  version: string;
  /** NAME=value. The later of two wins. */
  labels: { usual: string[]; own: string[] };
  annotations: string[];
  /** The arguments and labels that are passed and not hashed. */
  stamps: string[];
  sbom: boolean;
  cache: Omit<Cache, "bypass">;
  checks: Checks;
  tags: Tag[];
  /** The tags under which an earlier build of it may be found in `workingImage`, the most telling first. */
  earlierTags: string[];
  /** The one of those that its size is compared with. */
  baseline: { tag: string; description: string };
  signing?: Signing;
  jobs: JobSettings;
}

/** Every name:tag that the image gets. */
export const referencesOf = ({ push, names, tags }: ImageSpec): string[] =>
  push ? names.flatMap((name) => tags.map((tag) => `${name}:${tag.name}`)) : [];

/** Names the last image that wrote the cache, where no branch's tag does. */
export const lastBuildTag = ({ tag }: Pick<Cache, "tag">): string => `${tag}-last-build`;
