export type Status = "built" | "reused" | "failed" | "blocked" | "skipped" | "planned";

/** What became of an image. */
export interface Outcome {
  name: string;
  status: Status;
  digest?: string;
  reference?: string;
  /** The same digest where the images that are built on it can read it. */
  asBase?: string;
  tags: string[];
  why: string;
  /** Its size, and how it differs from the default branch's. */
  comparison?: string;
  /** The command that verifies its signature. */
  verification?: string;
}
