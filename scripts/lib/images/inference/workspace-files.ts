// Where a workspace package's sources and configs lead.
import { readlinkSync } from "node:fs";
import { posix } from "node:path";
import { literalMatcher } from "../../core/paths/matcher.ts";
import { dependenciesOf } from "../../projects/workspaces/packages.ts";
import { type Alias, aliasesIn, pathsFor, SETTINGS_FILE } from "./aliases.ts";
import type { Checkout } from "./checkout.ts";
import { isWithin, quotedPathsIn, upwardPathsIn } from "./references.ts";
import { type Lead, type Member, namedInConfig, type Workspace } from "./workspace-leads.ts";
import { leadsOfBuild } from "./workspace-scripts.ts";

const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|html|css|s[ac]ss|less|jsonc?|ya?ml|toml|sh|prisma|graphql)$|(^|\/)(\.\w+rc|Makefile)$/;
const CONFIG =
  /\.(config|conf)\.[\w.]+$|^\.\w+rc\b|^(build|esbuild|webpack|rollup|gulpfile)|^(project|angular|nest-cli)\.json$/;
/** Of the root's many configs, only these shape a package's build. */
const BUNDLER =
  /^\.?(webpack|rspack|vite\b|rollup|rolldown|esbuild|tsup|tsdown|babel|swc|parcel|metro|next|nuxt|svelte|astro|postcss|tailwind|prisma|codegen|gulpfile|build|angular|nest-cli)/;
const CHECKER = /lint|fmt|prettier|jest|vitest|playwright|cypress|knip/;
/** These get into a build only where another file imports them, or one of its scripts runs them. */
const TEST_OR_TOOL = /(^|\/)(tests?|__tests__|e2e|scripts)(\/|$)|\.(test|spec|stories)(\.|$)/;

/** Comments, the examples in a page, the lists of what a tool leaves out or only watches, and the output's layout. */
const NO_LEADS =
  /^[ \t]*(\/\/(?!\/)|\* ).*|^[ \t]*```[\s\S]*?^[ \t]*```|\b(exclude|ignored?|watch)"?\s*[:=]\s*\[[^\]]*\]|"(rootDir|outDir)":.*?".*?"/gm;
