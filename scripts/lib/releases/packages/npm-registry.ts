import { writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { readTextFile } from "../../core/files/text-file.ts";
import { readToml } from "../../core/files/toml-file.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { failureOf, mustRun, run } from "../../core/system/process.ts";
import type { PackageManager } from "../../projects/workspaces/package-manager.ts";
import type { Manifest } from "../../projects/workspaces/packages.ts";

export const NPMJS = "https://registry.npmjs.org/";

export interface SignIn {
  registryUrl?: string;
  npmToken?: string;
}

export const scopeOf = (name = ""): string | undefined => /^@[^/]+/.exec(name)?.[0];

/** `--force`, or npm stops at a project whose devEngines asks for another manager. */
const npm = (...args: string[]) => ["npm", ...args, "--force", "--loglevel=error"];

/** Gives a function that tells which registry the project's manager is set to use for a scope. */
async function configured(manager: PackageManager): Promise<(scope?: string) => unknown> {
  const ask = async (command: string[]) => (await mustRun(command, { quiet: true })).replace(/^undefined$/, "null");
  if (manager.isBerry) {
    const keys = ["npmScopes", "npmPublishRegistry", "npmRegistryServer"];
    const [scopes, publish, server] = await Promise.all(
      keys.map(async (key) => JSON.parse(await ask([...manager.command, "config", "get", key, "--json"]))),
    );
    return (scope = "") => {
      const own = recordAt(scopes, scope.slice(1));
      return own.npmPublishRegistry ?? publish ?? own.npmRegistryServer ?? server;
    };
  }
  const settings = JSON.parse(await ask(npm("config", "list", "--json")));
  const bun = manager.name === "bun" ? recordAt(readToml("bunfig.toml"), "install") : {};
  const ofYarn = manager.name === "yarn" && /^registry "?([^"\s]+)/m.exec(readTextFile(".yarnrc")?.text ?? "")?.[1];
  const ofPnpm =
    manager.name === "pnpm" &&
    /^registry: *["']?([^"'\s]+)/m.exec(readTextFile("pnpm-workspace.yaml")?.text ?? "")?.[1];
  const address = (entry: unknown) => (typeof entry === "string" ? entry : recordAt({ entry }, "entry").url);
  return (scope = "") =>
    address(recordAt(bun, "scopes")[scope] ?? recordAt(bun, "scopes")[scope.slice(1)]) ??
    settings[`${scope}:registry`] ??
    (address(bun.registry) || ofYarn || ofPnpm || settings.registry);
}

/** Where each package goes, and how to sign in there. */
export class Registries {
  private readonly userConfig = join(temporaryFolder(), ".npmrc");

  private constructor(
    private readonly manager: PackageManager,
    private readonly signIn: SignIn,
    private readonly ofScope: (scope?: string) => unknown,
  ) {}

  static async open(manager: PackageManager, manifests: Manifest[], signIn: SignIn): Promise<Registries> {
    const registries = new Registries(
      manager,
      signIn,
      signIn.registryUrl ? () => undefined : await configured(manager),
    );
    const { NPM_CONFIG_USERCONFIG, npm_config_userconfig = NPM_CONFIG_USERCONFIG } = process.env;
    const own = readTextFile(npm_config_userconfig ?? join(homedir(), ".npmrc"), { orLatin1: true })?.text ?? "";
    // The file only names the variable that holds the token.
    const lines = manifests.flatMap((manifest) => {
      const [scope, registry] = [scopeOf(manifest.name), registries.of(manifest)];
      const token = `${registry.replace(/^https?:/, "")}:_authToken=\${NODE_AUTH_TOKEN}`;
      return [...(scope ? [`${scope}:registry=${registry}`] : []), ...(signIn.npmToken ? [token] : [])];
    });
    writeFileSync(registries.userConfig, [own, ...new Set(lines), ""].join("\n"), { mode: 0o600 });
    return registries;
  }

  of({ name, publishConfig = {} }: Manifest): string {
    const scope = scopeOf(name);
    const named = this.signIn.registryUrl ?? publishConfig[`${scope}:registry`] ?? publishConfig.registry;
    return `${named ?? this.ofScope(scope) ?? NPMJS}`
      .replace(/\/*$/, "/")
      .replace("registry.yarnpkg.com", "registry.npmjs.org");
  }

  /** For the one command that publishes. Each manager reads variables of its own, and Yarn 2 refuses those of Yarn 1. */
  environment(manifest: Manifest): Record<string, string | undefined> {
    const [registry, token, { name, isBerry }] = [this.of(manifest), this.signIn.npmToken, this.manager];
    const { protocol, hostname } = new URL(registry);
    return {
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: process.env.ACTIONS_ID_TOKEN_REQUEST_TOKEN,
      NPM_CONFIG_USERCONFIG: this.userConfig,
      ...forManagers({ userconfig: this.userConfig, registry, git_checks: "false" }),
      ...(name === "yarn" && { [isBerry ? "YARN_NPM_PUBLISH_REGISTRY" : "YARN_REGISTRY"]: registry }),
      ...(isBerry && protocol === "http:" && { YARN_UNSAFE_HTTP_WHITELIST: hostname }),
      ...(token && { NODE_AUTH_TOKEN: token, YARN_NPM_AUTH_TOKEN: token }),
      ...(token && name === "bun" && { NPM_CONFIG_TOKEN: token }),
    };
  }

  private async ask(manifest: Manifest, ...args: string[]) {
    const [scope, registry] = [scopeOf(manifest.name), this.of(manifest)];
    const command = npm(
      ...args,
      "--prefer-online",
      `--registry=${registry}`,
      ...(scope ? [`--${scope}:registry=${registry}`] : []),
    );
    return { command, ran: await run(command, { env: this.environment(manifest), quiet: true }) };
  }

  /** A registry does not show a package to those who may only publish it, as by trusted publishing. */
  private async read(manifest: Manifest, ...args: string[]): Promise<string> {
    const { command, ran } = await this.ask(manifest, ...args);
    if (ran.code && !/\bE40[134]\b|No dist-tags found/.test(ran.output)) throw failureOf(command, ran);
    return ran.code ? "" : ran.stdout;
  }

  /** The published manifest of the manifest's version, if there is one. */
  async published(manifest: Manifest): Promise<{ gitHead?: string } | undefined> {
    const json = await this.read(manifest, "view", `${manifest.name}@${manifest.version}`, "--json");
    return json ? [JSON.parse(json)].flat()[0] : undefined;
  }

  async distTags(manifest: Manifest): Promise<Map<string, string>> {
    const listing = await this.read(manifest, "dist-tag", "ls", `${manifest.name}`);
    return new Map([...listing.matchAll(/^(\S+): (\S+)$/gm)].map(([, tag = "", version = ""]) => [tag, version]));
  }

  /** Tells whether it worked, which it cannot by trusted publishing. */
  async setDistTag(manifest: Manifest, tag: string, version: string): Promise<boolean> {
    return (await this.ask(manifest, "dist-tag", "add", `${manifest.name}@${version}`, tag)).ran.code === 0;
  }
}

/** From version 11, pnpm reads only variables with its own prefix. */
export function forManagers(settings: Record<string, string>): Record<string, string> {
  const pairs = Object.entries(settings);
  return Object.fromEntries(
    ["npm", "pnpm"].flatMap((tool) => pairs.map(([key, value]) => [`${tool}_config_${key}`, value])),
  );
}
