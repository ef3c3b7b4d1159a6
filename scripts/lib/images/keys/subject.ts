import type { Base } from "../dockerfile/references.ts";
import type { Entry } from "../inference/entry.ts";

/** What a key has to know of an image. */
export interface KeySubject {
  name: string;
  source: Entry;
  dependsOn: Base[];
  prepare?: object;
  hashed: {
    /** Its arguments and variables, with each stamp left as its placeholder. */
    buildArgs: string[];
    env: string[];
    /** Its other settings that shape the image, by a name for people. */
    settings: Record<string, string>;
    /** Its own patterns, if it declares any, and the lists that it shares with other images. */
    ownPaths?: string[];
    sharedPaths: string[][];
  };
}

/** What decides an image's content besides files. */
export interface Recipe {
  /** By a name for people. */
  parts: Map<string, string>;
  /** The images from elsewhere that it starts from. */
  outsideBases: Set<string>;
  /** The images that read its Dockerfiles. */
  frontends: Set<string>;
}
