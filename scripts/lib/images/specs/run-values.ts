// Fills in what only a run knows, and tells the stamps among it, which a key leaves out.

import { splitPair } from "../../core/messages/words.ts";
import { pairLines } from "../inference/entry.ts";
import { gitTagOf, type Occasion, STAMPS, variablesOf } from "../tags/occasion.ts";
import { fill } from "../tags/template.ts";
import { isLeftOut, withExpressions } from "./expressions.ts";
import { inField, type Stated } from "./own-fields.ts";
import type { ImageTags } from "./tagging.ts";
import type { Trigger } from "./trigger.ts";

export interface Filled {
  /** NAME=value, as the build gets them. */
  lines: string[];
  /** The same with each stamp left as its placeholder. */
  hashed: string[];
  /** The names of the lines in which the two differ. */
  stamps: string[];
}

/** Gives the reader of this image's NAME=value fields. */
export function runValuesOf(stated: Stated, trigger: Trigger, occasion: Occasion, tags: ImageTags) {
  const variables = { ...variablesOf(occasion), version: tags.version };
  const stamps = [...STAMPS];
  // On a release it is the version, and a program must print the version that it is published as.
  if (!gitTagOf(occasion)) stamps.push("describe");
  if (tags.isVersionAStamp) stamps.push("version");
  const kept = stated.own.exact_stamps ? [] : stamps;

  return (field: string, value: unknown): Filled => {
    const given = pairLines(value);
    if (stated.catalog.format === 1) return { lines: given, hashed: given, stamps: [] };
    const present = given.filter((line) => !isLeftOut(line, trigger));
    const typed = inField(stated, field, () => present.map((line) => withExpressions(line, trigger, "value")));
    const lines = inField(stated, field, () => typed.map((line) => fill(line, variables)));
    const hashed = typed.map((line) => fill(line, variables, kept));
    const stamped = lines.filter((line, at) => line !== hashed[at]);
    return { lines, hashed, stamps: stamped.map((line) => splitPair(line)[0]) };
  };
}
