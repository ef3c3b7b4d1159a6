// What a workspace's build needs: the packages that it declares, and all that its files lead to.
import { literalMatcher, type Matcher } from "../../core/paths/matcher.ts";
import { dependenciesOf } from "../../projects/workspaces/packages.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { folderSource, inside, repositoryPath, type Source } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";
import { isWithin } from "./references.ts";
import {
  isTestOrTool,
  leadsOfFile,
  leadsOfPackageBuild,
  leadsOfRootConfigs,
  startingFilesOf,
} from "./workspace-files.ts";
import type { Lead, Member, Workspace } from "./workspace-leads.ts";
import { leadsOfInstall, leadsOfScripts } from "./workspace-scripts.ts";

/** React Native and some bundlers choose among files by a word before the ending. */
const ENDING = /^(\.(?!test\.|spec\.|stories\.)[\w-]+)+$/;

/** An import leaves its file's ending out, or has that of the compiled file. */
function matcherFor(path: string): Matcher {
  const stem = path.replace(/\.[cm]?jsx?$/, "");
  const whole = literalMatcher(path, "either");
  return {
    ...literalMatcher(stem, "either"),
    segments: [],
    prefix: stem,
    test: (file) => whole.test(file) || (file.startsWith(stem) && ENDING.test(file.slice(stem.length))),
  };
}

export class Needed {
  /** Those of which every file counts. */
  readonly packages = new Set<Member>();
  readonly sources: Source[] = [];
  /** Of those, the ones whose dependencies count too, and the ones whose code the build may run or bundle. */
  private readonly declared = new Set<Member>();
  private readonly used = new Set<Member>();
  private readonly paths = new Set<string>();
  private readonly visited = new Set<string>();
  /** A chain of imports can be longer than the stack is deep. */
  private readonly pending: Lead[][] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly mentions: Mentions,
  ) {}

  named(name: string): Member[] {
    return this.workspace.members.filter(({ manifest }) => manifest.name === name);
  }

  holding(path: string): Member[] {
    const { members, root } = this.workspace;
    return members.filter((member) => member.path !== root && isWithin(member.path, path));
  }

  /** Finds all that a build of these packages needs. */
  startFrom(built: Member[]): void {
    for (const member of built) this.use(member);
    this.followAll();
    for (const member of this.workspace.members) this.addInstallScript(member);
    this.followAll();
  }

  private followAll(): void {
    for (let leads = this.pending.pop(); leads; leads = this.pending.pop()) for (const lead of leads) this.follow(lead);
  }

  private count(member: Member, why: string): void {
    if (this.packages.has(member)) return;
    this.packages.add(member);
    this.workspace.checkout.consulted.add(inside(member.path, "package.json"));
    if (member.path !== this.workspace.root)
      this.sources.push(folderSource(member.path, `the workspace package ${member.manifest.name}${why}`));
  }

  private declare(member: Member, why = ""): void {
    if (this.declared.has(member)) return;
    this.declared.add(member);
    this.count(member, why);
    for (const [dependency, range] of Object.entries(dependenciesOf(member))) {
      const linked = linkedPathOf(member, range);
      if (linked)
        this.sources.push({ label: `the dependency ${dependency}`, matcher: literalMatcher(linked, "either") });
      for (const other of this.packagesFor(member, dependency, range)) this.declare(other);
    }
  }

  private use(member: Member, why = ""): void {
    if (this.used.has(member)) return;
    this.used.add(member);
    this.declare(member, why);
    const { workspace } = this;
    for (const [dependency, range] of Object.entries(dependenciesOf(member))) {
      // One for development is used where a file names it, unless it has a command or goes by another name.
      const isForDevelopment = !(
        dependency in dependenciesOf({ ...member, manifest: { ...member.manifest, devDependencies: {} } })
      );
      const isUsed = ({ manifest }: Member) => !isForDevelopment || "bin" in manifest || manifest.name !== dependency;
      for (const other of this.packagesFor(member, dependency, range).filter(isUsed)) this.use(other);
    }
    this.pending.push(leadsOfScripts(workspace, member, (script) => this.mentions.has(script)));
    if (member.path === workspace.root) return void this.pending.push(leadsOfRootConfigs(workspace));
    this.pending.push(leadsOfPackageBuild(workspace, member));
    for (const file of startingFilesOf(workspace.checkout, member)) this.visit(file, member);
  }

  private packagesFor(member: Member, dependency: string, range: string): Member[] {
    const alias = /^(?:workspace|npm):(@?[^@.*^~\d][^@]*)@/.exec(range)?.[1];
    const linked = linkedPathOf(member, range);
    const others = [
      ...this.named(alias ?? dependency).filter((other) => !isAnotherOfThatName(other, range)),
      ...this.workspace.members.filter(({ path }) => path === linked),
    ];
    if (!others.length && range.startsWith("workspace:"))
      throw new Unresolved(`${member.manifest.name} depends on ${dependency}, which the workspace does not have`);
    return others;
  }

  private addInstallScript(member: Member): void {
    const leads = leadsOfInstall(this.workspace, member);
    if (!leads) return;
    this.count(member, ", which has an install script");
    const isRoot = member.path === this.workspace.root;
    const outward = leads.filter(({ to }) => isRoot || !isWithin(member.path, to));
    if (this.used.has(member)) return void this.pending.push(outward);
    // The build runs none of this package's code, so what the script reads leads no further.
    for (const { to, from } of outward) {
      const read = [...this.named(to), ...this.holding(to), ...this.below(to)];
      for (const other of read) this.count(other, `, which ${from} reaches`);
      if (!read.length) this.pending.push([{ to, from }]);
    }
  }

  private below(path: string): Member[] {
    const { members, root } = this.workspace;
    const folder = path.replace(/\/$/, "");
    return folder === root || folder === "." ? [] : members.filter((member) => isWithin(folder, member.path));
  }

  private visit(file: string, member: Member): void {
    if (this.visited.has(file)) return;
    this.visited.add(file);
    this.pending.push(leadsOfFile(this.workspace, member, file));
  }

  /** The root itself is named too often to mean every package. A folder of packages does mean them all. */
  private follow({ to, from }: Lead): void {
    const { root, checkout } = this.workspace;
    const path = to.replace(/\/$/, "");
    if (path === root || path === "." || this.paths.has(path)) return;
    this.paths.add(path);
    const why = `, which ${from} reaches`;
    const whole = [...this.named(to), ...this.below(path)];
    for (const member of whole) this.use(member, why);
    const [holder] = this.holding(path).sort((a, b) => b.path.length - a.path.length);
    if (whole.length || (holder && this.used.has(holder) && !isTestOrTool(path, holder))) return;

    const matcher = matcherFor(path);
    const files = checkout.files.select(matcher);
    // What git does not have is made by its package's build.
    if (holder && !files.length) this.use(holder, why);
    if (!files.length) return;
    this.sources.push({ label: `${path}${why}`, matcher });
    if (!holder) return;
    checkout.consulted.add(inside(holder.path, "package.json"));
    for (const file of files) this.visit(file, holder);
  }
}

function linkedPathOf(member: Member, range: string): string | undefined {
  const typed = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/.exec(range)?.[1];
  return typed && repositoryPath(member.path, typed);
}

/** The registry's package of the same name, since the workspace's own has another major version. */
function isAnotherOfThatName({ manifest: { version } }: Member, range: string): boolean {
  const major = /^[~^]?(\d+)\.[\w.-]+$/.exec(range)?.[1];
  return major !== undefined && version !== undefined && !`${version}`.startsWith(`${major}.`);
}
