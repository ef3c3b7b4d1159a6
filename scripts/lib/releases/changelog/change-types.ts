/** In the order that Keep a Changelog lists them. */
export const CHANGE_TYPES = ["added", "changed", "deprecated", "removed", "fixed", "security"] as const;

export type ChangeType = (typeof CHANGE_TYPES)[number];

const NAMES: Record<ChangeType, RegExp> = {
  added: /^(add(ed|itions)?|new|(new )?features?)$/,
  changed: /^(change[ds]?|improvements?|improved|enhancements?)$/,
  deprecated: /^deprecat(ed|ions?)$/,
  removed: /^remov(ed|als?)$/,
  fixed: /^(bug ?)?fix(e[ds])?$/,
  security: /^security( fixes)?$/,
};

/** The words of a heading, without emoji, emphasis and punctuation. */
export function headingWords(title: string): string {
  const words = title
    .toLowerCase()
    .replace(/:[\w+-]+:/g, "")
    .match(/[\p{L}\p{N}]+/gu);
  return words?.join(" ") ?? title;
}

export function typeOfHeading(title: string): ChangeType | undefined {
  const words = headingWords(title);
  return CHANGE_TYPES.find((type) => NAMES[type].test(words));
}

export const isBreakingHeading = (title: string): boolean =>
  /^(\w+ )?breaking\b|^((backwards? )?incompatib|major( changes?)?$)/.test(headingWords(title).replace(/^non /, "non"));

/** Changesets' name for what has no type. */
export const isMinorHeading = (title: string): boolean => /^minor( changes?)?$/.test(headingWords(title));

const LABEL = /^(?:\[([\w ]+)\](?![([])|([*_]{1,2})\[?([\w ]+)\]?:?\2|([a-z]+)(?:\([^()]*\))?:\s)/i;

/** The type that an entry gives itself, as in `[FEATURE] …`, `**Added** …` or `feat: …`. */
export function typeOfLabel(entry: string): ChangeType | undefined {
  const [, bracketed, , bold, plain] = LABEL.exec(entry) ?? [];
  return typeOfHeading((bracketed ?? bold ?? plain ?? "").replace(/^feat$/i, "feature"));
}

const MARKS = [
  /(?<!NON[- ]?)(?<![A-Z])BREAKING(?![A-Z])/,
  /[*_[(]breaking(?:[ -]changes?)?\s*[:!]*[*_\])]/i,
  /^[^\p{L}]*breaking(?:[ -]changes?\b|\s*[:!]|\s+[-–—])/iu,
  /\bbreaking(?:[ -]changes?)?:/i,
  /^\W*\w+(\([^)]*\))?!:/,
];

/** "Fix line breaking" and "non-breaking" are no marks, nor is anything in code. */
export function isMarkedBreaking(entry: string): boolean {
  const prose = entry.replace(/(`+)[\s\S]*?\1/g, "").replace(/\b(non|not(?: a)?|no|line|word|page)[- ]breaking/gi, "");
  return MARKS.some((mark) => mark.test(prose));
}
