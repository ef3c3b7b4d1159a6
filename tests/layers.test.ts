import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./support/scratch.ts";

/** Lowest first. A family may import those on earlier rows. */
const LAYERS = [["core"], ["hosts"], ["projects"], ["images", "releases"], ["sites", "pulls", "delivery"], ["sync"]];

const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** Imports of types, and late ones, count too: they tie files together for the reader. */
const imports = [...new Bun.Glob("{scripts,tools}/**/*.ts").scanSync({ cwd: ROOT })].flatMap((file) =>
  [...read(file).matchAll(/(?:from |import\(|require\()"(\.[^"]+\.ts)"/g)].map(([, target]) => [
    file,
    join(dirname(file), target),
  ]),
);

function findCircle(edges) {
  const outgoing = Map.groupBy(edges, ([from]) => from);
  const cleared = new Set();
  function visit(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    for (const [, next] of outgoing.get(node) ?? []) {
      const circle = visit(next, [...trail, node]);
      if (circle) return circle;
    }
    cleared.add(node);
  }
  return [...outgoing.keys()].map((node) => visit(node, [])).find(Boolean);
}

/** The import as one between the two neighbours, files or folders, at which the paths part. */
function betweenNeighbours([from, to]) {
  const [source, target] = [from.split("/"), to.split("/")];
  const depth = source.findIndex((name, at) => name !== target[at]) + 1;
  return [source.slice(0, depth).join("/"), target.slice(0, depth).join("/")];
}

test("a circle is found between files, and between folders whose files make none", () => {
  const edges = [
    ["a/one.ts", "b/two.ts"],
    ["b/three.ts", "a/four.ts"],
  ];
  expect(findCircle(edges)).toBeUndefined();
  expect(findCircle(edges.map(betweenNeighbours))).toEqual(["a", "b", "a"]);
});

test("no files, and no folders, import each other in a circle", () => {
  expect(findCircle(imports.map(betweenNeighbours))).toBeUndefined();
});

test("imports point down the layers, and nothing in scripts/ imports an entry point or a tool", () => {
  const familyOf = (path) => /^scripts\/lib\/([^/]+)/.exec(path)?.[1];
  const layerOf = (path) => LAYERS.findIndex((row) => row.includes(familyOf(path)));
  expect(readdirSync(join(ROOT, "scripts/lib")).sort()).toEqual(LAYERS.flat().sort());
  for (const [file, imported] of imports.filter(([file]) => file.startsWith("scripts/"))) {
    expect(imported, file).toStartWith("scripts/lib/");
    if (familyOf(file) && familyOf(file) !== familyOf(imported))
      expect(layerOf(imported), `${file} imports ${imported}`).toBeLessThan(layerOf(file));
  }
});

test("the map in docs/architecture.md names each family and its folders", () => {
  const rows = read("docs/architecture.md").split("\n");
  for (const family of LAYERS.flat()) {
    const row = rows.find((line) => line.startsWith(`| \`${family}/\``));
    const folders = readdirSync(join(ROOT, "scripts/lib", family)).filter((name) => !name.endsWith(".ts"));
    for (const folder of [family, ...folders]) expect(row, family).toContain(`\`${folder}/\``);
  }
});
