import { expect, test } from "bun:test";
import { parseChangelog } from "../../scripts/lib/releases/changelog/document.ts";
import { nextVersion } from "../../scripts/lib/releases/changelog/next-version.ts";
import { promote } from "../../scripts/lib/releases/changelog/promote.ts";
import { showVersion } from "../../scripts/lib/releases/changelog/show.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { FILE, LINK, RELEASED, waiting } from "./support.ts";

const next = (text) => nextVersion(parseChangelog(text)).version;
const promoted = (text, options) =>
  promote(parseChangelog(text), { version: "1.1.0", date: "2026-03-02", tags: [], ...options });
const shown = (text, version) => showVersion(parseChangelog(text), version);

test.each([
  ["### Removed\n- a", "2.0.0"],
  ["### Deprecated\n- a", "2.0.0"],
  ["### Fixed\n- **BREAKING:** a", "2.0.0"],
  ["### Fixed\n- **Breaking** a", "2.0.0"],
  ["### Fixed\n- a (breaking change)", "2.0.0"],
  ["### Fixed\n- CLI\n  - BREAKING CHANGE: a", "2.0.0"],
  ["### ⚠ Breaking Changes\n- a", "2.0.0"],
  ["### Added\n#### CLI\n- a", "1.1.0"],
  ["### Features\n- a", "1.1.0"],
  ["### Changed\n- a\n### Removed\n\n### Deprecated\n- None", "1.1.0"],
  ["### Fixed\n- A non-breaking fix to line breaking: see `BREAKING`\n### Non-breaking changes\n- b", "1.0.1"],
  ["### Security\n- a", "1.0.1"],
  ["- a", "1.0.1"],
])("%j calls for %s", (body, version) => {
  expect(next(waiting(body))).toBe(version);
});

test.each([
  ["", "0.1.0"],
  ["## 1.9.1\n## 1.10.0\n## 1.9.0", "1.11.0"],
  ["## 2.0.0-rc.1\n## 1.0.0", "2.0.0"],
  ["## [2.0.0.dev5] - 2026-01-01", "2.0.0"],
  ["## v1.16.0.0", "1.17.0"],
  ["## Version 2.3 (2026.01.01)", "2.4.0"],
  ["### [1.2.1](x) (2026-01-02)\n### 1.0 migration\n## [1.2.0](y) (2026-01-01)", "1.3.0"],
])("after %j an addition is %s", (releases, version) => {
  expect(next(`## Unreleased\n### Added\n- a\n\n${releases}`)).toBe(version);
});

test("a pending heading's version stands, unless the entries call for more", () => {
  expect(next("## 1.5.0 - TBD\n### Fixed\n- a\n## 1.0.0")).toBe("1.5.0");
  expect(next("## 1.5.0 - TBD\n### Removed\n- a\n## 1.0.0")).toBe("2.0.0");
});

test("promote moves the section whole, and the links follow", () => {
  const body = "Prose.\n\n### Added\n\n- a\n  - b\n\n  ```md\n  ## [9.9.9]\n  ```";
  expect(promoted(waiting(body))).toBe(
    waiting(`## [1.1.0] - 2026-03-02\n\n${body}`).replace(
      "v1.0.0...HEAD",
      `v1.1.0...HEAD\n[1.1.0]: ${LINK}/compare/v1.0.0...v1.1.0`,
    ),
  );
});

