import type { Fields } from "../plan/catalog-schema.ts";

/** One image to build: all that its steps need to know, whether they run in one process or in several jobs. */
export interface Work {
  name: string;
  /** With its registry. */
  image: string;
  fields: Fields;
  platforms: string[];
  push: boolean;
  commit: string;
  /** The branch or the version; absent for an image that is built only as another's base. */
  tag?: string;
  /** The images that it is built on. One that this run builds has no reference yet. */
  bases: Record<string, string | null>;
  pins: Record<string, string>;
  /** With reuse: the tag to set once it has passed, and what its index says of its inputs. */
  record?: { tag: string; annotations: Record<string, string> };
  why: string;
}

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
