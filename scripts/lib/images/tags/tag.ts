// A tag's kind decides when it may move. It comes from the rule that gave the tag, not from its spelling.

/** How a repository spells its versions as tags: `v1.2.3-slim` has a prefix, three numbers and a suffix. */
export interface Spelling {
  prefix: string;
  numbers: number;
  suffix: string;
}

/** Follows the highest version of its line. */
export interface FloatingTag {
  kind: "floating";
  name: string;
  /** What is being released. Where the rule does not know, the image's label tells. */
  version?: string;
  /** The leading numbers that it stands for: `1.2` has [1, 2], and `latest` none. */
  line: number[];
  /** Tells the other versions among the registry's tags. */
  spelling?: Spelling;
}

export type Tag =
  /** Names its commit. */
  | { kind: "commit"; name: string }
  /** Never moves. */
  | { kind: "version"; name: string }
  /** Only moves forward along its branch. */
  | { kind: "branch"; name: string }
  /** Given as bare text, with no rule that could hold it back. */
  | { kind: "plain"; name: string }
  | FloatingTag;
