// The ways in which a workspace package gets at files elsewhere without declaring it.
import { readlinkSync } from "node:fs";
import { posix } from "node:path";
import { literalMatcher } from "../../core/paths/matcher.ts";
import type { Package } from "../../projects/workspaces/packages.ts";
import { aliasesIn, pathsFor, SETTINGS_FILE } from "./aliases.ts";
import { type Checkout, inside } from "./checkout.ts";
import { isWithin, quotedPathsIn, upwardPathsIn } from "./references.ts";

/** A package, with its folder from the repository's root. */
export type Member = Package & { path: string };

/** A package's name, or a path from the repository's root, and the file that leads there. */
export interface Lead {
  to: string;
  from: string;
}

const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|html|css|s[ac]ss|less|jsonc?|ya?ml|toml|sh|prisma|graphql)$|(^|\/)(\.\w+rc|Makefile)$/;
const NO_PART_OF_A_BUILD =
  /(^|\/)(node_modules\/|package-lock\.json$|(\.[^/]*(lint|fmt|prettier)[^/]*|[^/]*(lint|fmt|prettier|jest|vitest|playwright|cypress|knip)[^/]*\.(config|workspace)\.\w+|biome\.jsonc?)$)/;
/** Only what these import can get into a build, unless one of its scripts runs them. */
const TEST_OR_TOOL = /(^|\/)(tests?|__tests__|e2e|scripts)\/|\.(test|spec|stories)\./;
const BUNDLER_CONFIG =
  /(^|\/)(\.?(webpack|rspack|vite|rollup|rolldown|esbuild|tsup|tsdown|babel|swc|parcel|metro|next|nuxt|svelte|astro|postcss|tailwind|prisma|codegen|gulpfile|build)[^/]*|(project|angular|nest-cli)\.json)$/;
