import { Failure, messageOf } from "../messages/errors.ts";
import { backOff } from "./retry.ts";

export interface RequestOptions extends Omit<RequestInit, "body"> {
  /** Sent as JSON. */
  json?: unknown;
  /** A stream can be read only once, so each attempt asks for its own. */
  body?: string | Uint8Array | URLSearchParams | (() => ReadableStream | AsyncIterable<Uint8Array>);
  timeoutMs?: number;
  /** 0 for a request that must not be repeated blindly. */
  retries?: number;
  /** Repeat it only when the server has said that it did not act. */
  onlyIfRefused?: boolean;
}

/** The host alone: a webhook's path, like a query, may be a secret. */
const shown = (url: string) => URL.parse(url)?.host ?? "The server";

/** For services other than GitHub. Server errors, 429 and lost connections are retried; other replies are returned. */
export async function request(
  url: string,
  { json, timeoutMs = 30_000, retries = 3, onlyIfRefused = false, ...init }: RequestOptions = {},
): Promise<Response> {
  const payload =
    json === undefined
      ? {}
      : { body: JSON.stringify(json), headers: { "content-type": "application/json", ...init.headers } };
  for (let attempt = 0; ; attempt++) {
    try {
      const body = typeof init.body === "function" ? init.body() : init.body;
      const response = await fetch(url, {
        ...init,
        body,
        ...payload,
        signal: AbortSignal.timeout(timeoutMs),
      } as RequestInit);
      const isPassing = response.status === 429 || (onlyIfRefused ? response.status === 503 : response.status >= 500);
      if (!isPassing || attempt >= retries) return response;
      await response.body?.cancel();
    } catch (error) {
      if (onlyIfRefused || attempt >= retries)
        throw new Failure(`${shown(url)} did not answer: ${messageOf(error).replaceAll(url, shown(url))}`);
    }
    await backOff(attempt);
  }
}

export async function refusal(response: Response, what: string): Promise<Failure> {
  const reason = (await response.text()).replace(/\s+/g, " ").trim().slice(0, 300);
  return new Failure(`Could not ${what}: ${shown(response.url)} answered ${response.status}. ${reason}`.trim());
}

/** The reply's JSON. `what` finishes the sentence "Could not …". */
export async function requestJson<Reply>(what: string, url: string, options?: RequestOptions): Promise<Reply> {
  const response = await request(url, options);
  if (!response.ok) throw await refusal(response, what);
  const text = await response.text();
  try {
    return JSON.parse(text || "{}");
  } catch {
    throw new Failure(`Could not ${what}: ${shown(url)} did not answer with JSON.`);
  }
}

/** A host's address: plain HTTP on loopback, as Docker has it, and HTTPS everywhere else. */
export function originOf(host: string): string {
  if (/^https?:\/\//.test(host)) return host.replace(/\/+$/, "");
  return `${/^(localhost|127\.[\d.]+|\[::1\])(:\d+)?$/.test(host) ? "http" : "https"}://${host}`;
}
