import { expect, test } from "bun:test";
import { asProse, code, cutMarkdown, escapeMarkdown } from "../../scripts/lib/core/messages/markdown.ts";

test("escaped text has no markup, HTML or mention", () => {
  expect(escapeMarkdown("*a* <b> [c](d)\n@team me@example.com")).toBe(
    "\\*a\\* &lt;b> \\[c\\](d) @&#8203;team me@example.com",
  );
});

test("a code span outlasts the backticks inside it", () => {
  expect(code("a``b")).toBe("``` a``b ```");
});

test("a cut keeps to the limit and closes an open fence", () => {
  const cut = cutMarkdown(`Intro\n\n\`\`\`js\n${"line\n".repeat(100)}\`\`\`\n`, 200, "More elsewhere.");
  expect(cut.length).toBeLessThanOrEqual(200);
  expect(cut).toEndWith("line\n```\n\nMore elsewhere.");
  expect(cutMarkdown("short", 200, "More elsewhere.")).toBe("short");
});

test("a cut does not split a character", () => {
  for (const limit of [100, 101]) expect(cutMarkdown("🚢".repeat(100), limit, "…").isWellFormed()).toBe(true);
});

test.each([
  ["Keep `<b> @a` and ``a`b``", "Keep `<b> @a` and ``a`b``"],
  ["Thank @someone, @org/team and me@example.com", "Thank `@someone`, `@org/team` and `me@example.com`"],
  [
    "A <b>*bold*</b> [link](x) in snake_case & `open",
    "A &lt;b>\\*bold\\*&lt;/b> \\[link\\](x) in snake_case & \\`open",
  ],
  ["`a`@b", "`a`@&#8203;b"],
])("%j as prose", (text, expected) => {
  expect(asProse(text)).toBe(expected);
});
