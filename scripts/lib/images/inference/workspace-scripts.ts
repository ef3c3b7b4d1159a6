// Where the scripts of a package.json lead.
import { posix } from "node:path";
import { inside } from "./checkout.ts";
import { quotedPathsIn } from "./references.ts";
import { type Lead, type Member, namedInConfig, type Workspace } from "./workspace-leads.ts";

const RUNS_ON_INSTALL = /^(pre|post)?(install|prepare)$/;
const RUNS_IN_A_BUILD = /^(build|compile|bundle|prepack)|\bgen\b|generate|codegen/;
/** One that only prints, and calls nothing that could read a file. */
const MESSAGE =
  /(?<=\b(?:console\.\w+|new Error)\(\s*)(`(?:[^`$]|\$\{(?![^}]*(?:read|import|require))[^}`]*\})*`|"[^"\n]*")/g;
const PROGRAM = /\.([cm]?[jt]s|sh|py)$/;
/** An import may leave its file's ending out. */
const ENDINGS = ["", ".js", ".ts", ".mjs", ".cjs"];

/** The commands of the chosen scripts, and of those that they call. */
function commandsOf({ manifest: { scripts = {} } }: Member, isRun: (name: string) => boolean): string[] {
  const reached = new Set<string>();
  function visit(name: string): void {
    if (reached.has(name) || !Object.hasOwn(scripts, name)) return;
    reached.add(name);
    [`pre${name}`, `post${name}`, ...(`${scripts[name]}`.match(/[\w:.-]+/g) ?? [])].forEach(visit);
  }
  Object.keys(scripts).filter(isRun).forEach(visit);
  return [...reached].map((name) => `${scripts[name]}`);
}

/** What the commands name, and what the programs among that name in turn. */
export function leadsOfScripts(
  { checkout, root }: Workspace,
  member: Member,
  isRun: (name: string) => boolean,
): Lead[] {
  const leads: Lead[] = [];
  const followed = new Set<string>();
  function follow(text: string, from: string): void {
    followed.add(from);
    const folder = posix.dirname(from);
    const words = text.match(/[\w@./-]+\.\w+/g) ?? [];
    const paths = [
      ...words.flatMap((word) => [posix.join(member.path, word), posix.join(folder, word)]),
      ...quotedPathsIn(text, [folder]),
    ];
    leads.push(...[...namedInConfig(text, from, member.path, root), ...paths].map((to) => ({ to, from })));
    for (const file of paths.flatMap((path) => ENDINGS.map((ending) => path + ending)))
      if (PROGRAM.test(file) && checkout.files.has(file) && !followed.has(file))
        follow(checkout.skim(file).replace(MESSAGE, ""), file);
  }
  follow(commandsOf(member, isRun).join("\n"), inside(member.path, "package.json"));
  return leads;
}

/** These make files only for the package that runs them, or for git. */
const KEEPS_TO_ITSELF =
  /^((nuxt|nuxi|wxt) prepare|(svelte-kit|astro) sync|next typegen|fumadocs-mdx|husky( install)?)( \|\| [^&|;]*)?$/;

/** An install runs these for every package, needed or not. `undefined` where they cannot reach another. */
export function leadsOfInstall(workspace: Workspace, member: Member): Lead[] | undefined {
  const isRun = (name: string) => RUNS_ON_INSTALL.test(name);
  const mayReachOthers = commandsOf(member, isRun).some((command) => !KEEPS_TO_ITSELF.test(command));
  return mayReachOthers ? leadsOfScripts(workspace, member, isRun) : undefined;
}

/** Turborepo and Nx also run a task's `dependsOn`. */
export function leadsOfBuild(workspace: Workspace, member: Member): Lead[] {
  const { checkout, root } = workspace;
  const tasks = ["turbo.json", "nx.json"].map((name) => checkout.read(inside(root, name))).join("\n");
  const needed = tasks.match(/"dependsOn"\s*:\s*\[[^\]]*/g)?.join() ?? "";
  const isNeeded = (name: string) => new RegExp(`["^#]${RegExp.escape(name)}"`).test(needed);
  return leadsOfScripts(workspace, member, (name) => RUNS_IN_A_BUILD.test(name) || isNeeded(name));
}
