import { expect, test } from "bun:test";
import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { addEntry } from "../../scripts/lib/releases/changelog/add.ts";
import { ENCODINGS } from "../support/encodings.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { FILE, RELEASED, waiting } from "./support.ts";

const ADD = ["changelog", "add", "--type", "fixed", "--text", "New"];

// What stands between « and » is the insertion.
test.each([
  [
    "after the last item and its children",
    "## Unreleased\n\n### Fixed\n\n* a\n  - b\n\n  ```\n  c\n  ```«\n* New»\n\n## 1.0.0\n",
  ],
  ["a loose list", "## Unreleased\n\n### Fixed\n\n-   a\n\n-   b«\n\n-   New»\n"],
  ["a numbered list", "## Unreleased\n### Fixed\n1. a«\n2. New»\n"],
  ["no final line end", "## Unreleased\n### Fixed\n- a  «\n- New»"],
  ["under an empty heading", "## Unreleased\n\n### Fixed«\n\n- New»\n\n### Security\n"],
  ["between the types around it", "## Unreleased\n### Added\n+ a«\n\n### Fixed\n+ New»\n\n### Security\n+ b\n"],
  [
    "under the file's own name for the type",
    "«## Unreleased\n\n### 🐛 Bug Fixes\n\n* New\n\n»## 1.0.0\n\n### 🐛 Bug Fixes\n\n* a\n",
  ],
  ["before a component's heading", "## Unreleased\n### Fixed\n- a«\n- New»\n#### CLI\n- b\n"],
  [
    "before a definition that follows at once",
    "## [Unreleased]«\n\n### Fixed\n\n- New\n»\n[Unreleased]: https://example.com\n",
  ],
  ["underlined headings", "Log\n===\n\n«Unreleased\n----------\n\n### Fixed\n\n- New\n\n»1.0.0\n-----\n\n- a\n"],
  ["releases at the top level", "«# Unreleased\n\n## Fixed\n\n- New\n\n»# 1.0.0\n\n## Added\n\n- a\n"],
  ["a version that is still pending", "## [2.0.0] - TBD\n### Fixed\n- a«\n- New»\n## [1.0.0] - 2026-01-01\n"],
  [
    "not a skipped version further down",
    "«## Unreleased\n\n### Fixed\n\n- New\n\n»## 2.0.0\n\n## 1.1.0 (unreleased)\n",
  ],
  [
    "not a heading in a fence or a comment",
    "```\n## Unreleased\n```\n<!--\n## Unreleased\n-->\n«## Unreleased\n\n### Fixed\n\n- New\n\n»## 1.0.0\n",
  ],
  [
    "not front matter or a title with a version",
    "---\nversion: 2.0.0\n---\n# Changelog for 2.0\n\n«## Unreleased\n\n### Fixed\n\n- New\n\n»## 2.0.0\n",
  ],
  ["before a release's anchor", '# Log\n\n«## Unreleased\n\n### Fixed\n\n- New\n\n»<a name="1.0.0"></a>\n\n## 1.0.0\n'],
  ["a file with a title alone", "# Changelog«\n\n## [Unreleased]\n\n### Fixed\n\n- New»\n"],
  ["a text that an older release has too", "## Unreleased«\n### Fixed\n- New»\n## 1.0.0\n### Fixed\n- New\n"],
])("add: %s", (_, marked) => {
  expect(addEntry(marked.replace(/«[^»]*»/, ""), "fixed", "New")).toBe(marked.replace(/[«»]/g, ""));
});

test("an entry of several lines stays one item, and is not added twice", () => {
  const entry = "- One $& more\n\n## 9.9.9\n\n- child";
  const once = addEntry(RELEASED, "added", entry);
  expect(once).toBe(waiting("### Added\n\n- One $& more\n\n  ## 9.9.9\n\n  - child"));
  expect(addEntry(once, "added", entry)).toBe(once);
});

test("a duplicate is found however it is wrapped", () => {
  const text = waiting("### Added\n\n* A long\n  entry\n  - detail");
  expect(addEntry(text, "added", " A long entry ")).toBe(text);
});

test("a fence that is never closed is an error, not an entry that nobody sees", () => {
  expect(() => addEntry("## Unreleased\n\n```\nopen\n", "added", "New")).toThrow("never closed");
});

test.each(Object.keys(ENCODINGS))("a file saved with %s keeps it", async (encoding) => {
  const folder = folderWith({ [FILE]: ENCODINGS[encoding](RELEASED) });
  await succeed(folder, ADD);
  expect(readFileSync(join(folder, FILE))).toEqual(ENCODINGS[encoding](waiting("### Fixed\n\n- New")));
});

test("a missing file is created, once; a dry run creates nothing", async () => {
  const folder = folderWith({});
  const args = [...ADD, "--changelog-file", "docs/NEWS.md"];
  expect((await succeed(folder, [...args, "--dry-run"])).stdout).toContain("Would add");
  expect(readdirSync(folder)).toEqual([]);
  expect((await succeed(folder, args)).outputs.changed).toBe("true");
  expect((await succeed(folder, args)).outputs.changed).toBe("false");
  expect(readFileSync(join(folder, "docs/NEWS.md"), "utf8")).toMatch(
    /^# Changelog\n[\s\S]*## \[Unreleased\]\n\n### Fixed\n\n- New\n$/,
  );
});

test("a ChangeLog.md gets no twin, and a link stays a link", async () => {
  const folder = folderWith({ "real.md": RELEASED });
  symlinkSync("real.md", join(folder, "ChangeLog.md"));
  await succeed(folder, ADD);
  expect(readdirSync(folder).sort()).toEqual(["ChangeLog.md", "real.md"]);
  expect(lstatSync(join(folder, "ChangeLog.md")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, "real.md"), "utf8")).toContain("- New");
});

test.each([
  [RELEASED, ["add", "--type", "fixd", "--text", "a"], "Did you mean fixed?"],
  [RELEASED, ["add", "--type", "fixed", "--text", "- "], "--text must say what changed"],
  [RELEASED, ["promote", "--date", "2026-02-30"], "must be a date"],
  [RELEASED, ["promote", "--version", "next"], "must be a version"],
  [RELEASED, ["promote", "--tag-format", "v"], "must end in {version}"],
  [RELEASED, ["show", "--version", "1.0"], "It has unreleased, 1.0.0."],
  [RELEASED, ["next", "--changelog-file", "NEWS.md"], "no such file"],
  [waiting("<<<<<<< ours\n- a\n=======\n- b\n>>>>>>> theirs"), ["promote"], "CHANGELOG.md:5:1: A merge conflict"],
])("bad input changes nothing (%#)", async (text, args, message) => {
  const folder = folderWith({ [FILE]: text });
  expect(await slipway(folder, ["changelog", ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readFileSync(join(folder, FILE), "utf8")).toBe(text);
});
