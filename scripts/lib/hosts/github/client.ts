import { retry } from "@octokit/plugin-retry";
import { throttling } from "@octokit/plugin-throttling";
import { Octokit } from "@octokit/rest";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { githubToken, serverUrl } from "../../core/system/environment.ts";
import { backOff, retryUnitMs } from "../../core/system/retry.ts";
import { remoteSlug } from "../git/remote.ts";

const TIMEOUT_MS = 30_000;
const RETRIES = 3;
const LONGEST_WAIT_SECONDS = 300;

class ApiError extends Failure {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export interface GitHub {
  api: Octokit;
  /** To spread into a request. */
  repo: { owner: string; repo: string };
  /** `owner/name` */
  slug: string;
  url: string;
}

interface RequestError extends Error {
  status?: number;
  response?: { headers: Record<string, string | undefined> };
}

function explain(error: RequestError, request: string): Error {
  if (!error.status) return error;
  const reason = error.message.replace(/ - https:\/\/docs\.github\.com\S*$/, "");
  const needed = error.status === 403 && error.response?.headers["x-accepted-github-permissions"];
  const answer = error.response ? `GitHub answered ${error.status} to` : "GitHub did not answer";
  return new ApiError(`${answer} ${request}: ${reason}${needed ? `. The token needs ${needed}.` : ""}`, error.status);
}

function createApi(token: string): Octokit {
  const waitForLimit = (seconds: number, _request: unknown, _api: unknown, attempt: number) => {
    const waits = attempt < RETRIES && seconds <= LONGEST_WAIT_SECONDS;
    if (waits) log.info(`GitHub's rate limit is reached; waiting ${seconds} s.`);
    return waits;
  };
  // The plugin would put three seconds between any two comments. Slipway writes one at a time, and waits when told to.
  const unpaced = { key: () => ({ schedule: async () => {} }) } as never;
  const retryAfterBaseValue = retryUnitMs();
  const api = new (Octokit.plugin(retry, throttling))({
    auth: token,
    baseUrl: (process.env.GITHUB_API_URL || "https://api.github.com").replace(/\/+$/, ""),
    userAgent: "slipway",
    log: { debug: () => {}, info: log.debug, warn: log.debug, error: log.debug },
    request: {
      fetch: (url: string, init: RequestInit) => fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) }),
    },
    retry: { retries: RETRIES, retryAfterBaseValue, doNotRetry: Array.from({ length: 100 }, (_, at) => 400 + at) },
    throttle: {
      onRateLimit: waitForLimit,
      onSecondaryRateLimit: waitForLimit,
      retryAfterBaseValue,
      write: unpaced,
      notifications: unpaced,
    },
  });
  api.hook.wrap("request", async (request, options) => {
    try {
      return await request(options);
    } catch (error) {
      throw explain(
        error as RequestError,
        `${options.method} ${new URL(api.request.endpoint.parse(options).url).pathname}`,
      );
    }
  });
  return api;
}

/** The runner's repository, or else the one that the remote points at. */
export async function connect(purpose: string, remote?: string): Promise<GitHub> {
  const token = githubToken();
  if (!token) throw new UsageError(`Set GITHUB_TOKEN: it is needed to ${purpose}.`);
  const slug = await remoteSlug(remote);
  const [owner, repo] = slug?.split("/") ?? [];
  if (!slug || !owner || !repo) throw new UsageError("Set GITHUB_REPOSITORY to owner/name.");
  return { api: createApi(token), repo: { owner, repo }, slug, url: `${serverUrl()}/${slug}` };
}

export const hasStatus = (error: unknown, ...statuses: number[]): error is ApiError =>
  error instanceof ApiError && statuses.includes(error.status);

/** The reply's data, or `undefined` for a 404. */
export async function unlessMissing<Data>(request: Promise<{ data: Data }>): Promise<Data | undefined> {
  try {
    return (await request).data;
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}

/** Spread into a request that must not be repeated blindly. */
export const ONCE = { request: { retries: 0 } };

/** A create that failed may still have gone through, or lost to a rival, so it is looked up before it is repeated. */
export async function createOnce<Thing>(
  create: () => Promise<Thing>,
  find: () => Promise<Thing | undefined>,
): Promise<Thing> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await create();
    } catch (error) {
      if (!(error instanceof ApiError) || (error.status < 500 && error.status !== 422)) throw error;
      if (error.status >= 500) await backOff(attempt);
      const found = await find();
      if (found) return found;
      if (error.status === 422 || attempt === RETRIES) throw error;
    }
  }
}
