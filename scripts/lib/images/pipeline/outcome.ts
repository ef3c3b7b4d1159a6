export type Status = "built" | "reused" | "failed" | "blocked" | "skipped" | "planned";

/** What became of an image. */
export interface Outcome {
  name: string;
  status: Status;
  digest?: string;
  reference?: string;
  tags: string[];
  why: string;
  /** Its size, and how it differs from the default branch's. */
  comparison?: string;
}
