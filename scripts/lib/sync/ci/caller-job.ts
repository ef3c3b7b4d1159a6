import type { UsualCheck } from "../../projects/toolchains/toolchain.ts";
import type { Inputs } from "../fitting.ts";
import type { Project } from "./projects.ts";

/** One call of ci.yaml. */
export interface CallerJob {
  /** What to name it, unless it is the main one. */
  name: string;
  project: Project;
  /** Empty where the project's files decide. */
  versions: string[];
  /** Absent where it is the usual one, and empty where there is none. */
  install?: string;
  /** In their order, each with its command unless that is the usual one. */
  checks: Map<UsualCheck, string | undefined>;
  tools: string[];
  /** Any further ones. */
  inputs: Inputs;
}
