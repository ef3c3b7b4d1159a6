// Where a workspace package's sources and configs lead.
import { readlinkSync } from "node:fs";
import { posix } from "node:path";
import { literalMatcher } from "../../core/paths/matcher.ts";
import { type Alias, aliasesIn, pathsFor, SETTINGS_FILE } from "./aliases.ts";
import { isWithin, upwardPathsIn } from "./references.ts";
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
/** Only what these import can get into a build, unless one of its scripts runs them. */
const TEST_OR_TOOL = /(^|\/)(tests?|__tests__|e2e|scripts)\/|\.(test|spec|stories)\./;

/** Comments, and the examples in a page. */
const PROSE = /^[ \t]*(\/\/(?!\/)|\* ).*|^```[\s\S]*?^```/gm;
const RELATIVE_IMPORT = /(?<=\b(?:from|import|require)[\s(]*)["'`]\.\.[^"'`]*["'`]/g;
const BARE_IMPORT =
  /\b(?:from|import|require|resolve|use|forward|extends|types)["']?[\s(:=[]*["'`]~?([^"'`\s.][^"'`\s]*)["'`$]/g;
const READS_FILES = /__dirname|cwd\(\)|\bfs\b|\.\.\/\*/;

function mayBeBuilt(path: string): boolean {
  const name = posix.basename(path);
  const isOfChecker = CONFIG.test(name) && CHECKER.test(name);
  return SOURCE.test(path) && !isOfChecker && !/(^|\/)node_modules\/|^package-lock|^biome\.json/.test(path);
}

function importedBy(text: string, { members }: Workspace, aliases: Alias[]): string[] {
  const specifiers = new Set([...text.matchAll(BARE_IMPORT)].map(([, specifier = ""]) => specifier));
  const packageOf = (specifier: string) =>
    members.flatMap(({ manifest: { name } }) => (name && isWithin(name, specifier) ? name : []));
  return [...specifiers].flatMap((specifier) => [...packageOf(specifier), ...pathsFor(specifier, aliases)]);
}

function pathsNamedBy(text: string, file: string, { path }: Member, root: string): string[] {
  const folder = posix.dirname(file);
  if (TEST_OR_TOOL.test(posix.relative(path, file)))
    return upwardPathsIn(text.match(RELATIVE_IMPORT)?.join("\n") ?? "", [folder]);
  if (CONFIG.test(posix.basename(file))) return namedInConfig(text, file, path, root);
  // Only what reads files starts a path at its package, or can make something of a folder above that.
  if (READS_FILES.test(text) || /\.(sh|json|ya?ml)$/.test(file)) return upwardPathsIn(text, [folder, path]);
  return upwardPathsIn(text, [folder]).filter((named) => !isWithin(named, path));
}

function scan(workspace: Workspace, member: Member): Lead[] {
  const { checkout, root, members } = workspace;
  const files = checkout.files
    .select(literalMatcher(member.path, "folder"))
    .filter((file) => isWithin(member.path, file));
  const links = files.filter((file) => checkout.files.links.includes(file) && checkout.isSymbolicLink(file));
  const sources = files.filter((file) => mayBeBuilt(file) && !links.includes(file));
  const settings = [...sources, ...checkout.list(root)].filter((file) => SETTINGS_FILE.test(file));
  const folderOf = (name: string) => members.find(({ manifest }) => manifest.name === name)?.path;
  const aliases = aliasesIn(checkout, settings, folderOf);
  function leadsIn(from: string): Lead[] {
    const text = checkout.skim(from).replace(PROSE, "");
    const named = new Set([...importedBy(text, workspace, aliases), ...pathsNamedBy(text, from, member, root)]);
    return [...named].map((to) => ({ to, from }));
  }
  const throughLink = (from: string) => ({
    to: posix.join(from, "..", readlinkSync(`${checkout.root}/${from}`)),
    from,
  });
  const leads = [...sources.flatMap(leadsIn), ...links.map(throughLink), ...leadsOfBuild(workspace, member)];
  return leads.filter(({ to }) => !isWithin(member.path, to));
}

/** Worked out once for all images. Each of them has then consulted the same files. */
export function leadsOfPackage(workspace: Workspace, member: Member): Lead[] {
  const { checkout } = workspace;
  const { leads, consulted } = checkout.remember(`leads ${member.path}`, () => {
    const own = checkout.fresh();
    return { leads: scan({ ...workspace, checkout: own }, member), consulted: own.consulted };
  });
  for (const file of consulted) checkout.consulted.add(file);
  return leads;
}

export function leadsOfRootConfigs({ checkout, root }: Workspace): Lead[] {
  const configs = checkout.list(root).filter((file) => BUNDLER.test(posix.basename(file)) && SOURCE.test(file));
  return configs.flatMap((from) => namedInConfig(checkout.skim(from), from, root, root).map((to) => ({ to, from })));
}
