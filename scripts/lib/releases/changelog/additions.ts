import type { Changelog, Section } from "./document.ts";
import { type Entry, meaningfulEntries } from "./entries.ts";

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

/** What a branch adds. A line that only moved, or was only wrapped again, is nothing. */
export function findAdditions(base: Changelog, head: Changelog): Additions {
  const within = (changelog: Changelog, sections: (Section | undefined)[]) =>
    sections.flatMap((section) => meaningfulEntries(section, changelog.text));
  const fresh = new Set(beyond(within(head, head.sections), within(base, base.sections)).map(({ key }) => key));
  const isFresh = ({ key }: Entry) => fresh.has(key);
  const [headReleases, baseReleases] = [head, base].map(({ releases }) =>
    Map.groupBy(releases, ({ version }) => version),
  );

  const misplaced = [...(baseReleases ?? [])].flatMap(([version, sections]) => {
    const [now, before] = [within(head, headReleases?.get(version) ?? []), within(base, sections)];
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