const BUILD_SCRIPT = /^(build|compile|bundle|prepack)|\bgen\b|generate|codegen/;
/** Comments, and the examples in a page. */
const PROSE = /^[ \t]*(\/\/(?!\/)|\* ).*|^```[\s\S]*?^```/gm;
const RELATIVE_IMPORT = /(?<=\b(?:from|import|require)[\s(]*)["'`]\.\.[^"'`]*["'`]/g;
const BUILD_CONFIG =
  /(^|\/)([^/]*\.(config|conf)\.[\w.]+|\.\w+rc(\.\w+)?|(project|angular|nest-cli)\.json|(build|esbuild|webpack|rollup|gulpfile)[^/]*)$/;
const SPECIFIER =
  /(?:\b(?:from|import|require|resolve|use|forward|extends|types)|["']extends["'])[\s(:=[]*["'`]~?([^"'`\s.][^"'`\s]*)["'`$]/g;
const RUNS_ON_INSTALL = /^(pre|post)?(install|prepare)$/;

export class Reach {
  constructor(
    private readonly checkout: Checkout,
    private readonly root: string,
    private readonly members: Member[],
  ) {}

  private packagesNamedBy(specifier: string): string[] {
    const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0];
    return this.members.flatMap(({ manifest }) => (name && manifest.name === name ? name : []));
  }

  /** A config or a script may name a package anywhere, and a path from its own folder or from the root. */
  private inConfig(text: string, file: string, folder: string): string[] {
    const words = text.match(/[\w@./-]+/g) ?? [];
    const quoted = text.match(/(?<=["'`])[\w@./-]+(?=["'`])/g) ?? [];
    const isScript = !/\.(json|[cm]?[jt]s)$/.test(file) || file.endsWith("package.json");
    const paths = words.filter((word) => word.includes("/")).map((word) => posix.join(this.root, word));
    const selected =
      text.match(/(?<=(?:--filter|-F|--scope|--workspace|-w|workspace|nx (?:run|build))[= ]["']?)[\w@/.-]+/g) ?? [];
    return [
      ...(isScript ? selected : quoted).map((word) => word.replace(/\.{3}$/, "")),
      ...paths,
      ...quotedPathsIn(text, [this.root]).filter((path) => path.slice(this.root.length + 1).includes("/")),
      ...upwardPathsIn(text, [posix.dirname(file), folder]),
    ];
  }

  /** What commands name, and what the files among that name in turn. */
  private throughScripts(commands: string[], { path }: Member): Lead[] {
    const manifest = inside(path, "package.json");
    const leads: Lead[] = [];
    const read = new Set<string>();
    const follow = (text: string, file: string) => {
      const folder = posix.dirname(file);
      const named = [
        ...(text.match(/[\w@./-]+\.\w+/g) ?? []).flatMap((word) =>
          [path, folder].map((each) => posix.join(each, word)),
        ),
        ...quotedPathsIn(text, [folder]),
      ];
      leads.push(...[...this.inConfig(text, file, path), ...named].map((to) => ({ to, from: file })));
      const files = named.flatMap((each) => ["", ".js", ".ts", ".mjs", ".cjs"].map((ending) => each + ending));
      for (const script of files.filter(
        (each) => /\.([cm]?[jt]s|sh|py)$/.test(each) && this.checkout.files.has(each) && !read.has(each),
      )) {
        read.add(script);
        follow(this.checkout.read(script) ?? "", script);
      }
    };
    follow(commands.join("\n"), manifest);
    return leads;
  }

  /** The commands of the named scripts, and of those that they call. */
  private commandsOf({ manifest: { scripts = {} } }: Member, isRun: (name: string) => boolean): string[] {
    const names = new Set(Object.keys(scripts).filter(isRun));
    const callsOf = (name: string) => [`pre${name}`, `post${name}`, ...(`${scripts[name]}`.match(/[\w:.-]+/g) ?? [])];
    const add = (name: string) => {
      for (const called of callsOf(name).filter((each) => Object.hasOwn(scripts, each) && !names.has(each))) {
        names.add(called);
        add(called);
      }
    };
    [...names].forEach(add);
    return [...names].map((name) => `${scripts[name]}`);
  }

  /** Turborepo and Nx run a task's `dependsOn` before it. */
  private isNeededByTasks(script: string): boolean {
    const text = ["turbo.json", "nx.json"].map((name) => this.checkout.read(inside(this.root, name))).join("\n");
    const needed = text.match(/"dependsOn"\s*:\s*\[[^\]]*/g)?.join() ?? "";
    return new RegExp(`["^#]${RegExp.escape(script)}"`).test(needed);
  }

  ofScripts(member: Member, isRun: (script: string) => boolean): Lead[] {
    const commands = this.commandsOf(member, isRun);
    return commands.length ? this.throughScripts(commands, member) : [];
  }

  /** An install runs these for every package, needed or not. Such a package counts itself. */
  onInstall(member: Member): Lead[] {
    const commands = this.commandsOf(member, (name) => RUNS_ON_INSTALL.test(name));
    const itself =
      commands.length && member.path !== this.root ? [{ to: member.path, from: "its install script" }] : [];
    return [...itself, ...this.throughScripts(commands, member)];
  }

  /** The root's own configs, and those of its scripts that the build's commands name. */
  ofRoot(member: Member, isRun: (script: string) => boolean): Lead[] {
    const configs = this.checkout.list(this.root).filter((file) => BUNDLER_CONFIG.test(file) && SOURCE.test(file));
    const inConfigs = configs.flatMap((from) =>
      this.inConfig(this.checkout.read(from) ?? "", from, this.root).map((to) => ({ to, from })),
    );
    return [...inConfigs, ...this.ofScripts(member, isRun)];
  }

  private scan(member: Member): Lead[] {
    const { checkout } = this;
    const { path } = member;
    const files = checkout.files.select(literalMatcher(path, "folder")).filter((file) => isWithin(path, file));
    const links = files.filter((file) => checkout.files.links.includes(file) && checkout.isSymbolicLink(file));
    const sources = files.filter(
      (file) => SOURCE.test(file) && !NO_PART_OF_A_BUILD.test(file) && !links.includes(file),
    );
    const settings = [...sources, ...checkout.list(this.root)].filter((file) => SETTINGS_FILE.test(file));
    const aliases = aliasesIn(
      checkout,
      settings,
      (name) => this.members.find(({ manifest }) => manifest.name === name)?.path,
    );
    const leadsIn = (from: string) => {
      const text = checkout.skim(from).replace(PROSE, "");
      const specifiers = [...new Set([...text.matchAll(SPECIFIER)].map(([, specifier = ""]) => specifier))];
      const imported = specifiers.flatMap((specifier) => [
        ...this.packagesNamedBy(specifier),
        ...pathsFor(specifier, aliases),
      ]);
      const mayStartAtPackage = /__dirname|cwd\(\)|\bfs\b/.test(text) || /\.(sh|json|ya?ml)$/.test(from);
      const folders = [posix.dirname(from), ...(mayStartAtPackage ? [path] : [])];
      const isAside = TEST_OR_TOOL.test(posix.relative(path, from));
      const telling = isAside ? (text.match(RELATIVE_IMPORT)?.join("\n") ?? "") : text;
      const named =
        BUILD_CONFIG.test(from) && !isAside ? this.inConfig(text, from, path) : upwardPathsIn(telling, folders);
      // Only code that reads files can make something of a folder above its package.
      const readable =
        mayStartAtPackage || BUILD_CONFIG.test(from)
          ? named
          : named.filter((to) => !isWithin(to, path) || /\.\.\/\*/.test(text));
      return [...new Set([...imported, ...readable])].map((to) => ({ to, from }));
    };
    return [
      ...sources.flatMap(leadsIn),
      ...links.map((from) => ({ to: posix.join(from, "..", readlinkSync(`${checkout.root}/${from}`)), from })),
      ...this.ofScripts(member, (name) => BUILD_SCRIPT.test(name) || this.isNeededByTasks(name)),
    ].filter(({ to }) => !isWithin(path, to));
  }

  /** Worked out once for all images. Each of them has then consulted the same files. */
  of(member: Member): Lead[] {
    const { checkout } = this;
    const { leads, consulted } = checkout.remember(`reach ${member.path}`, () => {
      const own = checkout.fresh();
      return { leads: new Reach(own, this.root, this.members).scan(member), consulted: own.consulted };
    });
    for (const file of consulted) checkout.consulted.add(file);
    return leads;
  }
}
