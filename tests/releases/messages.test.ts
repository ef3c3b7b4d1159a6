import { expect, test } from "bun:test";
import { asProse } from "../../scripts/lib/core/messages/markdown.ts";
import { bumpOf } from "../../scripts/lib/releases/versions/conventional.ts";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";

test.each([
  ["fix: a", "<!--\nBREAKING CHANGE: say what breaks\n-->", "patch"],
  ["chore: update a", "<details>\nBREAKING CHANGE: theirs\n* feat: theirs\n</details>", "patch"],
  ["fix: a", "<!-- guidance -->\nBREAKING CHANGE: real", "major"],
  ["✨ feat: x", "", "minor"],
  ["♻️ refactor!: x", "", "major"],
  [":sparkles: feat(api): x", "", "minor"],
  ["Several things (#4)", "* fix: y\n\n* feat: x", "minor"],
  ["fix: y (#4)", "* feat!: x", "major"],
  ["docs: y", "* a feat: of strength", "patch"],
])("%j with %j is a %s step", (subject, body, bump) => {
  expect(bumpOf([{ subject, body }])).toBe(bump);
});

test.each([
  ["see https://example.com/a_b?c=1.", "see `https://example.com/a_b?c=1`."],
  ["(www.example.com)", "(`www.example.com`)"],
  ["mail a.b@example.com now", "mail `a.b@example.com` now"],
  ["bump lodash@4.17.21, and `http://a`", "bump lodash@4.17.21, and `http://a`"],
])("%j is no link as %j", (text, prose) => {
  expect(asProse(text)).toBe(prose);
});

test("notes have a merged pull request's title, once, and what a squash lists", async () => {
  const repo = Repo.create({ README: "" });
  repo.git("tag", "1.0.0");
  function merge(number, subject, title) {
    repo.branch(`change-${number}`).commit({ [number]: "" }, subject);
    repo.switch("main").git("merge", "--no-ff", "-m", `Merge pull request #${number} from a/b\n\n${title}`, "-");
  }
  merge(7, "fix: the same", "fix: the same");
  merge(8, "wip", "feat: the title");
  repo.commit({ a: "" }, "Several things (#9)\n\n* feat: listed\n\n* tidy");
  const { stdout } = await succeed(repo, ["release-train", "notes"]);
  expect(
    stdout
      .replace(/ \(\w{7}\)/g, "")
      .trim()
      .split(/\n+/),
  ).toEqual([
    ...["## Features", "- listed", "- the title (#8)"],
    ...["## Fixes", "- the same (#7)"],
    ...["## Other", "- Several things (#9)", "- wip"],
  ]);
});

test("tags with another prefix are named, with the flag that finds them", async () => {
  const repo = Repo.create({ README: "" });
  repo.git("tag", "v3.4.0");
  expect((await succeed(repo, ["release-train", "version"])).stderr).toMatch(/warning: .*v3.4.0.*--tag-prefix v\./);
});
