import { expect, test } from "bun:test";
import { seeded } from "../support/random.ts";
import { readingOf } from "./support.ts";

const LINES = [
  ...[
    "## [Unreleased]",
    "## 1.0.0",
    "## [1.1.0] - 2026-01-01",
    "# 2.0.0 #",
    "### Added",
    "### Fixed",
    "#### Deep",
    "## About",
  ],
  ...[
    "  ## 0.9.0",
    "    ## code",
    "##",
    "#hash",
    "##\tTab",
    "> ## 0.8.0",
    "- ## 0.7.0",
    "0.6.0\n-----",
    "Title\n=====",
    "---",
    "===",
    "***",
  ],
  ...[
    "- item",
    "  - nested",
    "  continued",
    "1. first",
    "* star",
    "-",
    "Words",
    "a | b\n--|--",
    "\ttab",
    "[text]",
    "-\n  late",
  ],
  ...["```", "```sh", "  ```", "    ```", "- ```", "~~~", "````", "> ```", "``` a ` b"],
  ...[
    "<!--",
    "-->",
    "<!-- note -->",
    "<details>",
    "</details>",
    "<pre>",
    "</pre>",
    "<span>",
    '<a name="x"></a>',
    ' <a id="y">',
  ],
  ...[
    "[1.0.0]: https://example.com/a",
    "[1.1.0]: b",
    "[Unreleased]:",
    '"a title"',
    "  [1.0.0]: <c> 'd'",
    "[a\nb]: c",
    "[x]: y 'open",
  ],
];

test("the shortcuts read any text as the full parser does", () => {
  for (let seed = 0; seed < 4000; seed++) {
    const { list, pick, chance } = seeded(seed);
    const lines = list(14, () => pick(chance(0.3) ? LINES.slice(0, 8) : LINES) + (chance(0.5) ? "\n" : ""));
    const text = lines.join("\n").replaceAll("\n", pick(["\n", "\n", "\r\n", "\r"]));
    expect(readingOf(text, false), JSON.stringify(text)).toEqual(readingOf(text, true));
  }
});
