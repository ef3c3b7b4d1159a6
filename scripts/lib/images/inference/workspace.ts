import { posix } from "node:path";
import { literalMatcher } from "../../core/paths/matcher.ts";
import { dependenciesOf, type Package, readPackages } from "../../projects/workspaces/packages.ts";
import { Unresolved, unlessUnresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, folderSource, inside, repositoryPath, type Source } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";
import type { Narrowing } from "./narrowing.ts";

/** A package, with its folder from the repository's root. */
type Member = Package & { path: string };

/** The context's own workspace, or else the repository's. */
async function membersAround(checkout: Checkout, context: string): Promise<{ root: string; members: Member[] }> {
  const isRoot = ["package.json", "pnpm-workspace.yaml"].some(
    (name) => checkout.read(inside(context, name)) !== undefined,
  );
  const root = isRoot ? context : "";
  const packages = await checkout.remember(`packages ${root}`, () => readPackages(`${checkout.root}/${root}`));
  return { root, members: packages.map((member) => ({ ...member, path: repositoryPath(root, member.folder) })) };
}

/** What a package's TypeScript settings and scripts point at without depending on it: names, and paths from the root. */
function pointedAt(checkout: Checkout, { path, manifest }: Member): string[] {
  const settings = checkout.list(path).filter((file) => /(^|\/)[jt]sconfig[^/]*\.json$/.test(file));
  const text = [...settings.map((file) => checkout.read(file)), ...Object.values(manifest.scripts ?? {})].join("\n");
  const paths = (text.match(/\.\.\/[\w@./-]+/g) ?? []).flatMap(
    (each) => unlessUnresolved(() => repositoryPath(path, each)) ?? [],
  );
  return [...paths, ...(text.match(/(?<="extends"\s*:[^:}]*")(@[\w.-]+\/)?\w[\w.-]*/g) ?? [])];
}

/** Knows a package, the workspace packages that it needs, and the others. */
export async function workspaceNarrowing(
  checkout: Checkout,
  context: string,
  name: string,
  mentions: Mentions,
): Promise<Narrowing> {
  const { root, members } = await membersAround(checkout, context);
  const named = (wanted: string) => members.filter(({ manifest }) => manifest.name === wanted);
  const holding = (file: string) => members.filter(({ path }) => path !== root && `${file}/`.startsWith(`${path}/`));
  if (!named(name).length) throw new Unresolved(`the workspace has no package ${name}`);
  if (named(name).some(({ path }) => path === root)) throw new Unresolved(`${name} is the workspace's root`);

  const isMentioned = ({ path, manifest }: Member) =>
    mentions.has(manifest.name ?? "") || mentions.has(posix.relative(context, path));
  // The root's dependencies are installed for every package.
  const needed = new Set([...named(name), ...members.filter((member) => member.path === root || isMentioned(member))]);
  const sources: Source[] = [];
  for (const member of needed) {
    checkout.consulted.add(inside(member.path, "package.json"));
    if (member.path !== root) {
      sources.push(folderSource(member.path, `the workspace package ${member.manifest.name}`));
      for (const other of pointedAt(checkout, member).flatMap((each) => [...named(each), ...holding(each)]))
        needed.add(other);
    }
    for (const [dependency, range] of Object.entries(dependenciesOf(member))) {
      const alias = /^(?:workspace|npm):(@?[^@.*^~\d][^@]*)@/.exec(range)?.[1];
      const typed = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/.exec(range)?.[1];
      const linked = typed && repositoryPath(member.path, typed);
      if (linked) sources.push({ label: `the dependency ${dependency}`, matcher: literalMatcher(linked, "either") });
      const others = [...named(alias ?? dependency), ...members.filter(({ path }) => path === linked)];
      if (!others.length && range.startsWith("workspace:"))
        throw new Unresolved(`${member.manifest.name} depends on ${dependency}, which the workspace does not have`);
      for (const other of others) needed.add(other);
    }
  }
  return {
    sources,
    isOthers: (path) => holding(path).length > 0 && !holding(path).some((member) => needed.has(member)),
  };
}
