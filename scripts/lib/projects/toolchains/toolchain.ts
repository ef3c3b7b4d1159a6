export const CHECKS = ["format", "lint", "typecheck", "test", "build", "dependencies", "audit"] as const;

export type Check = (typeof CHECKS)[number];

export interface Action {
  command: string[];
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** Judges a run that ended well. Gives what to say of it, or throws a Failure. */
  verdict?(stdout: string): string;
  /** Tells from the output of a run that ended well that it found nothing to do. */
  ranNothing?(output: string): boolean;
}

/** What is missing for a check. Unless it is required, the check is skipped. */
export interface Absent {
  missing: string;
  required?: boolean;
}

export type Checks = Partial<Record<Check, Action | Absent>>;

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

/** One project, as its language's tools see it. */
export interface Project {
  packageManager: string;
  versions(): Promise<Versions>;
  install?(options: Pick<CheckOptions, "version">): Promise<Action | undefined>;
  checks(options: CheckOptions): Promise<Checks>;
}

/** The runner's own version will do. It is an entry all the same, since GitHub refuses an empty matrix. */
export const AS_INSTALLED = "default";
