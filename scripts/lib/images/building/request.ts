import type { RunOptions } from "../../core/system/process.ts";
import type { Base } from "../dockerfile/references.ts";
import type { Entry } from "../inference/entry.ts";

/** An image of this run to build on. */
export interface BuiltBase extends Base {
  /** With its digest, or as `oci-layout://…`. */
  reference: string;
}

export interface Cache {
  /** What becomes of the cache in the registry. */
  access: "off" | "read" | "write";
  /** Its tag, less the architecture. */
  tag: string;
  /** Run every step afresh, whatever the registry or the builder has. */
  bypass: boolean;
}

/** One image for one platform. */
export interface BuildRequest extends Pick<RunOptions, "onOutput"> {
  source: Omit<
    Entry,
    | "goPackages"
    | "cargoPackages"
    | "dotnetProjects"
    | "variedArgs"
    | "workspace"
    | "goVersionFile"
    | "sourceRepo"
    | "sourceRef"
  >;
  image: string;
  platform: string;
  push: boolean;
  /** Names an image that is loaded into Docker. ko, which cannot push without a tag, takes it too. */
  localTag: string;
  /** NAME=value. */
  labels: string[];
  annotations: string[];
  sbom: boolean;
  cache: Cache;
  /** The stages that earlier builds of this run have run afresh on the same builder. A build adds its own. */
  freshStages?: Set<string>;
  secrets: Record<string, string>;
  bases: BuiltBase[];
  /** For each image from elsewhere, by its reference, the digest to use. */
  pins: Record<string, string>;
  /** Without a push, also leave the image in this folder, for others to build on. */
  layout?: string;
  /** Without a push, also save the image to this file. */
  archive?: string;
}
