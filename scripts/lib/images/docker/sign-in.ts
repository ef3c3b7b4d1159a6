import { UsageError } from "../../core/messages/errors.ts";
import { isFromFork, readEvent } from "../../core/script/event.ts";
import { githubToken } from "../../core/system/environment.ts";
import { originOf } from "../../core/system/http.ts";
import { identityToken } from "../../hosts/github/oidc.ts";
import { jfrogSignIn } from "../../hosts/jfrog/sign-in.ts";
import { hostOf } from "../../hosts/registry/client.ts";
import { withRegistry } from "./cli.ts";
import { registryOf } from "./names.ts";

interface Options {
  registry?: string;
  username?: string;
  password?: string;
  oidcProviderName?: string;
  oidcAudience?: string;
  extraRegistries: string[];
  dryRun: boolean;
}

type Login = { username: string; password: string };

function methodFor(
  host: string,
  { username, password, oidcProviderName, oidcAudience }: Options,
): [string, () => Promise<Login>] | undefined {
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
  if (username)
    throw new UsageError(`There is a user name for ${host} but no password. Pass the secret registry_password.`);
  return undefined;
}

/** The user name and the password are for the extra registries, if there are any, except for GHCR. */
export async function signInToAll(options: Options) {
  const [first, ...others] = options.extraRegistries.map((registry) =>
    hostOf(registryOf(registry)) === "ghcr.io"
      ? { registry, extraRegistries: [], dryRun: options.dryRun }
      : { ...options, registry },
  );
  const result = await signIn(first ?? options);
  for (const each of others) result.report += `\n${(await signIn(each)).report}`;
  return result;
}

async function signIn(options: Options) {
  const host = hostOf(registryOf(options.registry));
  const isFork = isFromFork(readEvent());
  const [method, obtain] = (!isFork && methodFor(host, options)) || ["none"];
  if (!obtain)
    return {
      outputs: { host, method },
      report: `Not signing in to ${host}: ${isFork ? "this is a fork's pull request" : "no credentials were given"}.`,
    };
  if (!options.dryRun) {
    const { username, password } = await obtain();
    await withRegistry(["docker", "login", `--username=${username}`, "--password-stdin", host], {
      input: password,
      quiet: true,
    });
  }
  return {
    outputs: { host, method },
    report: `${options.dryRun ? "Would sign" : "Signed"} in to ${host} (${method}).`,
  };
}
