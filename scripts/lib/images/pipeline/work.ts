import type { ImageSpec } from "./spec.ts";
import type { Recording } from "./verdicts.ts";

/** One image to build: all that its steps need, whether they run in one process or in several jobs. */
export interface Work {
  readonly spec: ImageSpec;
  readonly reason: string;
  readonly recording: Recording;
  /** The images that it is built on. One that this run builds has no reference yet. */
  readonly bases: Record<string, string | null>;
}
