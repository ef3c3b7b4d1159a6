import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text, url } from "../../core/script/inputs.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";

export const npmInputs = {
  "registry-url": url("The npm registry to publish to. By default as npm is configured."),
  "npm-token": text(
    "That registry's token; without it, npm's own sign-in or trusted publishing. Pass it by its variable.",
  ),
};

/** Variables for the one command that publishes. The file only names the variable that holds the token. */
export async function npmSignIn(
  registryUrl: string | undefined,
  token: string | undefined,
): Promise<Record<string, string | undefined>> {
  const { ACTIONS_ID_TOKEN_REQUEST_TOKEN } = process.env;
  const env = {
    ACTIONS_ID_TOKEN_REQUEST_TOKEN,
    ...(registryUrl && { npm_config_registry: registryUrl, YARN_NPM_PUBLISH_REGISTRY: registryUrl }),
  };
  if (!token) return env;
  const registry =
    registryUrl ??
    (await (
      await import("../../core/system/process.ts")
    ).mustRun(["npm", "config", "get", "registry"], { quiet: true }));
  const file = join(temporaryFolder(), ".npmrc");
  writeFileSync(file, `${registry.replace(/^https?:/, "").replace(/\/*$/, "/")}:_authToken=\${NODE_AUTH_TOKEN}\n`);
  return {
    ...env,
    NPM_CONFIG_USERCONFIG: file,
    npm_config_userconfig: file,
    NODE_AUTH_TOKEN: token,
    YARN_NPM_AUTH_TOKEN: token,
  };
}
