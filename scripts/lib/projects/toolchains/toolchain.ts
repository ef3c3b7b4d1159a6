export const CHECKS = ["format", "lint", "typecheck", "test", "build", "dependencies", "audit"] as const;

export type Check = (typeof CHECKS)[number];

/** Those that run unless others are asked for, in their order. */
export const USUAL_CHECKS = ["format", "lint", "typecheck", "test", "build"] as const;

export type UsualCheck = (typeof USUAL_CHECKS)[number];

export const isUsualCheck = (name: unknown): name is UsualCheck => USUAL_CHECKS.some((check) => check === name);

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

/** A check has several actions where the project has several modules. */
export type Checks = Partial<Record<Check, Action | Action[] | Absent>>;

export interface Versions {
  versions: string[];
  source: string;
  /** Of a JDK, as setup-java names it. */
  distribution?: string;
}

export interface CheckOptions {
  /** The language version that this run is for. */
  version?: string;
  /** The checks that are wanted, and that no command replaces. */
  usualChecks: Check[];
  /** The PATH, with the tools that were fetched for this run. */
  path?: string;
  minCoverage?: number;
  maxOutdated: number;
}

/** One project, as its language's tools see it. */
export interface Project {
  packageManager: string;
  versions(): Promise<Versions>;
  /** Versions that a person gave, as the action that sets the language up takes them. */
  spell?(typed: string[]): Omit<Versions, "source">;
  /** What makes its tools take that version, where the project's own pin would win. */
  variablesFor?(version: string): Record<string, string>;
  /** Whether its usual install goes into a new virtual environment of Python's. */
  needsVenv?(options: CheckOptions): Promise<boolean>;
  install?(options: CheckOptions): Promise<Action | undefined>;
  checks(options: CheckOptions): Promise<Checks>;
}

/** The runner's own version will do. It is an entry all the same, since GitHub refuses an empty matrix. */
export const AS_INSTALLED = "default";
