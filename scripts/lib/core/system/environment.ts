export const serverUrl = (): string => (process.env.GITHUB_SERVER_URL || "https://github.com").replace(/\/+$/, "");

export const githubToken = (): string | undefined => process.env.GITHUB_TOKEN?.trim() || undefined;

const SECRET = /^(GITHUB_TOKEN|GH_TOKEN|(GH|GITHUB)_ENTERPRISE_TOKEN|ACTIONS_ID_TOKEN_REQUEST_TOKEN|SLIPWAY_.*)$/;
/** These are no script's inputs, and a Slipway further down needs them too. */
const SETTING = /^SLIPWAY_(CACHE_DIR|NPM_REGISTRY|DEBUG|RETRY_MS)$/;

/** The environment for a child process, which has no need of a token, of the means to get one, or of any verb's inputs. */
export function childEnvironment(): Record<string, string | undefined> {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !SECRET.test(name) || SETTING.test(name)));
}

/** Slipway's own token is GITHUB_TOKEN. This one is there only because the caller put it there for its own command. */
export const callersToken = (): Record<string, string | undefined> => ({ GH_TOKEN: process.env.GH_TOKEN });
