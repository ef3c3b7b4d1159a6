// One leg of a job in the repository's own workflows, as far as it bears on the checks.
import type { Purpose } from "../../projects/commands/purposes.ts";
import type { Activity } from "../../projects/commands/read-script.ts";
import type { Statement } from "../../projects/commands/statements.ts";
import { WORKSPACE } from "../../projects/shell/disk.ts";
import type { Language } from "../../projects/toolchains/table.ts";
import type { Job } from "../../projects/workflows/followers.ts";

export interface OwnCommand extends Statement {
  /** Of its step. */
  label: string;
  purpose: Purpose;
  activities: Activity[];
  calls: string[][];
  env: Record<string, string>;
}

/** A step, a job or a setting that the caller does not have. */
export interface Omission {
  what: string;
  why: string;
}

export class OwnJob {
  readonly commands: OwnCommand[] = [];
  readonly omissions: Omission[] = [];
  /** As its set-up steps give them. An empty one is left to the project's files. */
  readonly versions: Partial<Record<Language, string>> = {};
  /** Each with its version, if it has one. */
  readonly tools = new Map<string, string | undefined>();
  readonly systemPackages = new Set<string>();
  readonly services: Record<string, unknown> = {};
  /** What its steps add for the later ones. */
  readonly variables: Record<string, string> = {};
  readonly pathFolders: string[] = [];
  /** Inputs of the caller that its steps stand for. */
  readonly inputs: Record<string, string | boolean> = {};
  /** The programs that its actions may install, and that the caller will lack. */
  readonly lacking = new Set<string>();
  /** Absolute. The caller's checkout is always the workspace. */
  checkoutFolder = WORKSPACE;
  /** Its Rust is taken even where the project has a toolchain file. */
  overridesRustup = false;
  /** Why none of it can be carried over. */
  obstacle?: string;

  constructor(readonly job: Job) {}

  get name(): string {
    return `${this.job.workflow.replace(/.*\//, "")}, job ${this.job.id}`;
  }

  omit(what: string, why: string): void {
    this.omissions.push({ what: `${this.name}: ${what}`, why });
  }

  addTool(name: string, typed = ""): void {
    const [, version] = /^(?:[v^~]|==)?(\d[\d.]*?)(?:\.[x*])*$/.exec(typed.trim()) ?? [];
    this.tools.set(name, version ?? this.tools.get(name));
  }
}
