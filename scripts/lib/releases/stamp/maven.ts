import { posix } from "node:path";
import type { Drafts, Stamper } from "./drafts.ts";

/** An element that holds only text. */
interface Leaf {
  /** From below `project`, joined by slashes. */
  path: string;
  value: string;
  start: number;
  end: number;
  /** Where its parent element starts. */
  parent: number;
}

function leavesOf(pom: string): Leaf[] {
  const leaves: Leaf[] = [];
  const open: { name: string; start: number }[] = [];
  const tags = /<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|<(\/?)([\w.:-]+)(?:"[^"]*"|[^>"])*?(\/?)>/g;
  for (const { 0: tag, 1: closes, 2: name, 3: isEmpty, index } of pom.matchAll(tags)) {
    if (name && !closes && !isEmpty) open.push({ name, start: index + tag.length });
    if (!closes) continue;
    const path = open
      .slice(1)
      .map((element) => element.name)
      .join("/");
    const start = open.pop()?.start ?? index;
    const value = pom.slice(start, index);
    if (!value.includes("<"))
      leaves.push({ path, value: value.trim(), start, end: index, parent: open.at(-1)?.start ?? 0 });
  }
  return leaves;
}

/** Each pom of the build, by its path. */
function reactorFrom(drafts: Drafts, folder: string): Map<string, Leaf[]> {
  const poms = new Map([[posix.join(folder, "pom.xml"), [] as Leaf[]]]);
  for (const pom of poms.keys()) {
    const leaves = leavesOf(drafts.read(pom)?.text ?? "");
    poms.set(pom, leaves);
    for (const { value } of leaves.filter(({ path }) => path.endsWith("modules/module"))) {
      const module = posix.join(posix.dirname(pom), value, value.endsWith(".xml") ? "" : "pom.xml");
      if (!poms.has(module)) poms.set(module, []);
    }
  }
  return poms;
}

export const stampMaven: Stamper = (drafts, folder, version) => {
  const poms = reactorFrom(drafts, folder);
  const at = (leaves: Leaf[], wanted: string) => leaves.find(({ path }) => path === wanted)?.value;
  const old = at([...poms.values()][0] ?? [], "version");
  if (!old) return false;
  const artifacts = new Set([...poms.values()].map((leaves) => at(leaves, "artifactId")));
  // Modules, and what they need of each other, repeat the version; but not where it is one property's name.
  const property = /^\$\{([\w.-]+)\}$/.exec(old)?.[1];
  const isPlace = ({ path, value, parent }: Leaf, leaves: Leaf[]) =>
    property
      ? path === `properties/${property}`
      : /(^|\/)version$/.test(path) &&
        value === old &&
        leaves.some(
          (other) => other.parent === parent && other.path.endsWith("artifactId") && artifacts.has(other.value),
        );
  return [...poms]
    .map(([pom, leaves]) =>
      drafts.edit(pom, () =>
        leaves.filter((leaf) => isPlace(leaf, leaves)).map((leaf) => ({ ...leaf, text: version })),
      ),
    )
    .includes(true);
};
