import { expect, test } from "bun:test";
import { addEntry } from "../../scripts/lib/releases/changelog/add.ts";
import { CHANGE_TYPES } from "../../scripts/lib/releases/changelog/change-types.ts";
import { parseChangelog } from "../../scripts/lib/releases/changelog/document.ts";
import { mergeChangelogs } from "../../scripts/lib/releases/changelog/merge/merge.ts";
import { promote } from "../../scripts/lib/releases/changelog/promote.ts";
import { seeded } from "../support/random.ts";
import { Repo } from "../support/repo.ts";
import { scriptCommand } from "../support/run.ts";
import { FILE, RELEASED, waiting } from "./support.ts";

const released = (text, version = "1.1.0") => promote(parseChangelog(text), { version, date: "2026-03-02", tags: [] });

function merged(base, ours, theirs) {
  const { text, conflicts } = mergeChangelogs({ base, ours, theirs });
  expect(conflicts).toEqual([]);
  return text;
}

test.each([
  ["both add under a new heading", "", "### Added\n\n- a", "### Added\n\n- b", "### Added\n\n- a\n- b"],
  ["types keep their order", "", "### Fixed\n\n- a", "### Added\n\n- b", "### Added\n\n- b\n\n### Fixed\n\n- a"],
  [
    "both add the same entry",
    "",
    "### Added\n\n- a b",
    "### Fixed\n\n* a\n  b\n* c",
    "### Added\n\n- a b\n\n### Fixed\n\n* c",
  ],
  [
    "their bullets become ours",
    "### Added\n\n* a",
    "### Added\n\n* a\n* b",
    "### Features\n\n* a\n\n- c",
    "### Added\n\n* a\n* b\n* c",
  ],
  ["a deletion holds", "- a\n- b", "- b", "- a\n- b\n- c", "- b\n- c"],
  ["a rewording holds", "- Old words", "- Old words\n- b", "- Older words", "- b\n- Older words"],
  [
    "a move holds",
    "### Added\n\n- a",
    "### Added\n\n- a\n- b",
    "### Fixed\n\n- a",
    "### Added\n\n- b\n\n### Fixed\n\n- a",
  ],
  [
    "sub-items join under one item",
    "- CLI\n  - a",
    "- CLI\n  - a\n  - b\n- API",
    "- CLI\n  - a\n  - c",
    "- CLI\n  - a\n  - b\n  - c\n- API",
  ],
  ["components are kept apart", "", "### CLI\n\n- Bump", "### API\n\n- Bump", "### CLI\n\n- Bump\n\n### API\n\n- Bump"],
  [
    "code and definitions come along",
    "",
    "- a [x]\n\n[x]: /x",
    "- b\n  ```\n  - a [x]\n  ```\n\n[y]: /y",
    "- a [x]\n- b\n  ```\n  - a [x]\n  ```\n\n[x]: /x\n[y]: /y",
  ],
  [
    "a form of empty headings stays",
    "### Added\n\n### Fixed",
    "### Added\n\n- a\n\n### Fixed",
    "### Added\n\n- b\n\n### Fixed",
    "### Added\n\n- a\n- b\n\n### Fixed",
  ],
])("%s", (_, ...bodies) => {
  const [base, ours, theirs, expected] = bodies.map((body) => (body ? waiting(body) : RELEASED));
  expect(merged(base, ours, theirs)).toBe(expected);
});

test.each([
  ["an entry", "### Added\n\n- a", "### Added\n\n- a\n- b\n\n### Fixed\n\n- c", "### Added\n\n- b\n\n### Fixed\n\n- c"],
  ["a sub-item", "### Added\n\n- CLI\n  - a", "### Added\n\n- CLI\n  - a\n  - b", "### Added\n\n- CLI\n  - b"],
])("%s that was added while the other side released stays unreleased", (_, before, after, left) => {
  const [base, branch] = [waiting(before), waiting(after)];
  expect(merged(base, branch, released(base))).toBe(waiting(left, released(base)));
  expect(merged(base, released(base), branch)).toBe(waiting(left, released(base)));
});

test("an entry that the other side has released is not repeated, but one that an old release has too is kept", () => {
  const main = released(waiting("- Picked"));
  expect(merged(RELEASED, waiting("- Picked\n- The first widget"), main)).toBe(waiting("- The first widget", main));
});

test("a release made by renaming the heading gets Unreleased back above it", () => {
  const base = "# Log\n\n## Unreleased\n\n- a\n";
  const [branch, main] = [`${base}- b\n`, base.replace("Unreleased", "1.0.0")];
  for (const sides of [
    [branch, main],
    [main, branch],
  ])
    expect(merged(base, ...sides)).toBe("# Log\n\n## Unreleased\n\n- b\n\n## 1.0.0\n\n- a\n");
});

