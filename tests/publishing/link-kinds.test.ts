import { expect, test } from "bun:test";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { deploy } from "./support.ts";

const PROJECT = "--url=https://acme.github.io/widgets/";
const OWNER = "--url=https://acme.github.io/";

async function check(files, ...flags) {
  const run = await slipway(folderWith(files), ["pages-preview", "check-links", "--source=.", ...flags]);
  return { ...run, broken: [...run.stdout.matchAll(/: The (?:card )?\w+ (\S+)/g)].map(([, url]) => url) };
}

test.each([
  [
    "stylesheets that a page loads",
    {
      "index.html":
        '<link rel="stylesheet" href="css/a.css"><style>\np { background: url("inline.png") }</style><p style="background:url(own.png)">',
      "css/a.css":
        '@import "b.css"; @import url(gone.css); /* url(note.png) */ a { content: "url(text)"; mask: url(#m) }',
      "css/b.css": `p { background: url('data:image/svg+xml,<a b="url(x)"/>'), url(../dot.png), url(dot.png) }
        @font-face { src: url(a.eot); src: url(a.woff2?v=1) } @font-face { src: url(b.woff2) }`,
      "css/unused.css": "p { background: url(never.png) }",
      ...{ "dot.png": "", "css/a.woff2": "" },
    },
    [],
    ["inline.png", "own.png", "gone.css", "dot.png", "b.woff2"],
  ],
  [
    "icons and card images",
    {
      "index.html": `<svg><use href="gone.svg#a"/><use xlink:href="icons.svg#a"/><use href="#later"/></svg>
        <meta property="og:image" content="https://acme.github.io/widgets/card.png">
        <meta property="og:image" content="https://acme.github.io/widgets/icons.svg">`,
      "icons.svg": "",
    },
    [PROJECT, "--pr=1"],
    ["gone.svg#a", "https://acme.github.io/widgets/card.png"],
  ],
  ["404.html in a preview", { "404.html": '<a href="/widgets/gone">' }, [PROJECT, "--pr=1"], []],
  ["404.html on the main site", { "404.html": '<a href="/widgets/gone">' }, [PROJECT], ["/widgets/gone"]],
  ["ranges of lines", { "index.html": '<a id="3" href="#3-5"><a id="5" href="#3-9">' }, [], ["#3-9"]],
  [
    "an owner's site and its projects",
    {
      "blog/index.html":
        '<a href="/widgets/a.html"><a href="https://acme.github.io/gadgets"><a href="/blog/gone/"><a href="/gone.css">',
    },
    [OWNER],
    ["/blog/gone/", "/gone.css"],
  ],
  [
    "phpDocumentor's own headings",
    { "classes/A.html": '<p class="phpdocumentor-element"><a href="A.html#method_a#tags"><a href="B.html">' },
    [],
    ["B.html"],
  ],
])("%s", async (_, files, flags, broken) => {
  expect((await check(files, ...flags)).broken).toEqual(broken);
});

test("--warn-only never fails, and --only-new fails only for what the main site does not have broken", async () => {
  const remote = Repo.bare();
  const known = { "index.html": '<a href="gone.html"><a href="b.html#here">', "b.html": '<p id="here">' };
  await deploy(remote, known);
  const flags = [PROJECT, "--pr=1", "--only-new", `--remote=${remote.url}`];
  expect(await check(known, "--warn-only")).toMatchObject({
    code: 0,
    broken: ["gone.html"],
    stderr: expect.stringMatching(/^warning/),
  });
  expect((await check({ ...known, "new/page.html": '<a href="../gone.html">' }, ...flags)).code).toBe(0);
  expect(await check({ ...known, "b.html": "" }, ...flags)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: .*b.html#here[^\n]*\n$/),
  });
});
