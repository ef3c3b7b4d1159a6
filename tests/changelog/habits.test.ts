// The ways in which real changelogs differ from the standard.
import { expect, test } from "bun:test";
import { mergeChangelogs } from "../../scripts/lib/releases/changelog/merge/merge.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { FILE, RELEASED, waiting } from "./support.ts";

const OLD = "## 1.0.0 (2026-01-01)\n\n- Old\n";
const ADD = ["changelog", "add", "--type=fixed", "--text=New"];
const PROMOTE = ["changelog", "promote", "--date=2026-02-02"];

function repoWith(text, ...tags) {
  const repo = Repo.create({ [FILE]: text });
  for (const tag of tags) repo.git("tag", tag);
  return repo;
}

const notesOf = async (repo, version) =>
  (await succeed(repo, ["changelog", "show", `--version=${version}`])).outputs.notes;

test.each([
  ["main (unreleased)", "1.0.1"],
  ["pkg (development version)", "1.0.1"],
  ["TBD", "1.0.1"],
  ["dev", "1.0.1"],
  ["master", "1.0.1"],
  ["Bluebird\n\n### Fixed", "1.0.1"],
  ["v1.1.0-dev", "1.1.0"],
  ["1.1.0-SNAPSHOT", "1.1.0"],
  ["Version 1.1.0\n\nUnreleased", "1.1.0"],
  ["1.1.0", "1.1.0"],
])("%j holds the waiting entries of %s", async (title, version) => {
  const repo = repoWith(`# Changelog\n\n## ${title}\n\n- Waiting\n\n${OLD}`, "v1.0.0").branch("feature");
  await succeed(repo, ADD);
  await succeed(repo, ["changelog", "check"]);
  expect((await succeed(repo, PROMOTE)).outputs.version).toBe(version);
  expect((await notesOf(repo, version)).replace(/### Fixed\s+/, "").split(/\n+/)).toEqual(["- Waiting", "- New"]);
  await succeed(repo, ADD);
  expect(repo.read(FILE).match(/^## /gm)).toHaveLength(3);
});

test.each([
  ["## Contents\n\n- [1.0.0](#100)", []],
  ["## About\n\nWords.", []],
  ["## 1.1.0\n\n- Out", ["v1.1.0"]],
])("%j is not waiting, so Unreleased is new", async (top, tags) => {
  const repo = repoWith(`# Changelog\n\n${top}\n\n${OLD}`, ...tags);
  await succeed(repo, ADD);
  expect(await notesOf(repo, "unreleased")).toBe("### Fixed\n\n- New");
});

test.each([
  [`# Changelog\n\n## Bluebird\n\n- A\n\n${OLD}`, ADD, 'md:3:1: Cannot tell whether "Bluebird"'],
  [`## 1.1.0\n\n- A\n\n${OLD}`, ADD, 'Cannot tell whether "1.1.0"'],
  [`${OLD}\n## 1.1.0 (2026-01-09)\n\n- A\n`, ADD, "The oldest release stands first"],
  ["## Unreleased\n\n- A\n\n## 2025.12.1\n\n- B\n", PROMOTE, "is a calendar version"],
  ["## Unreleased\n\n- A\n\n## 26.1 (2026-01-01)\n\n## 25.3 (2025-10-01)\n", PROMOTE, "is a calendar version"],
  ["## Unreleased\n\n- A\n\n## 2026-01-01\n\n- B\n", PROMOTE, "names no version"],
  ["## Unreleased\n\n- A\n\n**v1.2.0**\n\n- B\n", PROMOTE, "is in no heading"],
  ["## Unreleased\n\n- A\n\n## 1.0.0/0.7.0\n\n- B\n", PROMOTE, "names two versions"],
  [`## 2.0.0 - TBD\n\n- B\n\n## Unreleased\n\n- A\n\n${OLD}`, [...PROMOTE, "--version=2.0.0"], "plans 2.0.0"],
])("%j is refused, and left alone", async (text, args, reason) => {
  const repo = repoWith(text);
  expect([await slipway(repo, args), repo.read(FILE)]).toMatchObject([
    { code: 2, stderr: expect.stringContaining(reason) },
    text,
  ]);
});

test("reStructuredText is refused, and a calendar version can be given", async () => {
  const rst = Repo.create({ "CHANGES.rst": "Version 1.0.0\n-------------\n\n- A\n" });
  expect((await slipway(rst, [...ADD, "--changelog-file=CHANGES.rst"])).stderr).toContain("not Markdown");
  const calendar = repoWith("## Unreleased\n\n- A\n\n## 2025.12.1\n\n- B\n");
  await succeed(calendar, [...PROMOTE, "--version=2026.02.0"]);
  expect(await notesOf(calendar, "2026.02.0")).toBe("- A");
});

test.each([
  [`## 2.0.0 - TBD\n\n- Planned\n\n## [Unreleased]\n\n- A\n\n${OLD}`, "1.0.1"],
  [`## [Unreleased]\n\n- A\n\n## 2.0.0 - TBD\n\n- Planned\n\n${OLD}`, "1.0.1"],
  [waiting("* [FEATURE] A"), "1.1.0"],
  [waiting("* [BUGFIX] A\n* [Added](https://example.com) B"), "1.0.1"],
  [waiting("**Added**\n\n- A"), "1.1.0"],
  [waiting("**Added**\n\n**Fixed**\n\n- A"), "1.0.1"],
  [waiting("- **Added:** A"), "1.1.0"],
  [waiting("### Minor Changes\n\n- A"), "1.1.0"],
  [waiting("### Major Changes\n\n- A"), "2.0.0"],
  [waiting("### Backwards incompatible changes\n\n- A"), "2.0.0"],
])("after %j comes %s", async (text, version) => {
  expect((await succeed(repoWith(text), ["changelog", "next"])).outputs.version).toBe(version);
});

test("tags that are ahead of the changelog are named, and a release that is done can be run again", async () => {
  const repo = repoWith(waiting("- A"), "v1.0.0", "v1.0.1", "v1.4.0");
  expect(await slipway(repo, PROMOTE)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("ahead of it: v1.4.0, v1.0.1."),
  });
  await succeed(repo, [...PROMOTE, "--version=1.4.1"]);
  repo.git("tag", "v1.4.1", repo.commit());
  repo.commit({ later: "" });
  expect((await succeed(repo, [...PROMOTE, "--version=1.4.1"])).outputs.changed).toBe("false");
});

test("a higher tag on another line is no obstacle", async () => {
  const repo = repoWith(waiting("- A"), "v1.0.0");
  repo.git("tag", "v2.0.0", repo.branch("next").commit({ a: "" }));
  expect((await succeed(repo.switch("main"), PROMOTE)).outputs.version).toBe("1.0.1");
});

test("a placeholder goes with the first entry, and guidance and the form stay under Unreleased", async () => {
  const form = "<!-- One line each. -->\n\n### Added\n\n<!-- For users. -->\n\n### Removed\n\n- None";
  const repo = repoWith(`## Unreleased\n\n- Nothing yet.\n\n${form}\n\n${OLD}`);
  await succeed(repo, ["changelog", "add", "--type=added", "--text=New"]);
  expect(repo.read(FILE)).not.toContain("Nothing yet");
  await succeed(repo, PROMOTE);
  expect([await notesOf(repo, "1.1.0"), repo.read(FILE).split("\n\n## ")[0]]).toEqual([
    "### Added\n\n- New",
    `## Unreleased\n\n${form}`,
  ]);
});

test("a date on a line of its own stays there", async () => {
  const repo = repoWith("## Version 1.1.0\n\nUnreleased\n\n- A\n\n## Version 1.0.0\n\nReleased 2026-01-01\n\n- Old\n");
  await succeed(repo, PROMOTE);
  expect(repo.read(FILE)).toStartWith("## Unreleased\n\n## Version 1.1.0\n\nReleased 2026-02-02\n\n- A\n");
});

test("a candidate becomes stable with nothing new, and its notes come along", async () => {
  const repo = repoWith(RELEASED.replaceAll("1.0.0", "2.0.0-rc.1"));
  expect((await slipway(repo, PROMOTE)).stderr).toContain("nothing to release");
  await succeed(repo, [...PROMOTE, "--version=2.0.0"]);
  expect(await notesOf(repo, "2.0.0")).toMatch(/^No changes since 2.0.0-rc.1.[\s\S]*The first widget/);
  expect(repo.read(FILE)).toContain("compare/v2.0.0-rc.1...v2.0.0");
});

test("an empty heading of the project's own survives a merge", () => {
  const side = (...entries) => waiting(`### Fixed\n\n${entries.join("\n")}\n\n### Library`);
  expect(mergeChangelogs({ base: side("- a"), ours: side("- a", "- b"), theirs: side("- a", "- c") }).text).toBe(
    side("- a", "- b", "- c"),
  );
});