/** Up to any part that a run fills in. */
const FROM_HERE = /(?<=["'`(])\.\/[^"'`)*$?\s]*/g;
/** A name that only its own package's settings can resolve. */
const OWN_ALIAS = /^([#$/]|@\/)/;
const BARE_IMPORT =
  /\b(?:from|import|require|resolve|use|forward|extends|types)["']?[\s(:=[]*["'`]~?([^"'`\s.][^"'`\s]*)["'`$]/g;
const READS_FILES = /__dirname|cwd\(\)|\bfs\b|\.\.\/\*/;

function mayBeBuilt(path: string): boolean {
  const name = posix.basename(path);
  const isOfChecker = (CONFIG.test(name) || /\.setup\./.test(name)) && CHECKER.test(name);
  return SOURCE.test(path) && !isOfChecker && !/(^|\/)node_modules\/|^package-lock|^biome\.json/.test(path);
}

export const isTestOrTool = (path: string, member: Member): boolean =>
  TEST_OR_TOOL.test(posix.relative(member.path, path));

function aliasesOf({ checkout, root, members }: Workspace, member: Member): Alias[] {
  const settings = [...filesOf(checkout, member), ...checkout.list(root)].filter((file) => SETTINGS_FILE.test(file));
  const folderOf = (name: string) => members.find(({ manifest }) => manifest.name === name)?.path;
  return aliasesIn(checkout, settings, folderOf);
}

function importedBy(text: string, workspace: Workspace, member: Member, aliases: Alias[]): string[] {
  const specifiers = new Set([...text.matchAll(BARE_IMPORT)].map(([, specifier = ""]) => specifier));
  const names = workspace.members.flatMap(({ manifest }) => manifest.name ?? []);
  return [...specifiers].flatMap((specifier) => {
    const paths = pathsFor(specifier, aliases);
    const isUnresolved = OWN_ALIAS.test(specifier) && !paths.some((path) => !path.endsWith(specifier));
    const packages = workspace.isHoisted ? names.filter((name) => isWithin(name, specifier)) : [];
    return [...packages, ...paths, ...(isUnresolved ? [member.path] : [])];
  });
}

/** In any way: a preset or a plugin is named without an import. */
function dependenciesNamedIn(text: string, { members, root }: Workspace, member: Member): string[] {
  const holders = members.filter(({ path }) => path === root || path === member.path);
  const declared = new Set(holders.flatMap((each) => Object.keys(dependenciesOf(each))));
  return members.flatMap(({ manifest: { name } }) => (name && declared.has(name) && text.includes(name) ? name : []));
}

function pathsNamedBy(text: string, file: string, { path }: Member, root: string): string[] {
  const folder = posix.dirname(file);
  if (CONFIG.test(posix.basename(file))) return namedInConfig(text, file, path, root);
  // Only what reads files starts a path at its package, or can make something of a folder above that.
  if (READS_FILES.test(text) || /\.(sh|json|ya?ml)$/.test(file)) return upwardPathsIn(text, [folder, path]);
  return upwardPathsIn(text, [folder]).filter((named) => !isWithin(named, path));
}

const filesOf = ({ files }: Checkout, { path }: Member) =>
  files.select(literalMatcher(path, "folder")).filter((file) => isWithin(path, file));

/** Those that a build of the package starts from, as far as anyone can tell. */
export const startingFilesOf = (checkout: Checkout, member: Member): string[] =>
  filesOf(checkout, member).filter((file) => !isTestOrTool(file, member));

/** Worked out once for all images. Each of them has then consulted the same files. */
function remembered<Value>(workspace: Workspace, key: string, workOut: (own: Workspace) => Value): Value {
  const { checkout, root, members, isHoisted } = workspace;
  const { value, consulted } = checkout.remember(`${key} ${root} ${isHoisted}`, () => {
    const own = checkout.fresh();
    return { value: workOut({ checkout: own, root, members, isHoisted }), consulted: own.consulted };
  });
  for (const file of consulted) checkout.consulted.add(file);
  return value;
}

function namedBy(file: string, workspace: Workspace, member: Member): string[] {
  const { checkout, root } = workspace;
  if (checkout.files.links.includes(file) && checkout.isSymbolicLink(file))
    return [posix.join(file, "..", readlinkSync(`${checkout.root}/${file}`))];
  if (!mayBeBuilt(file)) return [];
  const text = checkout.skim(file).replace(NO_LEADS, "");
  const aliases = remembered(workspace, `aliases ${member.path}`, (own) => aliasesOf(own, member));
  return [
    ...importedBy(text, workspace, member, aliases),
    ...(file.endsWith("/package.json") ? [] : dependenciesNamedIn(text, workspace, member)),
    ...pathsNamedBy(text, file, member, root),
    ...(text.match(FROM_HERE) ?? []).map((path) => posix.join(file, "..", path)),
    ...(READS_FILES.test(text)
      ? quotedPathsIn(text, [posix.dirname(file)]).filter((path) => checkout.files.has(path))
      : []),
  ];
}

/** Also those within its own package. */
export function leadsOfFile(workspace: Workspace, member: Member, from: string): Lead[] {
  return remembered(workspace, `leads ${from}`, (own) =>
    [...new Set(namedBy(from, own, member))].map((to) => ({ to, from })),
  );
}

export const leadsOfPackageBuild = (workspace: Workspace, member: Member): Lead[] =>
  remembered(workspace, `build ${member.path}`, (own) => leadsOfBuild(own, member));

export function leadsOfRootConfigs({ checkout, root }: Workspace): Lead[] {
  const configs = checkout.list(root).filter((file) => BUNDLER.test(posix.basename(file)) && SOURCE.test(file));
  return configs.flatMap((from) => namedInConfig(checkout.skim(from), from, root, root).map((to) => ({ to, from })));
}