test("two different releases are both kept, newest first", () => {
  const [minor, patch] = [released(waiting("- a")), released(waiting("- b"), "1.0.1")];
  const text = merged(RELEASED, patch, minor);
  expect(merged(RELEASED, minor, patch)).toBe(text);
  expect(text.match(/(?<=^(## )?\[)[^\]]+/gm).join(" ")).toBe(
    "Unreleased 1.1.0 1.0.1 1.0.0 Unreleased 1.1.0 1.0.1 1.0.0",
  );
  expect(text).toContain("v1.1.0...HEAD");
});

test("edits outside Unreleased merge, and our line ends win", () => {
  const crlf = (text) => text.replaceAll("\n", "\r\n");
  const ours = waiting("- a").replace("# Changelog", "# History");
  expect(merged(RELEASED, crlf(ours), RELEASED.replace("first", "very first"))).toBe(
    crlf(ours.replace("first", "very first")),
  );
});

test("both sides starting the file merge", () => {
  expect(merged("", addEntry("", "added", "a"), addEntry("", "added", "b"))).toBe(
    addEntry(addEntry("", "added", "a"), "added", "b"),
  );
});

test.each([
  ["the release 1.0.0", RELEASED, RELEASED.replace("first", "mine"), RELEASED.replace("first", "yours")],
  ["the release 1.1.0", RELEASED, released(waiting("- mine")), released(waiting("- yours"))],
  [
    "reworded on both sides",
    waiting("- Support the old API"),
    waiting("- Support the mine API"),
    waiting("- Support the yours API"),
  ],
  [
    "cut from the same entries",
    waiting("- a"),
    released(waiting("- a\n- mine")),
    released(waiting("- a\n- yours"), "2.0.0"),
  ],
])("a true conflict keeps both versions: %s", (what, base, ours, theirs) => {
  const { text, conflicts } = mergeChangelogs({ base, ours, theirs });
  expect(conflicts).toEqual([expect.stringContaining(what)]);
  expect(text).toMatch(/\n<{7} ours\n[\s\S]*mine[\s\S]*\n={7}\n[\s\S]*yours[\s\S]*\n>{7} theirs\n/);
});

const STYLES = [RELEASED, RELEASED.replaceAll("\n", "\r\n"), "Log\n===\n\nv1.0.0\n------\n### Added\n* Old", ""];

test.each([1, 2, 3, 4])("no merge loses, duplicates or releases an entry (seed %d)", (seed) => {
  const { pick, chance, list } = seeded(seed);
  for (let round = 0; round < 60; round++) {
    let serial = 0;
    const entry = () => ({
      type: pick(CHANGE_TYPES),
      token: `token${serial++}x`,
      extra: pick(["", "", "\n- detail", "\n\n```\n## 9.9.9\n```"]),
    });
    const withEntries = (text, entries) =>
      entries.reduce((result, { type, token, extra }) => addEntry(result, type, token + extra), text);
    const [old, common, early, late, branch] = [3, 1, 2, 2, 3].map((most) => list(most, entry));
    const base = withEntries(pick(STYLES), old);
    const cut = [...old, ...common, ...early];
    const releases = cut.length > 0 && base !== "" && chance(0.6);
    const main = withEntries((releases ? released : String)(withEntries(base, [...common, ...early])), late);
    const sides = [main, withEntries(base, [...branch, ...common])];
    const text = merged(base, ...(chance(0.5) ? sides : sides.toReversed()));

    const { unreleased } = parseChangelog(text);
    for (const item of [...cut, ...late, ...branch]) {
      expect(text.split(item.token), text).toHaveLength(2);
      const group = unreleased.groups.findLast(({ heading }) => heading?.start < text.indexOf(item.token));
      const place = text.indexOf(item.token) < unreleased.end ? group.type : "released";
      expect(place, text).toBe(releases && cut.includes(item) ? "released" : item.type);
      expect(text.replace(/\s+/g, "").replaceAll("*", "-"), text).toContain(
        (item.token + item.extra).replace(/\s+/g, ""),
      );
    }
    const types = unreleased?.groups.map(({ type }) => type) ?? [];
    expect(types, text).toEqual([...new Set(types)]);
    const history = (file) => file.slice(parseChangelog(file).releases[0]?.start ?? file.length);
    expect(history(text), text).toBe(history(main));
  }
});

test("git uses it as a merge driver, and sees a true conflict as one", () => {
  const repo = Repo.create({ [FILE]: waiting("- a"), ".gitattributes": `${FILE} merge=changelog` });
  repo.git(
    "config",
    "merge.changelog.driver",
    scriptCommand("changelog", ["merge --base %O --ours %A --theirs %B"]).join(" "),
  );
  repo.branch("feature").commit({ [FILE]: waiting("- a\n- b") });
  repo.switch("main").commit({ [FILE]: released(waiting("- a")) });
  repo.git("merge", "feature");
  expect(repo.read(FILE)).toBe(waiting("- b", released(waiting("- a"))));

  repo.commit({ [FILE]: repo.read(FILE).replace("first", "mine") });
  repo.switch("feature").commit({ [FILE]: repo.read(FILE).replace("first", "yours") });
  expect(repo.attempt(["merge", "main"]).exitCode).toBe(1);
  expect(repo.read(FILE)).toContain("<<<<<<< ours\n- The yours widget\n=======\n- The mine widget\n>>>>>>> theirs");
});
