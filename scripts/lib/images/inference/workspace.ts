import { posix } from "node:path";
import { literalMatcher } from "../../core/paths/matcher.ts";
import { dependenciesOf, readPackages } from "../../projects/workspaces/packages.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, folderSource, inside, repositoryPath, type Source } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";
import type { Narrowing } from "./narrowing.ts";
import { isWithin } from "./references.ts";
import { leadsOfPackage, leadsOfRootConfigs } from "./workspace-files.ts";
import type { Lead, Member, Workspace } from "./workspace-leads.ts";
import { leadsOfInstall, leadsOfScripts } from "./workspace-scripts.ts";

const TOOLS = ["npm", "npx", "pnpm", "yarn", "bun", "node", "turbo", "nx"];

/** The context's own workspace, or else the repository's. */
async function membersAround(checkout: Checkout, context: string): Promise<{ root: string; members: Member[] }> {
  const isRoot = ["package.json", "pnpm-workspace.yaml"].some(
    (name) => checkout.read(inside(context, name)) !== undefined,
  );
  const root = isRoot ? context : "";
  const packages = await checkout.remember(`packages ${root}`, () => readPackages(`${checkout.root}/${root}`));
  return { root, members: packages.map((member) => ({ ...member, path: repositoryPath(root, member.folder) })) };
}

/** The packages that a build needs, found by following each one's dependencies and leads. */
class Needed implements Workspace {
  readonly packages = new Set<Member>();
  readonly sources: Source[] = [];
  private readonly paths = new Set<string>();

  constructor(
    readonly checkout: Checkout,
    readonly root: string,
    readonly members: Member[],
    private readonly mentions: Mentions,
  ) {}

  named(name: string): Member[] {
    return this.members.filter(({ manifest }) => manifest.name === name);
  }

  holding(path: string): Member[] {
    return this.members.filter((member) => member.path !== this.root && isWithin(member.path, path));
  }

  add(member: Member, why = ""): void {
    if (this.packages.has(member)) return;
    this.packages.add(member);
    this.checkout.consulted.add(inside(member.path, "package.json"));
    const isRoot = member.path === this.root;
    if (!isRoot) this.sources.push(folderSource(member.path, `the workspace package ${member.manifest.name}${why}`));
    for (const [dependency, range] of Object.entries(dependenciesOf(member)))
      this.addDependency(member, dependency, range);
    const inFiles = isRoot ? leadsOfRootConfigs(this) : leadsOfPackage(this, member);
    const inNamedScripts = leadsOfScripts(this, member, (script) => this.mentions.has(script));
    for (const lead of [...inFiles, ...inNamedScripts]) this.follow(lead);
  }

  addInstallScripts(): void {
    for (const lead of this.members.flatMap((member) => leadsOfInstall(this, member))) this.follow(lead);
  }

  private addDependency(member: Member, dependency: string, range: string): void {
    const alias = /^(?:workspace|npm):(@?[^@.*^~\d][^@]*)@/.exec(range)?.[1];
    const typed = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/.exec(range)?.[1];
    const linked = typed && repositoryPath(member.path, typed);
    if (linked) this.sources.push({ label: `the dependency ${dependency}`, matcher: literalMatcher(linked, "either") });
    const others = [...this.named(alias ?? dependency), ...this.members.filter(({ path }) => path === linked)];
    if (!others.length && range.startsWith("workspace:"))
      throw new Unresolved(`${member.manifest.name} depends on ${dependency}, which the workspace does not have`);
    for (const other of others) this.add(other);
  }

  /** The root itself is named too often to mean every package. A folder of packages does mean them all. */
  private follow({ to, from }: Lead): void {
    const path = to.replace(/\/$/, "");
    if (path === this.root || path === ".") return;
    const why = `, which ${from} reaches`;
    const below = this.members.filter((member) => isWithin(path, member.path));
    const packages = [...this.named(to), ...this.holding(path), ...below];
    for (const member of packages) this.add(member, why);
    if (packages.length || this.paths.has(path)) return;
    this.paths.add(path);
    // An import leaves its file's ending out.
    const whole = literalMatcher(path, "either");
    const matcher = { ...whole, test: (file: string) => whole.test(file) || file.startsWith(`${path}.`) };
    if (this.checkout.files.some(matcher)) this.sources.push({ label: `${path}${why}`, matcher });
  }
}

/** Knows a package, the workspace packages that it needs, and the others. */
export async function workspaceNarrowing(
  checkout: Checkout,
  context: string,
  name: string,
  mentions: Mentions,
): Promise<Narrowing> {
  const { root, members } = await membersAround(checkout, context);
  const needed = new Needed(checkout, root, members, mentions);
  const own = needed.named(name);
  if (!own.length) throw new Unresolved(`the workspace has no package ${name}`);
  if (own.some(({ path }) => path === root)) throw new Unresolved(`${name} is the workspace's root`);

  const isMentioned = ({ path, manifest }: Member) =>
    mentions.has(manifest.name ?? "") || mentions.has(posix.relative(context, path));
  // The root's dependencies are installed for every package.
  for (const member of [...own, ...members.filter((each) => each.path === root || isMentioned(each))])
    needed.add(member);
  needed.addInstallScripts();
  const isOthers = (path: string) =>
    needed.holding(path).length > 0 && !needed.holding(path).some((member) => needed.packages.has(member));
  return { tools: TOOLS, sources: needed.sources, isOthers };
}
