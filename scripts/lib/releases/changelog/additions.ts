import type { Changelog } from "./document.ts";
import { type Entry, meaningfulEntries } from "./entries.ts";
import type { Section } from "./section.ts";

interface Additions {
  unreleased: Entry[];
  /** New entries in sections that were already released. */
  misplaced: { entry: Entry; version: string }[];
}

/** The entries of `after` that are left when each of `before` has taken away one with the same words. */
function beyond(after: Entry[], before: Entry[]): Entry[] {
  const left = Map.groupBy(before, ({ key }) => key);
  return after.filter(({ key }) => !left.get(key)?.pop());
}

/** A section that both sides have, letter for letter, changes nothing and need not be parsed. */
function differing(sections: Section[], others: Section[]): Section[] {
  const left = Map.groupBy(others, ({ source }) => source);
  return sections.filter(({ source }) => !left.get(source)?.pop());
}

/** What a branch adds. A line that only moved, or was only wrapped again, is nothing. */
export function findAdditions(base: Changelog, head: Changelog): Additions {
  const within = (changelog: Changelog, sections: (Section | undefined)[]) =>
    sections.flatMap((section) => meaningfulEntries(section, changelog.text));
  const [changed, replaced] = [differing(head.sections, base.sections), differing(base.sections, head.sections)];
  const fresh = new Set(beyond(within(head, changed), within(base, replaced)).map(({ key }) => key));
  const isFresh = ({ key }: Entry) => fresh.has(key);
  const [headReleases, baseReleases] = [head, base].map(({ releases }) =>
    Map.groupBy(releases, ({ version }) => version),
  );

  const misplaced = [...(baseReleases ?? [])].flatMap(([version, sections]) => {
    const theirs = headReleases?.get(version) ?? [];
    const [now, before] = [within(head, differing(theirs, sections)), within(base, differing(sections, theirs))];
    // A section that has not grown was only corrected.
    if (!version || now.length <= before.length) return [];
    return beyond(now, before)
      .filter(isFresh)
      .map((entry) => ({ entry, version }));
  });
  return {
    unreleased: beyond(within(head, [head.unreleased]), within(base, [base.unreleased])).filter(isFresh),
    misplaced,
  };
}
