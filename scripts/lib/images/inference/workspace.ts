import { literalMatcher } from "../../core/paths/matcher.ts";
import { dependenciesOf, type Package } from "../../projects/workspaces/packages.ts";
import { Unresolved } from "../dockerfile/instructions.ts";
import { type Checkout, folderSource, inside, repositoryPath, type Source } from "./checkout.ts";

/** A package, the workspace packages that it needs, and what every install reads. `root` is the workspace's. */
export function workspaceSources(checkout: Checkout, root: string, packages: Package[], name: string): Source[] {
  const folderOf = (member: Package) => repositoryPath(root, member.folder);
  const named = (wanted: string) => packages.filter(({ manifest }) => manifest.name === wanted);
  if (!named(name).length) throw new Unresolved(`the workspace has no package ${name}`);
  if (named(name).some(({ folder }) => folder === ".")) throw new Unresolved(`${name} is the workspace's root`);

  // The root's dependencies are installed for every package.
  const needed = new Set([...named(name), ...packages.filter(({ folder }) => folder === ".")]);
  const sources: Source[] = [];
  for (const member of needed) {
    checkout.consulted.add(inside(folderOf(member), "package.json"));
    if (member.folder !== ".")
      sources.push(folderSource(folderOf(member), `the workspace package ${member.manifest.name}`));
    for (const [dependency, range] of Object.entries(dependenciesOf(member))) {
      const alias = /^(?:workspace|npm):(@?[^@.*^~\d][^@]*)@/.exec(range)?.[1];
      const path = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/.exec(range)?.[1];
      const linked = path && repositoryPath(folderOf(member), path);
      if (linked) sources.push({ label: `the dependency ${dependency}`, matcher: literalMatcher(linked, "either") });
      for (const other of [...named(alias ?? dependency), ...packages.filter((each) => folderOf(each) === linked)])
        needed.add(other);
    }
  }
  const base = root && `${root}/`;
  const isSetting = (path: string) =>
    path.startsWith(base) && /^([^/]*(?<!\.md)|(patches|\.yarn)\/.*)$/is.test(path.slice(base.length));
  return [
    ...sources,
    {
      label: "the workspace's lockfile and settings",
      matcher: { prefix: base, segments: [], test: isSetting, reachesInto: () => false },
    },
  ];
}
