import type { Check } from "./inputs.ts";

export interface Action {
  command: string[];
  env?: Record<string, string | undefined>;
  /** Judges a run that ended well. Gives what to say of it, or throws a Failure. */
  verdict?(stdout: string): string;
}

/** What is missing for a check. Unless it is required, the check is skipped. */
export interface Absent {
  missing: string;
  required?: boolean;
}

export interface Versions {
  versions: string[];
  source: string;
}

export interface CheckOptions {
  /** The language version that this run is for. */
  version?: string;
  minCoverage?: number;
  maxOutdated: number;
}

export interface PublishOptions {
  version: string;
  distTag: string;
  registryUrl?: string;
  npmToken?: string;
  pypiToken?: string;
}

/** One project, as its language's tools see it. */
export interface Project {
  packageManager: string;
  versions(): Promise<Versions>;
  install?: string[];
  checks(options: CheckOptions): Promise<Partial<Record<Check, Action | Absent>>>;
  /** The commands that build and publish its package, or why there are none. */
  publishing?(options: PublishOptions): Promise<Action[] | string>;
}

export interface Toolchain {
  /** Any of these files marks the language. */
  markers: string[];
  open(): Promise<Project>;
}
