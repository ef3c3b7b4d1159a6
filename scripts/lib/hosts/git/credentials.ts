import { githubToken, serverUrl } from "../../core/system/environment.ts";

type Environment = Record<string, string | undefined>;

export type Setting = [key: string, value: string];

/** Variables that add to git's configuration, with nothing in its arguments or on disk. */
export function withConfig(env: Environment, settings: Setting[]): Environment {
  const first = Number(env.GIT_CONFIG_COUNT) || 0;
  const variables = settings.flatMap(([key, value], at) => [
    [`GIT_CONFIG_KEY_${first + at}`, key],
    [`GIT_CONFIG_VALUE_${first + at}`, value],
  ]);
  return { ...Object.fromEntries(variables), GIT_CONFIG_COUNT: String(first + settings.length) };
}

/** Makes git send the token, to the GitHub server alone. */
export function credentials(env: Environment): Environment {
  const token = githubToken();
  // On a laptop, git may ask the GitHub CLI, which signs in with this.
  if (!token) return { GH_TOKEN: process.env.GH_TOKEN };
  const key = `http.${serverUrl()}/.extraheader`;
  return withConfig(env, [
    // The empty value clears a header that actions/checkout left behind; GitHub refuses a request with two.
    [key, ""],
    [key, `Authorization: Basic ${btoa(`x-access-token:${token}`)}`],
  ]);
}
