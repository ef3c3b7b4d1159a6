import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { addEntry } from "../../scripts/lib/releases/changelog/add.ts";
import { parseChangelog } from "../../scripts/lib/releases/changelog/document.ts";
import { mergeChangelogs } from "../../scripts/lib/releases/changelog/merge/merge.ts";
import { promote } from "../../scripts/lib/releases/changelog/promote.ts";
import { showVersion } from "../../scripts/lib/releases/changelog/show.ts";
import { FILE, isSubsequence, readingOf } from "../changelog/support.ts";
import { succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { corpusFiles } from "./support.ts";

const files = corpusFiles("changelogs", ".md").map((file) => ({ ...file, text: readFileSync(file.path, "utf8") }));
const notesOf = (changelog) => changelog.releases.map(({ version }) => [version, showVersion(changelog, version)]);

test.each(files)("$name: add only inserts, and promote and show give the entry back", async ({ text }) => {
  const folder = folderWith({ [FILE]: text });
  const run = (...args) => succeed(folder, ["changelog", ...args]);
  const read = () => readFileSync(join(folder, FILE), "utf8");
  await run("add", "--type", "added", "--text", "A brand-new entry");
  expect(isSubsequence(text, read())).toBe(true);
  const { version } = (await run("promote")).outputs;
  expect((await run("show", "--version", version)).stdout).toContain("A brand-new entry");
  expect((await run("show", "--version", "unreleased")).stdout).toBe("");

  const [before, after] = [parseChangelog(text), parseChangelog(read())];
  expect(notesOf(after).slice(1)).toEqual(notesOf(before));
  for (const { start, end } of before.releases) expect(after.text).toContain(text.slice(start, end));
  // Counted apart from the parser: every line that starts a versioned heading.
  expect(after.releases).toHaveLength(
    read()
      .match(/^##? .*\d\.\d|^\[?v\d.*\n---/gm)
      .filter((line) => !/unreleased/i.test(line)).length,
  );
});

test.each(files)("$name: merging an entry across a release equals adding it afterwards", ({ text }) => {
  const base = addEntry(text, "fixed", "A waiting entry");
  const main = promote(parseChangelog(base), { version: "99.0.0", date: "2026-03-02", tags: [] });
  const branch = addEntry(base, "added", "The branch's entry");
  const expected = { text: addEntry(main, "added", "The branch's entry"), conflicts: [], doubts: [] };
  expect(mergeChangelogs({ base, ours: branch, theirs: main })).toEqual(expected);
  expect(mergeChangelogs({ base, ours: main, theirs: branch })).toEqual(expected);
  const other = addEntry(base, "security", "Another entry");
  expect(mergeChangelogs({ base, ours: branch, theirs: other }).text).toBe(
    addEntry(branch, "security", "Another entry"),
  );
});

test.each(files)("$name: the shortcuts read it as the full parser does", ({ text }) => {
  expect(readingOf(text, false)).toEqual(readingOf(text, true));
});
