import { expect, test } from "bun:test";
import { FileSet } from "../../scripts/lib/core/paths/file-set.ts";
import { matchPatterns, readPattern } from "../../scripts/lib/core/paths/patterns.ts";
import { seeded } from "../support/random.ts";

function matched(patterns, paths, links = []) {
  const files = new FileSet({ paths: [...paths, ...links], links });
  const read = patterns.map((text) => readPattern(text, [files]));
  return [...new Set(matchPatterns(read, files).flatMap((match) => match.files))].sort();
}

test.each([
  ...["web/**", "./web/**", "/web/**", "web/", "web", "./web", "web/**/*", "web//", " web ", "web\\**", "web/."].map(
    (pattern) => [pattern, ["web/.env", "web/a/b.ts"], ["web-2/a", "webs", "a/web/b"]],
  ),
  ...[".", "./", "**", "**/*"].map((pattern) => [pattern, [".a", "b/c\nd"], []]),
  ["*.md", [".a.md", "b.md"], ["docs/c.md"]],
  ["**/*.md", [".x/a\nb.md", "b.md"], ["c.mdx"]],
  ["docs/**.md", ["docs/a.md", "docs/b/c.md"], ["d.md"]],
  ["web/*", ["web/a"], ["web/b/c"]],
  ["packages/lib-*", ["packages/lib-a/x"], ["packages/app/x"]],
  ["services/*/src", ["services/a/src/b/c"], ["services/a/docs/b"]],
  ["{api,web/app}/**/*.{go,ts}", ["api/a.go", "web/app/b/c.ts"], ["web/d.ts", "api/e.md"]],
  ["v[0-9]/**", ["v1/a"], ["vx/a"]],
  ["v[!0-9]/**", ["vx/a"], ["v1/a"]],
  ["a?c", ["abc"], ["a/c", "ac"]],
  ["src/@(a|b).ts", ["src/a.ts"], ["src/c.ts"]],
  ["app/[id]", ["app/[id]/page.tsx"], ["app/i/page.tsx"]],
  ["app/[user-id]/*.tsx", ["app/[user-id]/page.tsx"], ["app/u/page.tsx"]],
  ["app/(shop)/**", ["app/(shop)/a"], ["app/shop/a"]],
  ["app/(shop)/[[...slug]]/*.{ts,tsx}", ["app/(shop)/[[...slug]]/a.ts"], ["app/shop/s/a.ts"]],
  ["app/@(modal)/**", ["app/@(modal)/a"], ["app/modal/a"]],
  ["{{project}}/**", ["{{project}}/a"], ["project/a"]],
  ['c++/$a|"b"/*.cc', ['c++/$a|"b"/x.cc'], ["c/$a", "b/x.cc"]],
  ["a\\*b", ["a*b"], ["axb"]],
])("%j", (pattern, yes, no) => {
  expect(matched([pattern], [...yes, ...no])).toEqual(yes);
});

test("an accent matches however it is composed", () => {
  expect(matched(["caf\u00e9/**"], ["cafe\u0301/a"])).toHaveLength(1);
  expect(matched(["cafe\u0301/*"], ["caf\u00e9/a"])).toHaveLength(1);
});

test.each([[["api/**", "!**/*.md", "!./api/docs"]], [["!api/docs/", "!**/*.md", "api"]]])(
  "%j subtracts",
  (patterns) => {
    expect(matched(patterns, ["api/a.go", "api/b.md", "api/docs/c.png", "web/d.ts"])).toEqual(["api/a.go"]);
  },
);

test("a submodule is subtracted only by a pattern that covers all of it", () => {
  expect(matched(["**", "!**/*.md", "!lib/*"], ["a.md"], ["lib"])).toEqual(["lib"]);
  expect(matched(["**", "!lib/**"], ["a"], ["lib"])).toEqual(["a"]);
});

test.each([1, 2, 3])(
  "the index never hides a match, and a link is reached whenever its content matches (seed %d)",
  (seed) => {
    const { pick, list } = seeded(seed);
    const name = () => pick(["a", "b", "ab", ".c", "[d]", "(e)", "f.ts"]);
    const paths = Array.from({ length: 900 }, () => [name(), ...list(4, name)].join("/"));
    const files = new FileSet({ paths });
    const part = () => pick([name(), name(), "*", "**", "a*", "{a,b/ab}", "?", "*.ts"]);
    for (let round = 0; round < 300; round++) {
      const text = [part(), ...list(3, part)].join("/");
      const { matcher } = readPattern(text, [files]);
      const expected = files.paths.filter(matcher.test);
      expect(files.select(matcher), text).toEqual(expected);
      const [sample] = expected.filter((path) => path.includes("/"));
      if (sample) expect(matcher.reachesInto(sample.slice(0, sample.lastIndexOf("/"))), `${text} ${sample}`).toBe(true);
    }
  },
);
