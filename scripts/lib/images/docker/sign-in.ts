import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { isFromFork, mayLackSecrets, readEvent } from "../../core/script/event.ts";
import { githubToken } from "../../core/system/environment.ts";
import { originOf } from "../../core/system/http.ts";
import { identityToken } from "../../hosts/github/oidc.ts";
import { jfrogSignIn } from "../../hosts/jfrog/sign-in.ts";
import { hostOf } from "../../hosts/registry/client.ts";
import { withRegistry } from "./cli.ts";
import { registryOf } from "./names.ts";

/** One way in, or none. */
interface Means {
  username?: string;
  password?: string;
  oidcProviderName?: string;
  oidcAudience?: string;
}

interface Options extends Means {
  registry?: string;
  extraRegistries: string[];
  hosts: string[];
  logins?: string;
  dryRun: boolean;
}

type Login = { username: string; password: string };

/** Amazon's own action signs in to these. */
const ECR = /\.dkr\.ecr[.-]|^public\.ecr\.aws$/;

function methodFor(host: string, means: Means): [string, () => Promise<Login>] | undefined {
  const { username, password, oidcProviderName, oidcAudience } = means;
  if (password) {
    if (!username) throw new UsageError("A registry password needs its user name. Set registry_username.");
    return ["password", async () => ({ username, password })];
  }
  if (oidcProviderName)
    return ["jfrog", () => jfrogSignIn(originOf(host), { provider: oidcProviderName, audience: oidcAudience })];
  if (oidcAudience)
    return ["oidc", async () => ({ username: username ?? "oidc", password: await identityToken(oidcAudience) })];
  // The workflow token goes to GitHub's own registry and to no other.
  const token = host === "ghcr.io" ? githubToken() : undefined;
  if (token)
    return ["github", async () => ({ username: process.env.GITHUB_ACTOR ?? "x-access-token", password: token })];
  if (username && !mayLackSecrets())
    throw new UsageError(`There is a user name for ${host} but no password. Pass the secret registry_password.`);
  return undefined;
}

/** Only the password is masked: a user name is often part of an image's name, and a runner drops outputs that hold a mask. */
function readLogins(text = ""): Map<string, Means> {
  const lines = text.split(/\r?\n/).flatMap((line) => line.trim() || []);
  return new Map(
    lines.map((line, at) => {
      const [, host, username, password] = /^([\w.:-]+)(?:\/[\w./-]*)?=([^:]*):(.*)$/.exec(line) ?? [];
      if (!host) throw new UsageError(`Line ${at + 1} of the logins must be host=user:password.`);
      if (password) log.mask(password);
      // A secret that the run does not get leaves its line empty.
      return [host.toLowerCase(), password ? { username, password } : {}];
    }),
  );
}

/** Without `registry`, the means that are given are for the one host that has no other way in. */
function mainHost(
  { registry, hosts, password, oidcProviderName, oidcAudience }: Options,
  logins: Map<string, Means>,
): string {
  const open = registry ? [] : hosts.filter((host) => host !== "ghcr.io" && !logins.has(host) && !ECR.test(host));
  if (open.length > 1 && (password || oidcProviderName || oidcAudience))
    throw new UsageError(
      `The sign-in could be for ${open.join(" or ")}. Name its registry, and give the others lines in registry_logins.`,
    );
  return open[0] ?? hostOf(registryOf(registry ?? (process.env.GITHUB_REPOSITORY ? undefined : hosts[0])));
}

/** By host, the main one first. */
function meansByHost(options: Options): Map<string, Means> {
  if (options.extraRegistries.length) {
    const hosts = options.extraRegistries.map((registry) => hostOf(registryOf(registry)));
    return new Map(hosts.map((host) => [host, host === "ghcr.io" ? {} : options]));
  }
  const logins = readLogins(options.logins);
  const main = mainHost(options, logins);
  const others = [...options.hosts, ...logins.keys()].filter((host) => host !== main);
  return new Map([
    [main, logins.get(main) ?? options],
    ...others.map((host) => [host, logins.get(host) ?? {}] as const),
  ]);
}

async function signIn(host: string, means: Means, dryRun: boolean) {
  const isFork = isFromFork(readEvent());
  const [method, obtain] = (!isFork && methodFor(host, means)) || ["none"];
  if (!obtain) {
    const why = isFork ? "this is a fork's pull request" : "no credentials were given";
    return { host, method, report: `Not signing in to ${host}: ${why}.` };
  }
  if (!dryRun) {
    const { username, password } = await obtain();
    await withRegistry(["docker", "login", `--username=${username}`, "--password-stdin", host], {
      input: password,
      quiet: true,
    });
  }
  return { host, method, report: `${dryRun ? "Would sign" : "Signed"} in to ${host} (${method}).` };
}

export async function signInToAll(options: Options) {
  const results = [];
  for (const [host, means] of meansByHost(options)) results.push(await signIn(host, means, options.dryRun));
  const [main, ...others] = results;
  const otherHosts = others.filter(({ method }) => method !== "none").map(({ host }) => host);
  return {
    outputs: { host: main?.host, method: main?.method, other_hosts: otherHosts.join("\n") || undefined },
    report: results.map(({ report }) => report).join("\n"),
  };
}