test.each([
  ["v1.0.0 (2026/01/01) Codename", "v1.1.0 (2026/03/02)"],
  ["[1.0.0] - 2026-01-01 [YANKED]", "[1.1.0] - 2026-03-02"],
  ["Version 1.0.0 – January 1st, 2026", "Version 1.1.0 – March 2nd, 2026"],
  ["**1.0.0** _1 Jan 2026_", "**1.1.0** _2 Mar 2026_"],
  ["widgets@1.0.0", "widgets@1.1.0 - 2026-03-02"],
  ["1.0.0 - 01/02/2026", "1.1.0 - 2026-03-02"],
  [
    `[1.0.0](${LINK}/-/compare/w-0.9.0..w-1.0.0) (2026-01-01)`,
    `[1.1.0](${LINK}/-/compare/w-1.0.0..w-1.1.0) (2026-03-02)`,
  ],
  [`[1.0.0](${LINK}/releases/tag/1.0.0)`, `[1.1.0](${LINK}/releases/tag/1.1.0) - 2026-03-02`],
])("after %j comes %j", (old, heading) => {
  expect(promoted(`## Unreleased\n\n- a\n\n## ${old}\n`)).toBe(`## Unreleased\n\n## ${heading}\n\n- a\n\n## ${old}\n`);
});

test("a first release links to its tag", () => {
  expect(promoted(`## [Unreleased]\n\n- a\n\n[Unreleased]: ${LINK}/commits/main\n`)).toEndWith(
    `[Unreleased]: ${LINK}/compare/v1.1.0...HEAD\n[1.1.0]: ${LINK}/releases/tag/v1.1.0\n`,
  );
});

test("a form of empty headings stays under Unreleased, and out of the release", () => {
  expect(promoted("## Unreleased\n\n### Added\n\n### Fixed\n\n- a\n\n### Security\n")).toBe(
    "## Unreleased\n\n### Added\n\n### Fixed\n\n### Security\n\n## 1.1.0 - 2026-03-02\n\n### Fixed\n\n- a\n",
  );
});

test("promote takes real tag names over the links', uses the UTC date, and can run twice", async () => {
  const repo = Repo.create({ [FILE]: waiting("### Added\n\n- a") });
  repo.git("tag", "1.0.0");
  repo.git("tag", "other/v11.0.0");
  const days = [new Date().toISOString().slice(0, 10)];
  const TZ = new Date().getUTCHours() < 12 ? "Etc/GMT+12" : "Etc/GMT-14";
  expect((await succeed(repo, ["changelog", "next"])).stdout).toBe("1.1.0\n");
  expect((await succeed(repo, ["changelog", "promote"], { env: { TZ } })).outputs).toEqual({
    version: "1.1.0",
    changed: "true",
  });
  const text = repo.read(FILE);
  expect([...days, new Date().toISOString().slice(0, 10)]).toContain(/\[1.1.0\] - (.*)/.exec(text)[1]);
  expect(text).toContain(`[1.1.0]: ${LINK}/compare/1.0.0...1.1.0`);

  expect((await succeed(repo, ["changelog", "promote", "--version", "v1.1.0"])).outputs.changed).toBe("false");
  expect(await slipway(repo, ["changelog", "promote"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("nothing to release"),
  });
  expect(repo.read(FILE)).toBe(text);
  expect((await succeed(repo, ["changelog", "show", "--version", "v1.1.0"])).stdout).toBe("### Added\n\n- a\n");
});

test("a version cannot be released twice", () => {
  expect(() => promoted(waiting("- a"), { version: "1.0.0" })).toThrow("already released");
});

test("show brings the definitions that the body uses, and no others", () => {
  const text =
    "[Intro]: /intro\n\n## Unreleased\n\n- [#1], [see][intro] and `[#2]`\n\n---\n\n## 1.0.0\n\n- b\n\n[#1]: /one\n[#2]: /two\n";
  expect(shown(text, "Unreleased")).toBe("- [#1], [see][intro] and `[#2]`\n\n[Intro]: /intro\n[#1]: /one");
  expect(shown(text, "1.0.0")).toBe("- b");
  expect(shown(RELEASED, "unreleased")).toBe("");
});

test("show tells a release from its prerelease, keeps a stray type heading and stops at an appendix", () => {
  const text = "## 1.0.0\n## Fixes\n- a\n## 1.0.0-rc.1\n- b\n## How to contribute\n- c";
  expect([shown(text, "1.0.0"), shown(text, "1.0.0-rc.1")]).toEqual(["## Fixes\n- a", "- b"]);
});
