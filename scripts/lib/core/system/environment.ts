export const serverUrl = (): string => (process.env.GITHUB_SERVER_URL || "https://github.com").replace(/\/+$/, "");

export const githubToken = (): string | undefined => process.env.GITHUB_TOKEN?.trim() || undefined;

/** The environment for a child process, which has no need of the token, nor of the means to get an OIDC one. */
export function childEnvironment(): Record<string, string | undefined> {
  const { GITHUB_TOKEN, ACTIONS_ID_TOKEN_REQUEST_TOKEN, ...rest } = process.env;
  return rest;
}
