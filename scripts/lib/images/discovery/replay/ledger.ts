// What the workflows do for one event.
import type { Job, Step } from "../../../projects/workflows/followers.ts";
import type { Statement } from "../statement.ts";
import type { Sample } from "./samples.ts";

/** A script that ran before a build, and may have made what it copies. */
export interface Preparation {
  step: Step;
  script: string;
  /** From the repository's root. */
  folder: string;
  env: Record<string, string>;
  /** `edit` changes the checkout, `build` may, and `setup` only readies tools for those. */
  kind: "edit" | "build" | "setup";
  /** For an edit: the paths that it names, from the repository's root. The root itself where it names none. */
  edited?: string[];
}

/** The lines that docker/metadata-action was given. */
export interface MetadataLines {
  tags: string[];
  flavor: string[];
}

export type Recipe = Pick<
  Statement,
  "context" | "dockerfile" | "inline" | "target" | "args" | "ownArgs" | "contexts" | "fields"
>;

export interface Built extends Recipe {
  platforms: string[];
  /** The variables that bake or ko reads. */
  env?: Record<string, string>;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  secrets?: Record<string, string>;
  /** The arguments whose values are among the secrets. */
  secretArgs?: string[];
  hasSbom?: boolean;
  /** What the tool does by itself before it builds. */
  prepare?: string;
  /** Its context is the repository on the server, which no step has touched. */
  isFromServer?: boolean;
}

export interface Build extends Built {
  /** The same for each event. */
  id: string;
  step: Step;
  digest: string;
  /** What it is tagged as when it is built. */
  localTags: string[];
  preparations: Preparation[];
  toolchains: string[];
  /** The inputs of the job's checkout. */
  checkout: Record<string, string>;
}

export interface Publication {
  name: string;
  /** Where `name` is a guess. */
  typedName?: string;
  tag: string;
  /** One, or one for each platform that was merged. */
  builds: Build[];
  /** Those of the merged builds that were left out. */
  lostPlatforms?: string[];
  step: Step;
  /** The unknown condition on which it depends, if any. */
  doubt?: string;
  rules: MetadataLines[];
}

export interface SignIn {
  host: string;
  username: string;
  password: string;
  /** Inputs of images.yaml that stand for it, where it is not by password. */
  inputs?: Record<string, string>;
  step: Step;
}

export interface Signature {
  builds: Build[];
  key?: string;
  /** The secrets for the key and its password. */
  secrets: Record<string, string>;
}

export interface Artifact {
  name: string;
  step: Step;
  /** As they were typed, from the repository's root. */
  paths: string[];
  /** What scripts wrote among them, by its path in the artifact. */
  files: Map<string, string>;
  preparations: Preparation[];
  toolchains: string[];
  /** Docker's images in the job, any of which a saved file may hold. */
  images: Map<string, Build[]>;
}

/** A step that does something beside building and publishing images. */
export interface Leftover {
  step: Step;
  why?: string;
  /** It has a counterpart if it becomes part of a prepare. */
  mayPrepare?: boolean;
}

export interface MadeTag {
  tag: string;
  /** The unknown condition on which it depends, if any. */
  doubt?: string;
}

export class Ledger {
  readonly builds: Build[] = [];
  readonly publications: Publication[] = [];
  /** What the registries hold, by reference or by digest. */
  readonly pushed = new Map<string, Build[]>();
  /** References that were merged into a multi-platform image. */
  readonly merged = new Set<string>();
  readonly signIns: SignIn[] = [];
  readonly signatures: Signature[] = [];
  readonly artifacts: Artifact[] = [];
  readonly leftovers: Leftover[] = [];
  readonly jobs: Job[] = [];
  readonly skippedSteps: Step[] = [];
  /** By their ids. */
  readonly reachedSteps = new Set<string>();
  readonly attestations: Step[] = [];
  readonly madeTags: MadeTag[] = [];

  /** `earlier` is that of the push which came before, whose images may be promoted. */
  constructor(
    readonly sample: Sample,
    readonly earlier?: Ledger,
  ) {}

  /** Takes over some publications of another run, and all that came with them. */
  absorb(run: Ledger, publications: Publication[]): void {
    this.publications.push(...publications);
    this.skippedSteps.push(...run.skippedSteps);
    for (const [reference, builds] of run.pushed) this.pushed.set(reference, builds);
    this.builds.push(...run.builds);
    this.signIns.push(...run.signIns);
    this.signatures.push(...run.signatures);
    this.leftovers.push(...run.leftovers);
    this.jobs.push(...run.jobs);
    for (const id of run.reachedSteps) this.reachedSteps.add(id);
    for (const reference of run.merged) this.merged.add(reference);
    this.attestations.push(...run.attestations);
  }
}
